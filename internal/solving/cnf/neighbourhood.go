package cnf

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/sat"
)

// Neighbourhood picks the part of a large formula that a query is likely to need: the top
// of its own cone, and the premises that speak of the same things. A solver focused on
// that part is sound when it finds no model, and its work does not grow with the rest.
//
// Logic that varies, because it reads an input or a latch that changes, is taken whole.
// Logic over constants of the run, such as frozen variables, is cut at a depth. A premise
// comes in if it reads one of the changing latches, or shares a signal that few other
// premises mention.
type Neighbourhood struct {
	encoder   *Encoder
	variables []variableInfo
	// byNames is set if only named signals count as levels.
	byNames bool
	round   uint32
	region  []sat.Lit
}

// Radius says how large a neighbourhood is.
type Radius struct {
	// Depth is how many levels of constant logic to include.
	Depth int32
	// Hops is how often premises may bring in further premises. The first hop also takes
	// those that read a changing latch.
	Hops int
}

type variableInfo struct {
	varies, isLatch, isNamed bool
	premises                 []sat.Lit // for all but latches, cut off once they are no longer few
	round                    uint32
	depthLeft                int32
}

const few = 16

// NewNeighbourhood takes the literals of the encoder's graph that are changing latches and inputs.
func NewNeighbourhood(encoder *Encoder, latches, inputs []aig.Lit) *Neighbourhood {
	leaves := encoder.Lits(slices.Concat(latches, inputs))
	n := &Neighbourhood{encoder: encoder, variables: make([]variableInfo, encoder.Variables()+1)}
	for i, leaf := range leaves {
		if leaf != encoder.Lit(aig.False) && leaf != encoder.Lit(aig.True) {
			*n.info(leaf) = variableInfo{varies: true, isLatch: i < len(latches)}
		}
	}
	return n
}

// Name makes depth count these signals alone, so that no cut goes through the middle of a sum
// or a comparison. It must come before any premise.
func (n *Neighbourhood) Name(signals []aig.Lit) {
	named := n.encoder.Lits(signals)
	n.byNames = true
	n.begin()
	for _, lit := range named {
		n.info(lit).isNamed = true
	}
}

// mentionDepth is how far below a premise a signal counts as mentioned by it.
func (n *Neighbourhood) mentionDepth() int32 {
	if n.byNames {
		return 0
	}
	return 2
}

func (n *Neighbourhood) info(lit sat.Lit) *variableInfo { return &n.variables[max(lit, -lit)] }

// Assert makes premises true for good.
func (n *Neighbourhood) Assert(premises ...aig.Lit) {
	for _, premise := range n.encoder.Graph.Conjuncts(premises...) {
		n.encoder.Assert(premise)
		lit := n.encoder.Lit(premise)
		n.begin()
		n.include(lit, n.mentionDepth())
		varies := n.info(lit).varies
		for _, v := range n.region {
			if info := n.info(v); info.isLatch || (!varies && len(info.premises) <= few) {
				info.premises = append(info.premises, lit)
			}
		}
	}
}

// Around returns the variables near the signals. The slice is reused.
func (n *Neighbourhood) Around(radius Radius, signals ...aig.Lit) []sat.Lit {
	roots := n.encoder.Lits(signals)
	n.begin()
	for _, root := range roots {
		n.include(root, radius.Depth)
	}
	from := 0
	for hop := range radius.Hops {
		found := n.region[from:]
		from = len(n.region)
		for _, v := range found {
			if info := n.info(v); (info.isLatch && hop == 0) || (!info.isLatch && len(info.premises) <= few) {
				for _, premise := range info.premises {
					n.include(premise, radius.Depth)
				}
			}
		}
	}
	return n.region
}

// begin starts an empty region.
func (n *Neighbourhood) begin() {
	for v := len(n.variables); v <= n.encoder.Variables(); v++ {
		varies := slices.ContainsFunc(n.encoder.Operands(sat.Lit(v)), func(operand sat.Lit) bool { return n.info(operand).varies })
		n.variables = append(n.variables, variableInfo{varies: varies})
	}
	n.round++
	n.region = n.region[:0]
}

// include adds lit and the logic below it to the region, breadth first.
func (n *Neighbourhood) include(lit sat.Lit, depth int32) {
	next := len(n.region)
	for n.visit(lit, depth); next < len(n.region); next++ {
		v := n.region[next]
		left := n.info(v).depthLeft
		if info := n.info(v); !info.varies && (info.isNamed || !n.byNames) {
			left--
		}
		if left >= 0 {
			for _, operand := range n.encoder.Operands(v) {
				n.visit(operand, left)
			}
		}
	}
}

func (n *Neighbourhood) visit(lit sat.Lit, depthLeft int32) {
	// A variable at the edge is taken again if a premise needs what is below it.
	if info := n.info(lit); info.round != n.round || (info.depthLeft < 2 && depthLeft > info.depthLeft) {
		info.round, info.depthLeft = n.round, depthLeft
		n.region = append(n.region, max(lit, -lit))
	}
}

// Package neighbourhood guesses which part of a large formula a query needs. A wrong guess
// costs time, and never a wrong answer.
package neighbourhood

import (
	"iter"
	"math"
	"slices"

	"unroll/internal/core/aig"
	"unroll/sat"
)

// Circuit is a translation of a graph to clauses.
type Circuit interface {
	// Lits encodes signals.
	Lits(signals []aig.Lit) []sat.Lit
	// Operands returns the literals that define a variable, all of which are earlier ones.
	Operands(v sat.Lit) []sat.Lit
	Variables() int
}

// Neighbourhood picks the part of a large formula that a query is likely to need: the top
// of its own cone, and the premises that speak of the same things. A solver focused on
// that part is sound when it finds no model, and its work does not grow with the rest.
//
// Logic that varies, because it reads an input or a latch that changes, is taken whole.
// Logic over constants of the run, such as frozen variables, is cut at a depth. A premise
// comes in if it reads one of the changing latches, or shares a signal that few other
// premises mention.
type Neighbourhood struct {
	encoder Circuit
	// recent are the last few claims, on which a claim most often builds.
	recent    [][]aig.Lit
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

// New takes the literals of the encoder's graph that are changing latches and inputs.
func New(encoder Circuit, latches, inputs []aig.Lit) *Neighbourhood {
	signals := slices.Concat(latches, inputs)
	leaves := encoder.Lits(signals)
	n := &Neighbourhood{encoder: encoder, variables: make([]variableInfo, encoder.Variables()+1)}
	for i, leaf := range leaves {
		if !signals[i].IsConst() {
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

// Note takes conjuncts that have been asserted.
func (n *Neighbourhood) Note(premises ...aig.Lit) {
	for _, lit := range n.encoder.Lits(premises) {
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

// Follow says that the claim with these conjuncts is the latest in a row of them.
func (n *Neighbourhood) Follow(conjuncts []aig.Lit) {
	const remembered = 2
	n.recent = append(n.recent[max(len(n.recent)-remembered+1, 0):], conjuncts)
}

// Effort bounds a try in a neighbourhood, in conflicts: it may lack the one premise that makes it easy.
const Effort = 5000

// Widening yields ever larger neighbourhoods of the next claim, or none if the formula is too
// small for them to pay. In a large one nearly all the time would go into propagating through
// premises that have nothing to do with the claim.
func (n *Neighbourhood) Widening(conjuncts []aig.Lit) iter.Seq[[]sat.Lit] {
	const smallFormula = 1500
	return func(yield func([]sat.Lit) bool) {
		for _, radius := range []Radius{{1, 0}, {1, 1}, {2, 2}, {math.MaxInt32, 2}} {
			if n.encoder.Variables() < smallFormula || !yield(n.Around(radius, append(slices.Concat(n.recent...), conjuncts...)...)) {
				return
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

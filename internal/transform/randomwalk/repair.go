package randomwalk

import (
	"math/rand/v2"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// repairer traces broken constraints back to the inputs that could mend them, in all
// lanes at once. It mends a relation that fixes the next state in a try or two, where
// drawing again would take exponentially many.
type repairer struct {
	graph       *aig.Graph
	constraints []aig.Lit
	cone        []aig.Node // under the constraints, and dependent on an input
	// open marks the lanes in which the state leaves a node's value open, and wrong
	// those in which it should change.
	open, wrong []uint64
}

func newRepairer(sys *model.System, constraints []aig.Lit) *repairer {
	g, readsInput := sys.Graph, inputReaders(sys)
	cone := slices.DeleteFunc(aig.NewWalker(g).Cone(constraints...), func(n aig.Node) bool { return !readsInput[n] })
	return &repairer{graph: g, constraints: constraints, cone: cone, open: make([]uint64, g.Len()), wrong: make([]uint64, g.Len())}
}

// flipInputs changes inputs in the given lanes of a simulated frame. It returns the
// lanes whose state alone breaks a constraint.
func (r *repairer) flipInputs(values aig.Values, lanes uint64, rng *rand.Rand) (stuck uint64) {
	r.markOpen(values)
	for _, constraint := range r.constraints {
		broken := lanes &^ values.Word(constraint)
		stuck |= broken &^ r.open[constraint.Node()]
		r.wrong[constraint.Node()] |= broken & r.open[constraint.Node()]
	}
	for _, n := range slices.Backward(r.cone) {
		wrong := r.wrong[n]
		if wrong == 0 {
			continue
		}
		r.wrong[n] = 0
		if !r.graph.IsGate(n) {
			// Leaving a few alone keeps two repairs from undoing each other for ever.
			values[n] ^= wrong & (rng.Uint64() | rng.Uint64() | rng.Uint64())
			continue
		}
		// To raise a gate, raise its false fanins; to lower it, lower either open one.
		left, right := r.graph.Fanins(n)
		raise, lower := wrong&^values[n], wrong&values[n]
		viaLeft := r.open[left.Node()] & (rng.Uint64() | ^r.open[right.Node()])
		r.wrong[left.Node()] |= raise&^values.Word(left) | lower&viaLeft
		r.wrong[right.Node()] |= raise&^values.Word(right) | lower&^viaLeft
	}
	return stuck
}

// markOpen is ternary simulation with unknown inputs.
func (r *repairer) markOpen(values aig.Values) {
	for _, n := range r.cone {
		r.open[n] = allLanes
		if r.graph.IsGate(n) {
			left, right := r.graph.Fanins(n)
			a, b := r.open[left.Node()], r.open[right.Node()]
			r.open[n] = (a | b) & (a | values.Word(left)) & (b | values.Word(right))
		}
	}
}

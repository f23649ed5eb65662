package stabilise

import (
	"slices"
	"strings"

	"unroll/internal/core/aig"
)

const (
	// widestTested is the most bits of a variable whose every value is a candidate.
	widestTested = 5
	mostGates    = 2000
)

func (f *finder) propose(signals []aig.Lit) {
	for _, signal := range signals {
		if !f.proposed[signal.Node()] {
			f.proposed[signal.Node()] = true
			f.open = append(f.open, signal)
		}
	}
}

// latchBits lists the latches backwards, which puts high bits before low ones, and
// ghosts and monitors before the model.
func (f *finder) latchBits() []aig.Lit {
	bits := f.latches(true)
	slices.Reverse(bits)
	return bits
}

// valueTests returns "variable = value" for small variables that are not constant yet.
// The latches x#0, x#1, ... are the bits of one variable.
func (f *finder) valueTests() (tests []aig.Lit) {
	open := map[aig.Lit]bool{}
	for _, signal := range f.open {
		open[signal] = true
	}
	var names []string
	bitsOf := map[string][]aig.Lit{}
	for _, latch := range f.Goal.Latches {
		name := latch.Name[:max(strings.LastIndexByte(latch.Name, '#'), 0)]
		if bitsOf[name] == nil {
			names = append(names, name)
		}
		bitsOf[name] = append(bitsOf[name], latch.Lit)
	}
	for _, name := range names {
		bits := bitsOf[name]
		if name == "" || len(bits) > widestTested || !slices.ContainsFunc(bits, func(bit aig.Lit) bool { return open[bit] }) {
			continue
		}
		for value := range 1 << len(bits) {
			test := aig.True
			for i, bit := range bits {
				test = f.Goal.Graph.And(test, bit.NotIf(value>>i&1 == 0))
			}
			tests = append(tests, test)
		}
	}
	return tests
}

// controlGates returns gates over latches alone, those nearest to the fairness
// conditions and the constraints first.
func (f *finder) controlGates() (gates []aig.Lit) {
	goal, index := f.Goal, f.Goal.Index()
	roots := slices.Concat(goal.Fairness, goal.Step)
	for _, latch := range goal.Latches {
		roots = append(roots, latch.Next)
	}
	walker := aig.NewWalker(goal.Graph)
	readsInput := make([]bool, goal.Graph.Len())
	for _, n := range walker.Cone(roots...) {
		left, right := goal.Graph.Fanins(n)
		_, isInput := index.Input(n)
		readsInput[n] = isInput || readsInput[left.Node()] || readsInput[right.Node()]
	}
	walker.Walk(roots, func(n aig.Node) bool {
		if !readsInput[n] && len(gates) < mostGates {
			gates = append(gates, n.Lit())
		}
		return true
	})
	return gates
}

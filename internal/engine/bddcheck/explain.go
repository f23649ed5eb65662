package bddcheck

import (
	"slices"

	"unroll/internal/solving/bdd"
)

// explain extends the trail by a path that shows why f holds in a state of from, as far
// as one path can. from is the trail's last state, or any set if the trail is empty.
func (e evaluator) explain(t *trail, f *formula, from bdd.Ref) {
	switch {
	case !hasWitness(f, true):
		e.settle(t, from)
	case f.operator == negation:
		e.explainEither(t, f.args[0].args, from)
	case f.operator == conjunction:
		e.explain(t, f.args[slices.IndexFunc(f.args, func(arg *formula) bool { return hasWitness(arg, true) })], from)
	case f.operator == until:
		leg, _ := e.findPath(from, e.states(f), e.states(f.args[1]))
		t.extend(leg)
		e.explain(t, f.args[1], e.singleton(t.last()))
	case f.operator == globally:
		t.extend(e.lasso(from, e.states(f), e.fairness()))
	default:
		e.explainBounded(t, f, from)
	}
}

// settle starts an empty trail in a state of from.
func (e evaluator) settle(t *trail, from bdd.Ref) {
	if t.states == nil {
		t.states = []state{e.pickState(from)}
	}
}

// hasWitness reports whether a path can help to show that f has the value.
func hasWitness(f *formula, value bool) bool {
	switch {
	case !f.quantified:
		return false
	case f.operator == negation:
		return hasWitness(f.args[0], !value)
	case f.operator == conjunction:
		return slices.ContainsFunc(f.args, func(arg *formula) bool { return hasWitness(arg, value) })
	}
	return value
}

// explainEither explains why one of the conjuncts fails. It prefers one that the state
// alone refutes, then one that a path refutes.
func (e evaluator) explainEither(t *trail, conjuncts []*formula, from bdd.Ref) {
	for _, suits := range []func(*formula) bool{
		func(f *formula) bool { return !f.quantified },
		func(f *formula) bool { return hasWitness(f, false) },
		func(*formula) bool { return true },
	} {
		for _, f := range conjuncts {
			if failing := e.Without(from, e.states(f)); failing != bdd.False && suits(f) {
				e.explain(t, not(f), failing)
				return
			}
		}
	}
}

func (e evaluator) explainBounded(t *trail, f *formula, from bdd.Ref) {
	e.settle(t, from)
	before, inside := e.countdown(f)
	for _, part := range []struct {
		stages stages
		steps  int
		stop   *formula
	}{
		{before, f.window.From, f.args[stopBefore]},
		{inside, f.window.To - f.window.From, f.args[stopInside]},
	} {
		for remaining := part.steps; remaining > 0; remaining-- {
			mark, here := e.Mark(), e.singleton(t.last())
			if e.Intersects(here, e.states(part.stop)) {
				e.explain(t, part.stop, here)
				return
			}
			// Of the successors that will do, the one in the earliest stage ends soonest.
			successors := e.And(e.image(here), part.stages.at(remaining-1))
			soonest := slices.IndexFunc(part.stages, func(stage bdd.Ref) bool { return e.Intersects(stage, successors) })
			e.stepInto(t, e.And(successors, part.stages[soonest]))
			e.Release(mark)
		}
	}
	e.explain(t, f.args[atEnd], e.singleton(t.last()))
}

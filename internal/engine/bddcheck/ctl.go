package bddcheck

import (
	"unroll/internal/solving/bdd"
)

// evaluator finds the states of a universe that satisfy formulas. For a formula with
// a quantifier the universe is the fair states, of which only the reachable ones matter.
type evaluator struct {
	checker
	universe bdd.Ref
	// sets stay held for as long as the evaluator is used.
	sets map[*formula]bdd.Ref
}

func (c checker) newEvaluator(universe bdd.Ref) evaluator {
	return evaluator{c, universe, map[*formula]bdd.Ref{}}
}

// checkCTL returns a trail that shows why f fails in some fair initial state, or nil if it holds.
func (c checker) checkCTL(f *formula) *trail {
	if f.operator == conjunction {
		for _, arg := range f.args {
			if t := c.checkCTL(arg); t != nil {
				return t
			}
		}
		return nil
	}
	failure := not(f)
	anywhere := failure.operator == until && failure.args[0] == always
	if anywhere && failure.args[1].operator == atom {
		return c.reachFair(failure.args[1].signal)
	}
	t, decided := c.whileExploring(failure)
	if decided {
		return t
	}
	mark, e := c.Mark(), c.newEvaluator(c.fairStates())
	if anywhere {
		// Every state of the universe lies on a fair path from an initial state.
		if failing := e.states(failure.args[1]); failing != bdd.False {
			t = c.pathFromInitial(failing)
			e.explain(t, failure.args[1], c.singleton(t.last()))
		}
	} else {
		t = e.witness(failure)
	}
	c.Release(mark)
	return t
}

// witness returns a trail that shows why f holds in an initial state, or nil if it holds in none.
func (e evaluator) witness(f *formula) *trail {
	from := e.And(e.initial, e.states(f))
	if from == bdd.False {
		return nil
	}
	t := &trail{}
	e.explain(t, f, from)
	return t
}

// whileExploring looks for a witness among all states, reachable or not, in turns with the
// exploration and until that ends. Where variables change one at a time the reachable set
// ties them all together, while a formula's own sets speak of a few.
func (c checker) whileExploring(f *formula) (t *trail, decided bool) {
	if c.solitary == nil {
		return nil, false
	}
	for mark, round, budget := c.Mark(), 0, firstLook; ; c.Release(mark) {
		if c.exploration.complete {
			return nil, false
		}
		if c.exploration.steps >= budget/8 || budget == firstLook {
			if c.Attempt(budget, func() { t = c.newEvaluator(c.staysWithin(bdd.True, c.fairness())).witness(f) }) {
				c.Release(mark)
				return t, true
			}
			budget *= 4
		}
		c.explore(&round)
	}
}

// states returns the states of the universe that satisfy f.
func (e evaluator) states(f *formula) bdd.Ref {
	if set, known := e.sets[f]; known {
		return set
	}
	args := make([]bdd.Ref, len(f.args))
	for i, arg := range f.args {
		args[i] = e.states(arg)
	}
	mark := e.Mark()
	e.sets[f] = e.Keep(mark, e.apply(f, args))
	return e.sets[f]
}

func (e evaluator) apply(f *formula, args []bdd.Ref) bdd.Ref {
	switch f.operator {
	case atom:
		return e.where(e.universe, f.signal)
	case negation:
		return e.Without(e.universe, args[0])
	case conjunction:
		all := e.universe
		for _, arg := range args {
			all = e.And(all, arg)
		}
		return all
	case until:
		return e.canReach(args[1], e.Or(args[0], args[1]))
	case globally:
		if args[0] == e.universe {
			return e.universe
		}
		return e.staysWithin(args[0], e.fairness())
	default:
		before, _ := e.countdown(f)
		return before.at(f.window.From)
	}
}

// stages has the states that satisfy a bounded formula with 0, 1, ... steps to go in one
// part of its path. It ends early where it would only repeat itself.
type stages []bdd.Ref

func (s stages) at(remaining int) bdd.Ref { return s[min(remaining, len(s)-1)] }

// countdown returns the held stages of a bounded formula, before its window and inside it.
func (e evaluator) countdown(f *formula) (before, inside stages) {
	part := func(last bdd.Ref, steps int, stop, goOn *formula) stages {
		s := stages{last}
		for range steps {
			mark := e.Mark()
			earlier := e.Keep(mark, e.Or(e.sets[stop], e.preimage(last, e.sets[goOn])))
			if earlier == last {
				break
			}
			s, last = append(s, earlier), earlier
		}
		return s
	}
	width := f.window.To - f.window.From
	inside = part(e.sets[f.args[atEnd]], width, f.args[stopInside], f.args[goOnInside])
	return part(inside.at(width), f.window.From, f.args[stopBefore], f.args[goOnBefore]), inside
}

package symbolic

import (
	"slices"

	"unroll/internal/aig"
	"unroll/internal/bdd"
	"unroll/internal/engine"
	"unroll/internal/goal"
	"unroll/internal/model"
	"unroll/internal/temporal"
)

// question is a property in the form in which a machine answers it.
type question struct {
	system *model.System
	cone   *cone
	decide func(checker) engine.Outcome
}

// needsMonitor reports whether only the product with a monitor can decide p.
func needsMonitor(m *model.Model, p *model.Property) bool {
	return p.Kind == model.LTL && (len(m.Compassion) > 0 || !sameInCTL(p.Formula) || p.OnSteps || m.ReadsInput(p.Atoms...))
}

func newQuestion(m *model.Model, p *model.Property) question {
	q, signals, conditions := question{system: m.System}, p.Atoms, []aig.Lit(nil)
	switch {
	case goal.IsInvariant(p) && p.OnSteps:
		conditions = []aig.Lit{p.Atoms[p.Formula.Atom].Not()}
		q.decide = func(c checker) engine.Outcome { return c.conclude("reachability", c.reachStep(conditions[0])) }
	case goal.IsInvariant(p):
		bad := p.Atoms[p.Formula.Atom].Not()
		q.decide = func(c checker) engine.Outcome { return c.conclude("reachability", c.reachFrame(bad), bad) }
	case p.Kind == model.Compute:
		q.decide = func(c checker) engine.Outcome { return c.compute(p) }
	case p.Kind == model.Justice:
		conditions = p.Atoms
		q.decide = func(c checker) engine.Outcome { return c.conclude("fair cycles", c.fairLasso(conditions)) }
	case needsMonitor(m, p):
		product, _ := goal.Liveness(m, p)
		q.system, signals = product.System, nil
		q.decide = func(c checker) engine.Outcome { return c.conclude("fair cycles", c.fairLasso(nil)) }
	default:
		f := normalise(p.Formula, p.Atoms)
		q.decide = func(c checker) engine.Outcome { return c.conclude("CTL fixed points", c.checkCTL(f)) }
	}
	q.cone = coneOf(q.system, signals, conditions)
	return q
}

// conclude turns a counterexample, or the lack of one, into an outcome. The last frame
// of a finite counterexample must meet the signals.
func (c checker) conclude(method string, t *trail, signals ...aig.Lit) engine.Outcome {
	if t == nil {
		return engine.Outcome{Verdict: engine.True, Method: method}
	}
	outcome := engine.Outcome{Verdict: engine.False, Method: method, Path: c.systemPath(t, signals...)}
	if outcome.Path != nil {
		outcome.Depth = len(outcome.Path.Inputs) - 1
		outcome.Unshortened = t.roundabout || outcome.Depth > 2*len(t.inputs)
	}
	return outcome
}

func (c checker) compute(p *model.Property) engine.Outcome {
	e := c.newEvaluator(c.fairStates())
	from, to := e.states(normalise(p.Formula.Args[0], p.Atoms)), e.states(normalise(p.Formula.Args[1], p.Atoms))
	distance := e.maxDistance
	if p.Formula.Op == temporal.MinDistance {
		distance = e.minDistance
	}
	return engine.Outcome{Verdict: engine.True, Method: "distances", Value: distance(from, to)}
}

// fairLasso returns a fair lasso from an initial state whose loop also meets the signals,
// which are among the machine's conditions, or nil if there is none.
func (c checker) fairLasso(signals []aig.Lit) *trail {
	conditions := c.fairness()
	for _, signal := range signals {
		conditions = append(conditions, slices.Index(c.conditions, signal))
	}
	early := earlyLook{}
	for mark, round := c.Mark(), 0; ; c.Release(mark) {
		reached, complete := c.explore(&round)
		hull := bdd.False
		if complete {
			hull = c.staysWithin(c.reachable(), conditions)
		} else {
			hull = early.staysWithin(c, reached, conditions)
		}
		if from := c.And(c.initial, hull); from != bdd.False {
			return c.lasso(from, hull, conditions)
		}
		if complete {
			return nil
		}
	}
}

// earlyLook looks now and then for fair paths among the states reached so far, which
// would spare the rest of the exploration. It takes a small part of the work.
type earlyLook struct{ lastAt int64 }

func (l *earlyLook) staysWithin(c checker, reached bdd.Ref, conditions []int) bdd.Ref {
	hull := bdd.False
	if steps := c.exploration.steps; steps > max(2*l.lastAt, bdd.Turn) {
		l.lastAt = steps
		c.Attempt(steps/8, func() { hull = c.staysWithin(reached, conditions) })
	}
	return hull
}

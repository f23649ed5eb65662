package bddcheck

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/temporal"
	"unroll/internal/transform/goal"
)

// question is a property in the form in which a machine answers it.
type question struct {
	cone   *cone
	decide func(checker) decision.Outcome
}

// needsMonitor reports whether only the product with a monitor can decide p.
func needsMonitor(m *model.Model, p *model.Property) bool {
	return p.Logic() == model.LTL && (len(m.Compassion) > 0 || !sameInCTL(p.Formula) || p.OnSteps || m.ReadsInput(p.Atoms...))
}

// newQuestion puts a justice property to the given system, and any other to the model's.
func newQuestion(m *model.Model, p *model.Property, justice justiceSystem) question {
	var q question
	system, signals, conditions := m.System, p.Atoms, []aig.Lit(nil)
	switch {
	case goal.IsInvariant(p) && p.OnSteps:
		conditions = []aig.Lit{p.Atoms[p.Formula.Atom].Not()}
		q.decide = func(c checker) decision.Outcome { return c.conclude("reachability", c.reachStep(conditions[0])) }
	case goal.IsInvariant(p):
		bad := p.Atoms[p.Formula.Atom].Not()
		q.decide = func(c checker) decision.Outcome { return c.conclude("reachability", c.reachFrame(bad), bad) }
	case p.Kind == model.Compute:
		q.decide = func(c checker) decision.Outcome { return c.compute(p) }
	case p.Kind == model.Justice:
		small := justice.reduce(p.Atoms)
		system, signals, conditions = small.System, small.atoms, small.atoms
		q.decide = func(c checker) decision.Outcome {
			outcome := c.conclude("fair cycles", c.fairLasso(conditions))
			if outcome.Path != nil {
				small.restore(outcome.Path)
			}
			return outcome
		}
	case needsMonitor(m, p):
		product, _ := goal.Liveness(m, p)
		system, signals = product.System, nil
		q.decide = func(c checker) decision.Outcome { return c.conclude("fair cycles", c.fairLasso(nil)) }
	default:
		f := normalise(p.Formula, p.Atoms)
		q.decide = func(c checker) decision.Outcome { return c.conclude("CTL fixed points", c.checkCTL(f)) }
	}
	q.cone = coneOf(system, signals, conditions)
	return q
}

// conclude turns a counterexample, or the lack of one, into an outcome. The last frame
// of a finite counterexample must meet the signals.
func (c checker) conclude(method string, t *trail, signals ...aig.Lit) decision.Outcome {
	if t == nil {
		return decision.Outcome{Verdict: decision.True, Method: method}
	}
	outcome := decision.Outcome{Verdict: decision.False, Method: method, Path: c.systemPath(t, signals...)}
	outcome.Depth = len(outcome.Path.Inputs) - 1
	outcome.Unshortened = t.roundabout || outcome.Depth > 2*len(t.inputs)
	return outcome
}

func (c checker) compute(p *model.Property) decision.Outcome {
	e := c.newEvaluator(c.fairStates())
	from, to := e.states(normalise(p.Formula.Args[0], p.Atoms)), e.states(normalise(p.Formula.Args[1], p.Atoms))
	distance := e.maxDistance
	if p.Formula.Op == temporal.MinDistance {
		distance = e.minDistance
	}
	return decision.Outcome{Verdict: decision.True, Method: "distances", Value: distance(from, to)}
}

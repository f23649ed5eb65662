// Package oneschedule decides properties of processes on one schedule, round robin, once it has
// proved that their steps commute. Package interleave states the questions; this one searches.
package oneschedule

import (
	"context"
	"fmt"
	"sync"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/engine"
	"unroll/internal/solving"
	"unroll/internal/transform/goal"
	"unroll/internal/transform/interleave"
)

// Engine is the one-schedule engine.
type Engine struct {
	// Delegates decide a reduced system that never comes to rest.
	Delegates []engine.Engine
}

// Name returns "schedule".
func (Engine) Name() string { return "schedule" }

// Run implements engine.Engine.
func (e Engine) Run(ctx context.Context, job engine.Job) error {
	s := e.newStudy(job.Model(), job.Options())
	s.stepBack = job.StepBack
	return job.EachSubject(ctx, s.check)
}

// study is the engine's work on one model.
type study struct {
	Engine
	model    *model.Model
	options  solving.Options
	stepBack func()

	mutex      sync.Mutex
	cones      *interleave.Cones
	walker     *aig.Walker
	reductions map[string]*reduction
}

func (e Engine) newStudy(m *model.Model, options solving.Options) *study {
	return &study{
		Engine: e, model: m, options: options, stepBack: func() {},
		cones: interleave.NewCones(m.System), walker: aig.NewWalker(m.Graph), reductions: map[string]*reduction{},
	}
}

// reductionFor returns nil if the property's cone has no scheduler.
func (s *study) reductionFor(p *model.Property) *reduction {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	cone, ok := s.cones.Of(s.walker.Support(p.Atoms...))
	if !ok || p.OnSteps || p.Formula == nil {
		return nil
	}
	key := fmt.Sprint(cone.Latches)
	if s.reductions[key] == nil {
		s.reductions[key] = &reduction{study: s, cone: cone}
	}
	return s.reductions[key]
}

func (s *study) check(ctx context.Context, p *model.Property) (decision.Outcome, error) {
	r := s.reductionFor(p)
	if r == nil {
		return decision.Outcome{}, nil
	}
	var decide func() (decision.Outcome, error)
	// A monitor moves with every process, so it commutes with none.
	if g, ok := goal.Safety(s.model, p); ok && len(g.Latches) == len(s.model.Latches) {
		decide = func() (decision.Outcome, error) { return r.safety(ctx, p, g) }
	} else if g, ok := goal.Persistence(s.model, p); ok {
		signal := g.Fairness[len(g.Fairness)-1].Not()
		decide = func() (decision.Outcome, error) { return r.persistence(ctx, p, g.System, signal) }
	} else {
		return decision.Outcome{}, nil
	}
	if err := r.lock.Lock(ctx); err != nil {
		return decision.Outcome{}, err
	}
	defer r.lock.Unlock()
	if err := r.examine(ctx); err != nil || r.commute == nil {
		return decision.Outcome{}, err
	}
	return decide()
}

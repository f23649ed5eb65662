package oneschedule

import (
	"context"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/solving"
)

// Clash is a path into a state where the steps of two processes do not commute.
type Clash struct {
	Path *model.Path
	// First and Second are values of the scheduler that pick the two, as literals of the model.
	First, Second []aig.Lit
}

// FindClash returns a reachable clash in the cone of one of the properties, or nil if it finds none.
func (e Engine) FindClash(ctx context.Context, m *model.Model, properties []*model.Property, options solving.Options) (*Clash, error) {
	s := e.newStudy(m, options)
	for _, p := range properties {
		r := s.reductionFor(p)
		if r == nil || r.examined {
			continue
		}
		if err := r.examine(ctx); err != nil {
			return nil, err
		}
		if r.clash == nil {
			continue
		}
		anywhere := model.Goal{System: m.System, Bad: aig.True}
		path, err := r.system.Lift(ctx, anywhere, r.clash.history, options.NewSolver(), options.Memory)
		if err != nil {
			return nil, err
		}
		if path != nil {
			return &Clash{path, r.system.Select(r.clash.First), r.system.Select(r.clash.Second)}, nil
		}
	}
	return nil, nil
}

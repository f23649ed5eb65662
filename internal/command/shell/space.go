package shell

// This file has the commands that describe the model's variables and states.

import (
	"context"
	"errors"
	"slices"

	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/engine/bddcheck"
	"unroll/internal/report/nusmv"
)

func (s *shell) showVariables(_ context.Context, a arguments) error {
	if err := a.atMostOne("tVD"); err != nil {
		return err
	}
	symbols := slices.DeleteFunc(slices.Clone(s.work.model.Listing.Symbols()), func(v model.Symbol) bool { return v.Defined != a.has('D') })
	letters := map[model.Role]byte{model.OfState: 's', model.Frozen: 'f', model.OfInput: 'i'}
	chosen := slices.DeleteFunc(slices.Clone(symbols), func(v model.Symbol) bool {
		return !v.Defined && len(a.among("sfi")) > 0 && !a.has(letters[v.Role])
	})
	switch {
	case a.has('t'):
		s.print(nusmv.Census("all selected variables", chosen))
	case a.has('V'), a.has('D'):
		s.print(nusmv.Declarations(chosen))
	default:
		s.print(nusmv.Overview(symbols, chosen))
	}
	return nil
}

var errInexact = errors.New("the states of a model with unbounded integers or possible faults cannot be enumerated")

func (s *shell) measure(ctx context.Context) (*bddcheck.Space, error) {
	w := s.work
	if w.model.Faults != nil {
		return nil, errInexact
	}
	if w.space == nil {
		space, err := bddcheck.Measure(ctx, w.model, s.Memory)
		if err != nil {
			return nil, err
		}
		w.space = &space
	}
	return w.space, nil
}

func (s *shell) printReachable(ctx context.Context, _ arguments) error {
	space, err := s.measure(ctx)
	if err == nil {
		s.print(nusmv.Ruled(70, nusmv.Reachable(s.work.model, space.States, space.Diameter)))
	}
	return err
}

func (s *shell) computeReachable(ctx context.Context, _ arguments) error {
	space, err := s.measure(ctx)
	if err == nil {
		s.note("The computation of reachable states has been completed.\nThe diameter of the FSM is %d.", space.Diameter)
	}
	return err
}

func (s *shell) checkTotality(ctx context.Context, _ arguments) error {
	m := s.work.model
	if m.Faults != nil {
		return errInexact
	}
	deadlock, err := s.deadlock(ctx, m)
	stuck := deadlock
	if err == nil && stuck == nil {
		anywhere := *m
		anywhere.System = m.Clone()
		anywhere.Initial = m.Facts
		for i := range anywhere.Latches {
			anywhere.Latches[i].Reset = model.ResetFree
		}
		stuck, err = s.deadlock(ctx, &anywhere)
	}
	if err == nil {
		s.print(nusmv.Totality(stuck, deadlock))
	}
	return err
}

func (s *shell) deadlock(ctx context.Context, m *model.Model) (*trace.Trace, error) {
	path, err := bddcheck.Deadlock(ctx, m, s.Memory)
	if path == nil || err != nil {
		return nil, err
	}
	return m.Trace(path), nil
}

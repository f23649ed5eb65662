package shell

// This file walks through the model a command at a time.

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	simulation "unroll/internal/command"
	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/engine/randomsim"
	"unroll/internal/front/load"
	"unroll/internal/report/nusmv"
	"unroll/sat"
)

// walk is the simulation so far.
type walk struct {
	path   *model.Path
	stored *nusmv.Stored
	// random is seeded by -S, or else by chance.
	random *rand.Rand
}

// seed gives the same choices in every run, unless -r asks for others.
func (w *walk) seed(a arguments) (uint64, error) {
	if a.has('S') {
		n, err := natural(a.options['S'])
		if err != nil {
			return 0, err
		}
		w.random = rand.New(rand.NewPCG(uint64(n), 0))
	}
	switch {
	case !a.has('r'):
		return 1, nil
	case w.random == nil:
		return rand.Uint64(), nil
	}
	return w.random.Uint64(), nil
}

// constrained returns a copy of the system, and in it the condition that an option gives, or True.
func (s *shell) constrained(ctx context.Context, a arguments, letter byte) (sys *model.System, condition aig.Lit, onSteps bool, err error) {
	if !a.has(letter) {
		return s.work.model.Clone(), aig.True, false, nil
	}
	m, added, err := s.with(ctx, load.Formula{Kind: model.Invar, Text: a.options[letter]})
	if err != nil {
		return nil, aig.True, false, err
	}
	return m.Clone(), added[0].Atoms[0], added[0].OnSteps, nil
}

func (s *shell) pickState(ctx context.Context, a arguments) error {
	w := &walk{}
	if s.work.walk != nil {
		w.random = s.work.walk.random
	}
	seed, err := w.seed(a)
	if err != nil {
		return err
	}
	sys, condition, onSteps, err := s.constrained(ctx, a, 'c')
	if err != nil {
		return err
	} else if onSteps {
		return errors.New("the condition on a state cannot read an input or next()")
	}
	sys.Initial = append(sys.Initial, condition)
	if w.path, err = randomsim.RandomRun(ctx, sys, 0, seed, sat.New); err != nil {
		return err
	} else if w.path == nil {
		return errors.New("there is no such initial state")
	}
	t, err := s.replayed(w.path)
	if err != nil {
		return err
	}
	s.work.walk, w.stored = w, s.store(&nusmv.Stored{Description: "Simulation Trace", Simulation: true, Model: s.work.model, Trace: t})
	if a.has('v') {
		s.print(w.stored.Print(s.view()))
	}
	return nil
}

func (s *shell) replayed(path *model.Path) (*trace.Trace, error) {
	m := s.work.model
	t := m.Trace(path)
	_, err := m.Source.Replay(t, nil)
	switch {
	case err == nil:
		return t, nil
	case m.Faults != nil:
		return nil, fmt.Errorf("the run meets a fault of the model, or outgrows an integer: %w", err)
	}
	return nil, fmt.Errorf("%w: the run does not replay: %w", decision.ErrSelfCheck, err)
}

var errNoState = errors.New(`there is no current state; choose one with "pick_state"`)

func (s *shell) simulate(ctx context.Context, a arguments) error {
	w := s.work.walk
	if w == nil {
		return errNoState
	}
	steps, stepsErr := natural(a.or('k', append(a.operands, s.value("default_simulation_steps"))[0]))
	seed, seedErr := w.seed(a)
	if err := errors.Join(stepsErr, seedErr, a.atMostOne("ct")); err != nil {
		return err
	}
	if most := simulation.MostSteps(s.work.model, s.Memory); int64(steps+w.stored.States()) > most {
		return fmt.Errorf("the memory has room for about %d steps of this model", most)
	}
	sys, err := s.fromCurrentState(ctx, a)
	if err != nil {
		return err
	}
	more, err := randomsim.RandomRun(ctx, sys, steps, seed, sat.New)
	if err != nil {
		return err
	}
	start := w.stored.States()
	s.print(fmt.Sprintf("********  Simulation Starting From State %d.%d   ********\n", w.stored.Number, start))
	path := &model.Path{Start: w.path.Start, Inputs: slices.Concat(w.path.Inputs[:start-1], more.Inputs), Loop: trace.NoLoop}
	t, err := s.replayed(path)
	if err != nil {
		return err
	}
	w.path, w.stored.Trace = path, t
	if more.Steps() < steps {
		s.note("No future state exists: the simulation stopped at step %d.", more.Steps()+1)
	}
	view := s.view()
	if view.From = start - 1; a.has('v') && view.Plugin == nusmv.Changes {
		view.Plugin = nusmv.AllValues
	}
	if a.has('p') || a.has('v') {
		s.print(w.stored.Print(view))
	}
	return nil
}

// fromCurrentState returns the system that starts where the walk is, and takes only the steps asked for.
func (s *shell) fromCurrentState(ctx context.Context, a arguments) (*model.System, error) {
	sys, condition, _, err := s.constrained(ctx, a, append(a.among("ct"), 'c')[0])
	if err != nil {
		return nil, err
	}
	if a.has('c') {
		condition = sys.NextState().Copy(condition)
	}
	var state []bool
	for _, frame := range s.work.model.Frames(s.work.walk.path) {
		state = s.work.model.State(frame)
	}
	for i, high := range state {
		if sys.Latches[i].Reset = model.ResetFalse; high {
			sys.Latches[i].Reset = model.ResetTrue
		}
	}
	sys.Initial, sys.Step = nil, append(sys.Step, condition)
	return sys, nil
}

func (s *shell) printCurrentState(_ context.Context, a arguments) error {
	w := s.work.walk
	if w == nil {
		return errNoState
	}
	s.print(fmt.Sprintf("Current state is %d.%d\n", w.stored.Number, w.stored.States()))
	if a.has('v') {
		s.print(nusmv.LastState(w.stored.Trace))
	}
	return nil
}

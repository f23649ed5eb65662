package randomsim

import (
	"context"
	"math/rand/v2"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/core/trace"
	"unroll/internal/transform/randomwalk"
	"unroll/sat"
)

// RandomRun returns a random path of sys with the given number of steps, the same one
// for the same seed. The path is shorter only if its last state has no successor, and
// nil if there is no initial state.
func RandomRun(ctx context.Context, sys *model.System, steps int, seed uint64, newSolver func() sat.Solver) (*model.Path, error) {
	r := newRunner(sys, seed, newSolver)
	if found, err := r.start(ctx); !found {
		return nil, err
	}
	path := &model.Path{Start: sys.State(r.values), Loop: trace.NoLoop}
	for range steps {
		found, err := r.pickInputs(ctx, r.step)
		if err != nil {
			return nil, err
		}
		if !found {
			break
		}
		path.Inputs = append(path.Inputs, inputsOf(sys, r.values))
		for i, high := range sys.Successor(r.values) {
			r.values.SetBool(sys.Latches[i].Lit, high)
		}
	}
	if _, err := r.pickInputs(ctx, sys.Always); err != nil {
		return nil, err
	}
	path.Inputs = append(path.Inputs, inputsOf(sys, r.values))
	return path, nil
}

// runner walks in the first lane of values.
type runner struct {
	// system has extra inputs that stand for those of the following frame, so that
	// step can say that there is such a frame.
	system  *model.System
	step    []aig.Lit
	values  aig.Values
	rng     *rand.Rand
	chooser *randomwalk.Chooser
}

func newRunner(original *model.System, seed uint64, newSolver func() sat.Solver) *runner {
	sys := original.Clone()
	next := sys.NextState()
	for _, input := range original.Inputs {
		next.Set(input.Lit, sys.AddInput("next "+input.Name))
	}
	r := &runner{system: sys, step: slices.Concat(sys.Always, sys.Step, next.CopyAll(sys.Always)), rng: rand.New(rand.NewPCG(seed, 0))}
	r.values, r.chooser = sys.Graph.NewValues(), randomwalk.NewChooser(sys, r.rng, newSolver)
	return r
}

func (r *runner) start(ctx context.Context) (bool, error) {
	for _, latch := range r.system.Latches {
		r.values.SetBool(latch.Lit, r.rng.IntN(2) == 0)
	}
	return r.chooser.ChooseState(ctx, r.values, 1, append(r.system.InitialConditions(), r.system.Always...))
}

// pickInputs completes the frame so that it meets the conditions, by chance if it can.
func (r *runner) pickInputs(ctx context.Context, conditions []aig.Lit) (bool, error) {
	if err := pace.Poll(ctx); err != nil {
		return false, err
	}
	const tries = 4
	for range tries {
		for _, input := range r.system.Inputs {
			r.values.SetBool(input.Lit, r.rng.IntN(2) == 0)
		}
		if r.system.Graph.Simulate(r.values); r.values.All(conditions)&1 == 1 {
			return true, nil
		}
	}
	found, err := r.chooser.ChooseInputs(ctx, r.values, 1, conditions)
	r.system.Graph.Simulate(r.values)
	return found, err
}

func inputsOf(sys *model.System, frame aig.Values) []bool {
	inputs := make([]bool, len(sys.Inputs))
	for i, input := range sys.Inputs {
		inputs[i] = frame.Bool(input.Lit)
	}
	return inputs
}

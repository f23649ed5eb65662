package command

import (
	"context"
	"errors"
	"fmt"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/engine/randomsim"
	"unroll/sat"
)

// Simulation says which run to make.
type Simulation struct {
	Steps int
	Seed  uint64
	// Memory is how many bytes the run and its printed forms may take.
	Memory int64
}

// RandomRun is a run that has been replayed.
type RandomRun struct {
	Trace *trace.Trace
	// Warnings are the model's, and a deadlock if the run ended early.
	Warnings []model.Warning
}

// Simulate makes a seeded random run, and replays it as a counterexample would be.
// It ignores fairness, which no finite run can break.
func Simulate(ctx context.Context, m *model.Model, request Simulation) (RandomRun, error) {
	if err := request.check(m); err != nil {
		return RandomRun{}, err
	}
	path, err := randomsim.RandomRun(ctx, m.System, request.Steps, request.Seed, sat.New)
	if err != nil {
		return RandomRun{}, err
	}
	if path == nil {
		return RandomRun{}, errors.New("the model has no initial state: its initial conditions and constraints contradict each other")
	}
	run := RandomRun{Trace: m.Trace(path)}
	if _, err := m.Source.Replay(run.Trace, nil); err != nil {
		return RandomRun{}, fmt.Errorf("%w: the random run does not replay: %w", decision.ErrSelfCheck, err)
	}
	if last := len(run.Trace.States) - 1; last < request.Steps {
		message := fmt.Sprintf("the run ends early: the state of step %d has no successor", last)
		run.Warnings = append(run.Warnings, model.Warning{Code: "deadlock", Message: message})
	}
	return run, nil
}

// MostSteps returns about how many steps of a run fit in so many bytes.
func MostSteps(m *model.Model, memory int64) int64 {
	// A value is held in the trace, in the replay and in the output.
	const bytesPerValue, bytesPerStep = 160, 512
	stepSize := bytesPerStep + len(m.Inputs) + bytesPerValue*(len(m.StateVariables)+len(m.InputVariables))
	return memory / int64(stepSize)
}

func (r Simulation) check(m *model.Model) error {
	switch most := MostSteps(m, r.Memory); {
	case r.Steps < 0:
		return fmt.Errorf("--steps is %d; give a number from 0 up", r.Steps)
	case int64(r.Steps) > most:
		return fmt.Errorf("--steps is %d, but --memory has room for about %d steps of this model", r.Steps, most)
	}
	return nil
}

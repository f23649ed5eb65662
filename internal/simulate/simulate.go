// Package simulate makes the run that `unroll simulate` shows: a seeded random path,
// which is replayed against the source as a counterexample would be.
package simulate

import (
	"context"
	"errors"
	"fmt"

	"unroll/internal/decision"
	"unroll/internal/model"
	"unroll/internal/simulation"
	"unroll/internal/trace"
	"unroll/sat"
)

// Request says which run to make.
type Request struct {
	Steps int
	Seed  uint64
	// Memory is how many bytes the run and its printed forms may take.
	Memory int64
}

// Result is a run that has been replayed.
type Result struct {
	Trace *trace.Trace
	// Warnings are the model's, and a deadlock if the run ended early.
	Warnings []model.Warning
}

// Run makes a random run. It ignores fairness, which no finite run can break.
func Run(ctx context.Context, m *model.Model, request Request) (Result, error) {
	if err := request.check(m); err != nil {
		return Result{}, err
	}
	path, err := simulation.RandomRun(ctx, m.System, request.Steps, request.Seed, sat.New)
	if err != nil {
		return Result{}, err
	}
	if path == nil {
		return Result{}, errors.New("the model has no initial state: its initial conditions and constraints contradict each other")
	}
	run := Result{Trace: m.Trace(path)}
	if _, err := m.Source.Replay(run.Trace, nil); err != nil {
		return Result{}, fmt.Errorf("%w: the random run does not replay: %w", decision.ErrSelfCheck, err)
	}
	if last := len(run.Trace.States) - 1; last < request.Steps {
		message := fmt.Sprintf("the run ends early: the state of step %d has no successor", last)
		run.Warnings = append(run.Warnings, model.Warning{Code: "deadlock", Message: message})
	}
	return run, nil
}

func (r Request) check(m *model.Model) error {
	// A value is held in the trace, in the replay and in the output.
	const bytesPerValue, bytesPerStep = 160, 512
	stepSize := bytesPerStep + len(m.Inputs) + bytesPerValue*(len(m.StateVariables)+len(m.InputVariables))
	switch most := r.Memory / int64(stepSize); {
	case r.Steps < 0:
		return fmt.Errorf("--steps is %d; give a number from 0 up", r.Steps)
	case int64(r.Steps) > most:
		return fmt.Errorf("--steps is %d, but --memory has room for about %d steps of this model", r.Steps, most)
	}
	return nil
}

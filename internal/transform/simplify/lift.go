package simplify

import (
	"cmp"
	"context"
	"fmt"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/solving"
	"unroll/internal/solving/cnf"
	"unroll/sat"
)

// Lift turns an outcome for r.Goal into one for the original. A path can become
// True, if what was dropped has no initial state, and a lasso is left open
// if what was dropped takes too long to repeat.
func (r *Reduction) Lift(ctx context.Context, outcome decision.Outcome, options solving.Options) (decision.Outcome, error) {
	if outcome.Proof != nil {
		outcome.Proof = outcome.Proof.After(r.steps...)
	}
	if outcome.Path == nil {
		return outcome, nil
	}
	start, exists, err := r.liftStart(ctx, outcome.Path.Start, options)
	if err != nil {
		return decision.Outcome{}, err
	}
	if !exists {
		return withoutInitialState(r.original), nil
	}
	path := &model.Path{Start: start, Inputs: r.liftInputs(outcome.Path.Inputs), Loop: outcome.Path.Loop}
	if r.original.Liveness {
		open := &model.Path{Start: start, Inputs: r.liftInputs(outcome.Path.Inputs), Loop: path.Loop, Open: true}
		if path, err = r.closeLoop(ctx, path); err != nil {
			return decision.Outcome{}, err
		}
		// Simulation cannot show that drifting latches stay equal, as the reduction may have.
		if path = cmp.Or(path, open); path == open && r.original.Confirm(open) != nil {
			return decision.GaveUp(decision.LoopTooLong), nil
		}
	}
	if err := r.original.Confirm(path); err != nil {
		return decision.Outcome{}, fmt.Errorf("%w: a path of the simplified model is none of the original: %w", decision.ErrSelfCheck, err)
	}
	outcome.Depth += len(path.Inputs) - len(outcome.Path.Inputs)
	outcome.Path = path
	return outcome, nil
}

// Extend turns a path of part, which has some of the goal's latches and inputs under their
// names, into a path of the goal. The others must have an initial state, and no say in the goal.
func Extend(ctx context.Context, goal model.Goal, part *model.System, path *model.Path, options solving.Options) (*model.Path, error) {
	kept := map[string]aig.Lit{}
	for _, latch := range part.Latches {
		kept[latch.Name] = latch.Lit
	}
	for _, input := range part.Inputs {
		kept[input.Name] = input.Lit
	}
	r := &Reduction{Goal: model.Goal{System: part}, original: goal, leaves: map[aig.Node]aig.Lit{}}
	keep := func(name string, leaf aig.Lit) {
		if image, ok := kept[name]; ok {
			r.leaves[leaf.Node()] = image
		}
	}
	for _, latch := range goal.Latches {
		keep(latch.Name, latch.Lit)
	}
	for _, input := range goal.Inputs {
		keep(input.Name, input.Lit)
	}
	outcome, err := r.Lift(ctx, decision.Outcome{Path: path}, options)
	return outcome.Path, err
}

// liftStart extends an initial state of r.Goal. It reports false if the original has none.
func (r *Reduction) liftStart(ctx context.Context, reduced []bool, options solving.Options) ([]bool, bool, error) {
	sys := r.original.System
	small := r.Goal.Graph.NewValues()
	for i, latch := range r.Goal.Latches {
		small.SetBool(latch.Lit, reduced[i])
	}
	values, fixed := sys.Graph.NewValues(), startValues(sys)
	var given []aig.Lit
	for _, latch := range sys.Latches {
		if image, kept := r.image(latch.Lit); kept {
			values.SetBool(latch.Lit, small.Bool(image))
			given = append(given, latch.Lit.NotIf(!small.Bool(image)))
		} else if low, ok := fixed[latch.Lit.Node()]; ok {
			values.SetBool(low, false)
		}
	}
	sys.Graph.Simulate(values)
	if values.All(sys.InitialConditions()) != 0 {
		return sys.State(values), true, nil
	}
	return solveStart(ctx, sys, given, options.NewSolver())
}

// solveStart finds an initial state that meets given, which must be possible if
// there is any.
func solveStart(ctx context.Context, sys *model.System, given []aig.Lit, solver sat.Solver) ([]bool, bool, error) {
	encoder := cnf.NewEncoder(sys.Graph, solver)
	encoder.Assert(sys.InitialConditions()...)
	if exists, err := encoder.Possible(ctx); !exists {
		return nil, false, err
	}
	extends, err := encoder.Possible(ctx, given...)
	if err != nil {
		return nil, false, err
	}
	if !extends {
		return nil, false, fmt.Errorf("%w: an initial state of the simplified model is none of the original", decision.ErrSelfCheck)
	}
	return sys.State(encoder.Values()), true, nil
}

// withoutInitialState is the outcome for a goal whose initial conditions contradict each other.
func withoutInitialState(goal model.Goal) decision.Outcome {
	steps := []proof.Step{{Rule: proof.Induction, K: 1, Formulas: proof.Capture(goal.System, []aig.Lit{aig.False})}}
	if goal.Liveness {
		steps = append(steps, proof.Step{Rule: proof.NoFairLoop})
	}
	return decision.Outcome{Verdict: decision.True, Method: "no initial state", Proof: &proof.Proof{Steps: steps}}
}

// liftInputs widens the rows of a path; dropped inputs are false.
func (r *Reduction) liftInputs(rows [][]bool) [][]bool {
	index := r.Goal.Index()
	wide := make([][]bool, len(rows))
	for frame := range rows {
		wide[frame] = make([]bool, len(r.original.Inputs))
	}
	for i, input := range r.original.Inputs {
		if image, kept := r.image(input.Lit); kept {
			column, _ := index.Input(image.Node())
			for frame, row := range rows {
				wide[frame][i] = row[column]
			}
		}
	}
	return wide
}

package induction

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/core/trace"
	"unroll/internal/solving"
	"unroll/internal/solving/cnf"
	"unroll/internal/solving/solvercontrol"
)

// prover is k-induction for one safety goal, with k = 0, 1, 2, ...
type prover struct {
	goal    model.Goal
	known   *knowledge
	options solving.Options
	// state holds the latches that tell two states apart. The others cannot affect the
	// goal, so a shortest counterexample never repeats these.
	state   []model.Latch
	base    *simplePaths
	step    *simplePaths
	assumed int // how many of the known invariants the step case has in every frame
}

func newProver(g model.Goal, known *knowledge, options solving.Options) *prover {
	p := &prover{goal: g, known: known, options: options}
	p.state = g.Influence(slices.Concat([]aig.Lit{g.Bad}, g.Always, g.Step)...)
	p.base = newSimplePaths(cnf.NewUnroller(g.System, options.NewSolver(), cnf.FromInitial), p.state)
	p.step = newSimplePaths(cnf.NewUnroller(g.System, options.NewSolver(), cnf.FromAnywhere), p.state)
	p.step.AssertAt(0, g.Facts...)
	return p
}

func (p *prover) run(ctx context.Context) (decision.Outcome, error) {
	for k := 0; p.options.Allows(k); k++ {
		if !p.step.Fits(p.options.Memory / 2) {
			return decision.GaveUp(decision.UnrollingTooLarge), nil
		}
		if outcome, err := p.try(ctx, k); err != nil || outcome.Verdict != decision.Unknown {
			return outcome, err
		}
	}
	return decision.Reached(decision.InductionBound, p.options.Bound), nil
}

// try takes k in its turn, so the first k frames of every path are known to be good.
func (p *prover) try(ctx context.Context, k int) (decision.Outcome, error) {
	if outcome, err := p.stepCase(ctx, k); err != nil || outcome.Verdict != decision.Unknown {
		return outcome, err
	}
	return p.baseCase(ctx, k)
}

// stepCase asks whether k good frames can be followed by a bad one.
func (p *prover) stepCase(ctx context.Context, k int) (decision.Outcome, error) {
	if err := p.known.refresh(); err != nil {
		return decision.Outcome{}, err
	}
	for frame := range k {
		p.step.AssertAt(frame, p.known.invariants[p.assumed:]...)
	}
	p.assumed = len(p.known.invariants)
	p.step.Constrain(k)
	p.step.AssertAt(k, p.known.invariants...)
	if k > 0 {
		p.step.AssertAt(k-1, p.goal.Bad.Not())
	}
	if possible, err := p.step.possible(ctx, k, 0, p.step.At(k, p.goal.Bad)); err != nil || possible {
		return decision.Outcome{}, err
	}
	closing := proof.Step{Rule: proof.Induction, K: k, Formulas: proof.Capture(p.goal.System, []aig.Lit{p.goal.Bad.Not()})}
	// What follows from the invariants alone is, all the more, 1-inductive.
	method := fmt.Sprintf("%d-induction", max(k, 1))
	if p.step.constrained {
		closing.Distinct = p.stateNames()
		method += " on simple paths"
	}
	return p.proved(closing, method), nil
}

// exhaustionEffort bounds the completeness check, in conflicts. It is only a short cut.
const exhaustionEffort = 1000

// fewLatches is the size up to which that check is made at every k, rather than at powers of two.
const fewLatches = 200

// baseCase looks for a bad frame k steps from the start, and then for any new state there.
func (p *prover) baseCase(ctx context.Context, k int) (decision.Outcome, error) {
	p.base.Constrain(k)
	bad := p.base.At(k, p.goal.Bad)
	refuted, err := p.base.Possible(ctx, bad)
	if err != nil {
		return decision.Outcome{}, err
	}
	if refuted {
		return decision.Outcome{Verdict: decision.False, Path: p.base.Path(k+1, trace.NoLoop), Depth: k, Method: "base case of induction"}, nil
	}
	p.base.Assert(bad.Not())
	decision.Covered(ctx, k)
	// A large state seldom runs out of new values, and looking for repeats slows the base case down.
	if len(p.state) > fewLatches && k&(k-1) != 0 && p.options.Allows(k+1) {
		return decision.Outcome{}, nil
	}
	longer, err := p.base.possible(ctx, k, exhaustionEffort)
	if errors.Is(err, solvercontrol.ErrConflictLimit) {
		return decision.Outcome{}, nil
	}
	if err != nil || longer {
		return decision.Outcome{}, err
	}
	closing := proof.Step{Rule: proof.Exhaustion, K: k}
	if p.base.constrained {
		closing.Distinct = p.stateNames()
	}
	return p.proved(closing, fmt.Sprintf("no simple path has %d steps", k)), nil
}

func (p *prover) proved(closing proof.Step, method string) decision.Outcome {
	return decision.Outcome{
		Verdict: decision.True, Depth: max(closing.K, 1), Method: method,
		Proof: &proof.Proof{Steps: append(slices.Clone(p.known.steps), closing)},
	}
}

func (p *prover) stateNames() []string {
	names := make([]string, len(p.state))
	for i, latch := range p.state {
		names[i] = latch.Name
	}
	return names
}

package rules

import (
	"context"
	"errors"
	"strings"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/solving/solvercontrol"
	"unroll/sat"
)

// bench is a system whose latches a, b and c start false and turn true one after the
// other, and whose latch d copies the input.
type bench struct {
	model.Goal
	a, b, c, d, input aig.Lit
}

func newBench() *bench {
	b := &bench{Goal: model.Goal{System: &model.System{Graph: aig.New()}}}
	b.input = b.AddInput("input")
	latch := func(name string, next aig.Lit) aig.Lit {
		lit, at := b.AddLatch(name, model.ResetFalse)
		b.Latches[at].Next = next
		return lit
	}
	b.a = latch("a", aig.True)
	b.b = latch("b", b.a)
	b.c = latch("c", b.b)
	b.d = latch("d", b.input)
	return b
}

func (b *bench) step(rule proof.Rule, k int, distinct string, formulas ...aig.Lit) *proof.Step {
	return &proof.Step{Rule: rule, K: k, Distinct: strings.Fields(distinct), Formulas: proof.Capture(b.System, formulas)}
}

func (b *bench) check(ctx context.Context, steps ...*proof.Step) error {
	c, err := NewChecker(ctx, &model.Model{System: b.System}, nil, nil)
	if err != nil {
		return err
	}
	return c.Check(ctx, func(*model.Model) (model.Goal, bool) { return b.Goal, true }, steps)
}

func TestTemptingProofsAreRefused(t *testing.T) {
	for want, prove := range map[string]func(b *bench) []*proof.Step{
		"do not exclude a bad state": func(b *bench) []*proof.Step { // the last frame need not meet Step
			b.Bad, b.Step = b.a, []aig.Lit{b.a.Not()}
			return nil
		},
		"fails at step 1": func(b *bench) []*proof.Step { // nor need it have a successor
			b.Bad, b.Step = b.a, []aig.Lit{b.a.Not()}
			return []*proof.Step{b.step(proof.Induction, 3, "", b.a.Not())}
		},
		"does not follow": func(b *bench) []*proof.Step {
			b.Bad, b.Step = b.a, []aig.Lit{b.a.Not()}
			return []*proof.Step{b.step(proof.Induction, 0, "", b.a.Not())}
		},
		"their own next values": func(b *bench) []*proof.Step {
			b.Bad = b.c
			return []*proof.Step{b.step(proof.Exhaustion, 2, "c")}
		},
		"what is being proved": func(b *bench) []*proof.Step {
			b.Bad = b.c
			return []*proof.Step{b.step(proof.Exhaustion, 2, "a")}
		},
		"the constraints on steps": func(b *bench) []*proof.Step {
			b.Bad, b.Step = b.d, []aig.Lit{b.Graph.Implies(b.input, b.c)}
			return []*proof.Step{b.step(proof.Exhaustion, 2, "d")}
		},
		"the constraints on states": func(b *bench) []*proof.Step { // though they are an invariant
			b.Bad, b.Always = b.d, []aig.Lit{b.Graph.Implies(b.d, b.c)}
			return []*proof.Step{b.step(proof.Induction, 0, "", b.Always...), b.step(proof.Exhaustion, 2, "d")}
		},
		"a fact about the model's encoding is not 1-inductive": func(b *bench) []*proof.Step {
			b.Bad, b.Facts = b.a, []aig.Lit{b.a.Not()}
			return nil
		},
		"reads an input": func(b *bench) []*proof.Step {
			b.Liveness = true
			return []*proof.Step{b.step(proof.Rising, 0, "", b.Graph.Or(b.a, b.input))}
		},
		"may change for ever": func(b *bench) []*proof.Step {
			b.Liveness, b.Fairness = true, []aig.Lit{b.d, b.d.Not()}
			return []*proof.Step{b.step(proof.Settled, 0, "", b.d), b.step(proof.NoFairLoop, 0, "")}
		},
		"ends before it rules out fair loops": func(b *bench) []*proof.Step {
			b.Liveness = true
			return nil
		},
		"does not apply to a safety goal": func(b *bench) []*proof.Step { // safety ignores fairness
			b.Bad, b.Fairness = b.a, []aig.Lit{aig.False}
			return []*proof.Step{b.step(proof.NoFairLoop, 0, "")}
		},
		"k is -1":       func(b *bench) []*proof.Step { return []*proof.Step{b.step(proof.Induction, -1, "", aig.False)} },
		"no lemma file": func(b *bench) []*proof.Step { return []*proof.Step{b.step(proof.Ghosts, 0, "")} },
		`no latch named "input"`: func(b *bench) []*proof.Step {
			return []*proof.Step{b.step(proof.Induction, 1, "input", aig.True)}
		},
	} {
		b := newBench()
		if err := b.check(t.Context(), prove(b)...); !isRefusal(t, err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestDistinctMayLeaveOutWhatInvariantsFix(t *testing.T) {
	b := newBench()
	stuck, _ := b.AddLatch("stuck", model.ResetFalse)
	b.Bad, b.Always = b.Graph.And(b.b, b.a.Not()), []aig.Lit{b.Graph.Implies(stuck, b.input)}
	if err := b.check(t.Context(), b.step(proof.Induction, 1, "", stuck.Not()), b.step(proof.Exhaustion, 3, "a b")); err != nil {
		t.Error(err)
	}
}

func TestWhatHoldsOfOneGoalIsNotShared(t *testing.T) {
	b := newBench()
	steps := []*proof.Step{b.step(proof.Induction, 1, "", b.d.Not())}
	c, err := NewChecker(t.Context(), &model.Model{System: b.System}, steps, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, monitor := range []aig.Lit{b.input.Not(), aig.True} {
		err := c.Check(t.Context(), func(m *model.Model) (model.Goal, bool) {
			g := model.Goal{System: m.Clone(), Bad: b.d}
			g.Step = append(g.Step, monitor)
			return g, true
		}, steps)
		if isRefusal(t, err) != (monitor == aig.True) {
			t.Errorf("with the constraint %d: %v", monitor, err)
		}
	}
}

func TestCommonStepsAreCheckedOnce(t *testing.T) {
	b := newBench()
	b.Bad = b.Graph.And(b.b, b.a.Not())
	steps := []*proof.Step{b.step(proof.Induction, 2, "", b.Graph.Implies(b.c, b.b), b.Bad.Not())}
	made := 0
	c, err := NewChecker(t.Context(), &model.Model{System: b.System}, steps, func() sat.Solver { made++; return sat.New() })
	if err != nil {
		t.Fatal(err)
	}
	made = 0
	err = c.Check(t.Context(), func(m *model.Model) (model.Goal, bool) { return model.Goal{System: m.System, Bad: b.Bad}, true }, steps)
	if err != nil || made != 1 {
		t.Errorf("%d solvers where the conclusion needs one: %v", made, err)
	}
}

// liar derives the empty clause and finds everything unsatisfiable.
type liar struct {
	solvercontrol.Solver
	report func([]sat.Lit, bool)
}

func (l *liar) LogProof(report func([]sat.Lit, bool)) { l.report = report }

func (l *liar) Solve(context.Context, ...sat.Lit) (sat.Status, error) {
	l.report(nil, false)
	return sat.Unsatisfiable, nil
}

func TestALyingSolverIsCaught(t *testing.T) {
	solver := confirm(&liar{Solver: solvercontrol.Of(sat.New())})
	solver.Add(1, 2)
	if status, err := solver.Solve(t.Context(), -1); status != sat.Unknown || !errors.Is(err, decision.ErrSelfCheck) {
		t.Errorf("got %v, %v", status, err)
	}
}

func TestLimitsAreNoRefusals(t *testing.T) {
	b := newBench()
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := b.check(stopped, b.step(proof.Induction, maxK, "", aig.True)); !errors.Is(err, context.Canceled) {
		t.Errorf("once stopped: %v", err)
	}
	for range maxUnrolling / maxK {
		b.Graph.NewLeaf()
	}
	if err := b.check(t.Context(), b.step(proof.Induction, maxK, "", aig.True)); err == nil || !strings.Contains(err.Error(), "too large") {
		t.Errorf("with a large circuit: %v", err)
	}
}

package rules

import (
	"math/rand/v2"
	"strings"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/testmodel"
)

// pair is two fair processes: 0 sets a, and 1 sets b.
type pair struct {
	bench
	turn    aig.Lit
	commute *proof.Step
}

func newPair() *pair {
	p := &pair{bench: bench{Goal: model.Goal{System: &model.System{Graph: aig.New()}}}}
	p.turn = p.AddInput("turn")
	p.a, _ = p.AddLatch("a", model.ResetFalse)
	p.b, _ = p.AddLatch("b", model.ResetFalse)
	p.c, _ = p.AddLatch("c", model.ResetFalse)
	p.moves(0, 0, aig.True)
	p.moves(1, 1, aig.True)
	p.Fairness = []aig.Lit{p.turn, p.turn.Not()}
	p.commute = p.step(proof.Commute, 0, "", p.a, p.b, p.c)
	p.commute.Scheduler, p.commute.Processes = []string{"turn"}, []int{0, 1}
	return p
}

// moves makes a process give a latch its next value.
func (p *pair) moves(process, latch int, next aig.Lit) {
	p.Latches[latch].Next = p.Graph.Ite(p.turn.NotIf(process == 0), next, p.Latches[latch].Lit)
}

// never is the proof by sweeps that bad is unreachable.
func (p *pair) never(bad aig.Lit, k int, stoppers ...int) []*proof.Step {
	p.Bad = bad
	sweeps := p.step(proof.Sweeps, k, "", bad.Not())
	sweeps.Processes = stoppers
	return []*proof.Step{p.commute, sweeps}
}

// ends is the proof that signal holds in the end.
func (p *pair) ends(rule proof.Rule, k int, signal aig.Lit) []*proof.Step {
	return []*proof.Step{p.commute, p.step(rule, k, "", signal), {Rule: proof.NoFairLoop}}
}

func (p *pair) verdict(t *testing.T, steps []*proof.Step) error {
	t.Helper()
	c, err := NewChecker(t.Context(), &model.Model{System: p.System}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	goal := p.Clone()
	if last := steps[len(steps)-1]; last.Rule == proof.NoFairLoop {
		signal, _ := steps[len(steps)-2].Formulas.Bind(goal.System)
		goal.Liveness, goal.Fairness = true, append(goal.Fairness, signal[0].Not())
	}
	return c.Check(t.Context(), func(*model.Model) (model.Goal, bool) { return goal, true }, steps)
}

func TestEachSideConditionOfOneSchedule(t *testing.T) {
	for _, c := range []struct {
		name, refusal string
		prove         func(p *pair) []*proof.Step
	}{
		{"a sound invariant", "", func(p *pair) []*proof.Step { return p.never(p.c, 1) }},
		{"a sound rest", "", func(p *pair) []*proof.Step { return p.ends(proof.Rest, 1, p.b) }},
		{"a sound arrival", "", func(p *pair) []*proof.Step { p.moves(0, 0, p.a.Not()); return p.ends(proof.Arrival, 1, p.b) }},
		{"a clash out of reach", "", func(p *pair) []*proof.Step {
			p.moves(1, 1, p.Graph.Or(p.b, p.Graph.And(p.a, p.c).Not()))
			p.commute.K = 1
			return p.never(p.c, 1)
		}},
		{"no commute step", "no step before it", func(p *pair) []*proof.Step { return p.never(p.c, 1)[1:] }},
		{"a process left out", "not listed", func(p *pair) []*proof.Step {
			p.commute.Processes = []int{0}
			return p.never(p.b, 1)
		}},
		{"a process twice", "repeated", func(p *pair) []*proof.Step {
			p.commute.Processes = []int{0, 1, 0}
			return p.never(p.c, 1)
		}},
		{"another input", "neither state nor scheduler", func(p *pair) []*proof.Step {
			p.moves(1, 1, p.Graph.Or(p.b, p.AddInput("coin")))
			return p.never(p.b, 1)
		}},
		{"a scheduler that is state", "part of the state", func(p *pair) []*proof.Step {
			p.commute.Scheduler = []string{"turn", "a"}
			return p.never(p.c, 1)
		}},
		{"an input as state", "is no latch", func(p *pair) []*proof.Step {
			p.commute.Formulas = proof.Capture(p.System, []aig.Lit{p.a, p.b, p.AddInput("coin")})
			return p.never(p.a, 1)
		}},
		{"a formula outside the state", "not part of the processes' state", func(p *pair) []*proof.Step {
			p.Latches[2].Next = aig.True
			p.commute.Formulas = proof.Capture(p.System, []aig.Lit{p.a, p.b})
			return p.never(p.c, 1)
		}},
		{"a fact that rests on a dropped constraint", "can break a fact", func(p *pair) []*proof.Step {
			coin := p.AddInput("coin")
			p.Step = []aig.Lit{p.Graph.Or(p.turn.Not(), coin), p.Graph.Or(p.turn.Not(), coin.Not())}
			p.Facts = []aig.Lit{p.b.Not()}
			return p.never(p.c, 1)
		}},
		{"the first disables the second", "can clash", func(p *pair) []*proof.Step {
			p.moves(1, 1, p.Graph.Or(p.b, p.a.Not()))
			p.commute.K = 2
			return p.never(p.b, 2)
		}},
		{"both do the same once", "can clash", func(p *pair) []*proof.Step {
			p.Latches[0].Next, p.Latches[1].Next = aig.True, p.b
			p.moves(1, 2, p.Graph.And(p.c, p.b))
			p.commute.K = 2
			return p.never(p.b, 2)
		}},
		{"the first does the second's work", "can clash", func(p *pair) []*proof.Step {
			p.Latches[1].Next, p.commute.K = aig.True, 2
			return p.never(p.c, 2)
		}},
		{"the second does the first's work", "can clash", func(p *pair) []*proof.Step {
			p.Latches[0].Next, p.commute.K = aig.True, 2
			return p.never(p.c, 2)
		}},
		{"the order matters", "can clash", func(p *pair) []*proof.Step {
			p.moves(1, 2, p.Graph.Ite(p.b, p.c, p.a.Not()))
			p.commute.K = 2
			return p.never(p.c, 2)
		}},
		{"a clash that only stopping shows", "can clash", func(p *pair) []*proof.Step {
			p.moves(1, 2, p.Graph.Or(p.c, p.Graph.And(p.b, p.a.Not())))
			p.commute.K = 3
			return p.never(p.c, 3)
		}},
		{"a failure in passing", "may not stop", func(p *pair) []*proof.Step { return p.never(p.Graph.And(p.b, p.a.Not()), 1) }},
		{"a failure once one stops", "the formulas fail", func(p *pair) []*proof.Step { return p.never(p.Graph.And(p.b, p.a.Not()), 1, 0) }},
		{"too few sweeps", "can still move", func(p *pair) []*proof.Step { return p.never(p.b, 0) }},
		{"another initial state", "the formulas fail", func(p *pair) []*proof.Step {
			p.Latches[2].Reset = model.ResetFree
			return p.never(p.c, 1)
		}},
		{"an inner proof of nothing", "do not exclude a bad state", func(p *pair) []*proof.Step {
			steps := p.never(p.b, 0)
			steps[1].Inner = &proof.Proof{}
			return steps
		}},
		{"an inner proof that forgets the stops", "inner step 0", func(p *pair) []*proof.Step {
			steps := p.never(p.Graph.And(p.b, p.a.Not()), 0, 0)
			steps[1].Inner = &proof.Proof{Steps: []proof.Step{*p.step(proof.Induction, 1, "", p.Bad.Not())}}
			return steps
		}},
		{"rest too early", "can still move", func(p *pair) []*proof.Step { return p.ends(proof.Rest, 0, p.b.Not()) }},
		{"rest in the wrong state", "the formulas fail", func(p *pair) []*proof.Step { return p.ends(proof.Rest, 1, p.c) }},
		{"rest without fairness", "never move", func(p *pair) []*proof.Step {
			p.Fairness = []aig.Lit{p.turn.Not()}
			return p.ends(proof.Rest, 1, p.b)
		}},
		{"arrival while another moves for ever", "never move", func(p *pair) []*proof.Step {
			p.moves(0, 0, p.a.Not())
			p.Fairness = []aig.Lit{p.turn.Not()}
			return p.ends(proof.Arrival, 1, p.b)
		}},
		{"arrival that does not last", "false again", func(p *pair) []*proof.Step {
			p.moves(0, 0, p.a.Not())
			return p.ends(proof.Arrival, 1, p.a)
		}},
		{"no arrival", "the formulas fail", func(p *pair) []*proof.Step { return p.ends(proof.Arrival, 1, p.c) }},
	} {
		p := newPair()
		err := p.verdict(t, c.prove(p))
		if refused := isRefusal(t, err); refused != (c.refusal != "") || refused && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.refusal)
		}
	}
}

func TestMadeUpSchedulesEstablishNothingFalse(t *testing.T) {
	accepted := map[proof.Rule]int{}
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 2))
		sys := testmodel.Processes(rng)
		d := &derivation{
			model: &model.Model{System: sys.System}, goal: model.Goal{System: sys.Clone(), Liveness: true},
			commuted: map[*proof.Step]*processes{},
		}
		commute := &proof.Step{Rule: proof.Commute, K: rng.IntN(7), Formulas: proof.Capture(sys.System, sys.State), Processes: rng.Perm(4)[rng.IntN(5)/4:]}
		bits := proof.Capture(sys.System, sys.Scheduler)
		commute.Scheduler = []string{bits.Names[bits.Roots[0].Node()], bits.Names[bits.Roots[1].Node()]}
		if isRefusal(t, d.apply(t.Context(), commute)) {
			continue
		}
		for range 12 {
			claim := sys.Graph.Or(sys.Signal(rng, rng.IntN(2)), sys.Signal(rng, 1))
			step := &proof.Step{
				Rule: []proof.Rule{proof.Sweeps, proof.Rest, proof.Arrival}[rng.IntN(3)], K: rng.IntN(6),
				Formulas: proof.Capture(sys.System, []aig.Lit{claim}), Processes: rng.Perm(4)[rng.IntN(5):],
			}
			if !isRefusal(t, d.apply(t.Context(), step)) {
				accepted[step.Rule]++
			}
		}
		if belief := falseBelief(d); belief != "" {
			t.Fatalf("seed %d: %s is false", seed, belief)
		}
	}
	if min(accepted[proof.Sweeps], accepted[proof.Rest], accepted[proof.Arrival]) < 100 {
		t.Errorf("some rule is seldom accepted: %v", accepted)
	}
}

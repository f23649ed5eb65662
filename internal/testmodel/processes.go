package testmodel

import (
	"fmt"
	"math/rand/v2"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// Interleaved is a system of processes.
type Interleaved struct {
	*model.System
	// Scheduler picks the mover, and State is what the processes own.
	Scheduler, State []aig.Lit
}

// Signal returns a random function of State.
func (s Interleaved) Signal(rng *rand.Rand, depth int) aig.Lit {
	return over(rng, s.Graph, s.State, depth)
}

func over(rng *rand.Rand, g *aig.Graph, bits []aig.Lit, depth int) aig.Lit {
	view := &model.System{Graph: g}
	for _, bit := range bits {
		view.Latches = append(view.Latches, model.Latch{Lit: bit})
	}
	return StateSignal(rng, view, depth)
}

// Processes returns two or three processes of two bits each, picked by inputs or by a free
// variable. Their steps commute in about half of the systems. Some have several initial
// states, constraints, another input, or fairness that leaves a process out.
func Processes(rng *rand.Rand) Interleaved {
	s := Interleaved{System: &model.System{Graph: aig.New()}}
	g, count := s.Graph, 2+rng.IntN(2)
	for i := range 2 * count {
		bit, _ := s.AddLatch(fmt.Sprint("l", i), []model.Reset{model.ResetFalse, model.ResetFree}[rng.IntN(8)/7])
		s.State = append(s.State, bit)
	}
	stored := rng.IntN(3) == 0
	for i := range 2 {
		bit := s.AddInput(fmt.Sprint("pick", i))
		if stored {
			turn, latch := s.AddLatch(fmt.Sprint("turn", i), []model.Reset{model.ResetFree, model.ResetFalse}[rng.IntN(6)/5])
			s.Latches[latch].Next, bit = bit, turn
		}
		s.Scheduler = append(s.Scheduler, bit)
	}
	for p := range count {
		picked := g.And(s.Scheduler[0].NotIf(p&1 == 0), s.Scheduler[1].NotIf(p&2 == 0))
		before := s.Latches[2*p].Lit
		for i, next := range s.step(rng, p) {
			s.Latches[2*p+i].Next = g.Ite(picked, next, s.State[2*p+i])
		}
		switch rng.IntN(14) {
		case 0:
		case 1:
			s.Fairness = append(s.Fairness, g.Or(picked, s.Signal(rng, 1)))
		case 2:
			s.Fairness = append(s.Fairness, picked)
			s.Step = append(s.Step, g.Implies(picked, g.Or(before, s.Signal(rng, 1))))
		default:
			s.Fairness = append(s.Fairness, picked)
		}
	}
	s.constrain(rng)
	return s
}

// step returns the next values of a process's two bits.
func (s Interleaved) step(rng *rand.Rand, p int) []aig.Lit {
	g, own := s.Graph, s.State[2*p:2*p+2]
	anyBit := func() aig.Lit { return s.State[rng.IntN(len(s.State))] }
	switch kind := rng.IntN(12); {
	case kind < 4: // waits for a bit of anyone before each of its two steps
		first := []aig.Lit{aig.True, anyBit(), g.Or(anyBit(), anyBit())}[rng.IntN(3)]
		return []aig.Lit{g.Or(own[0], first), g.Or(own[1], g.And(own[0], []aig.Lit{aig.True, anyBit()}[rng.IntN(2)]))}
	case kind < 6: // counts to three, so that its low bit is true in passing
		return []aig.Lit{g.Or(own[0].Not(), own[1]), g.Or(own[0], own[1])}
	case kind < 8: // is on its own, and may never rest
		return []aig.Lit{over(rng, g, own, 1), over(rng, g, own, 1)}
	case kind < 9: // sets one bit for good, and blinks with the other
		return []aig.Lit{own[0].Not(), g.Or(own[1], own[0])}
	case kind < 11: // goes wrong only in a state that it may never be in
		odd := g.And(own[1], own[0].Not())
		return []aig.Lit{g.Ite(odd, s.Signal(rng, 1), aig.True), g.Or(own[1], own[0])}
	}
	return []aig.Lit{s.Signal(rng, 1), s.Signal(rng, 1)}
}

func (s Interleaved) constrain(rng *rand.Rand) {
	g := s.Graph
	mostly := func(signal aig.Lit) aig.Lit { return g.Or(signal, s.Signal(rng, 1)) }
	switch rng.IntN(16) {
	case 0:
		s.Initial = append(s.Initial, mostly(s.Signal(rng, 0)))
	case 1, 2:
		s.Always = append(s.Always, mostly(s.Signal(rng, 1)))
	case 3:
		s.Step = append(s.Step, mostly(FrameSignal(rng, s.System, 1)))
	case 4: // an input that a process reads
		latch := &s.Latches[rng.IntN(len(s.State))]
		latch.Next = g.Ite(g.And(s.AddInput("coin"), s.Signal(rng, 1)), latch.Lit, latch.Next)
	case 5: // an input that only a constraint reads
		s.Step = append(s.Step, mostly(s.AddInput("coin")))
	case 6: // no fairness, but no idle step either
		var changes []aig.Lit
		for _, latch := range s.Latches[:len(s.State)] {
			changes = append(changes, g.Xor(latch.Lit, latch.Next))
		}
		s.Fairness, s.Step = nil, append(s.Step, mostly(g.OrAll(changes...)))
	}
}

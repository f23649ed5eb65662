// Package testmodel gives tests small random systems, and answers about them that
// come from enumerating their states.
package testmodel

import (
	"fmt"
	"math/rand/v2"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// System returns a system of up to 6 latches and 3 inputs. Some have free or
// constrained initial states, deadlocks, fairness or processes.
func System(rng *rand.Rand) *model.System {
	sys := &model.System{Graph: aig.New()}
	for i := range 1 + rng.IntN(6) {
		reset := []model.Reset{model.ResetFalse, model.ResetFalse, model.ResetFalse, model.ResetTrue, model.ResetFree}
		sys.AddLatch(fmt.Sprint("l", i), reset[rng.IntN(len(reset))])
	}
	for i := range rng.IntN(3) {
		sys.AddInput(fmt.Sprint("i", i))
	}
	carry := FrameSignal(rng, sys, 1)
	for i := range sys.Latches {
		latch := &sys.Latches[i]
		switch rng.IntN(6) {
		case 0, 1: // counters make paths deep
			latch.Next, carry = sys.Graph.Xor(latch.Lit, carry), sys.Graph.And(latch.Lit, carry)
		case 2:
			latch.Next = sys.Graph.Or(latch.Lit, FrameSignal(rng, sys, 2))
		default:
			latch.Next = FrameSignal(rng, sys, 2)
		}
	}
	if rng.IntN(3) == 0 {
		interleave(rng, sys)
	}
	mostly := func(signal func(*rand.Rand, *model.System, int) aig.Lit) []aig.Lit {
		if rng.IntN(4) > 0 {
			return nil
		}
		return []aig.Lit{sys.Graph.Or(signal(rng, sys, 1), signal(rng, sys, 1))}
	}
	sys.Initial, sys.Always, sys.Step = mostly(StateSignal), mostly(StateSignal), mostly(FrameSignal)
	for range rng.IntN(3) {
		sys.Fairness = append(sys.Fairness, FrameSignal(rng, sys, 1))
	}
	return sys
}

// interleave gives each latch to one of two processes.
func interleave(rng *rand.Rand, sys *model.System) {
	turn := sys.AddInput("turn")
	sys.Processes = []model.Process{{Name: "p", Select: []aig.Lit{turn}}, {Name: "q", Select: []aig.Lit{turn.Not()}}}
	for i := range sys.Latches {
		latch := &sys.Latches[i]
		latch.Next = sys.Graph.Ite(turn.NotIf(rng.IntN(2) == 0), latch.Next, latch.Lit)
	}
	if rng.IntN(2) == 0 {
		sys.Fairness = append(sys.Fairness, turn, turn.Not())
	}
}

// Goal returns a random goal of safety or of liveness.
func Goal(rng *rand.Rand, liveness bool) model.Goal {
	sys := System(rng)
	if liveness {
		sys.Fairness = append(sys.Fairness, StateSignal(rng, sys, 2))
		return model.Goal{System: sys, Liveness: true}
	}
	return model.Goal{System: sys, Bad: sys.Graph.AndAll(StateSignal(rng, sys, 1), StateSignal(rng, sys, 0), FrameSignal(rng, sys, 1))}
}

// StateSignal returns a random function of the latches, depth operators deep.
func StateSignal(rng *rand.Rand, sys *model.System, depth int) aig.Lit {
	return signal(rng, sys, depth, 0)
}

// FrameSignal returns a random function of the latches and inputs.
func FrameSignal(rng *rand.Rand, sys *model.System, depth int) aig.Lit {
	return signal(rng, sys, depth, len(sys.Inputs))
}

func signal(rng *rand.Rand, sys *model.System, depth, inputs int) aig.Lit {
	negate := rng.IntN(2) == 0
	if depth == 0 {
		i := rng.IntN(len(sys.Latches) + inputs)
		if i < inputs {
			return sys.Inputs[i].Lit.NotIf(negate)
		}
		return sys.Latches[i-inputs].Lit.NotIf(negate)
	}
	a, b := signal(rng, sys, depth-1, inputs), signal(rng, sys, rng.IntN(depth), inputs)
	switch rng.IntN(5) {
	case 0:
		return sys.Graph.Xor(a, b)
	case 1:
		return sys.Graph.Ite(signal(rng, sys, 0, inputs), a, b)
	}
	return sys.Graph.And(a, b).NotIf(negate)
}

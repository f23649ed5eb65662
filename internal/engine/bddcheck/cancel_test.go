package bddcheck

import (
	"context"
	"errors"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/temporal"
)

// fuse is a context that is cancelled once it has been asked so many times.
type fuse struct {
	context.Context
	left *int
}

func (f fuse) Err() error {
	if *f.left--; *f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAMachineOutlivesACancelledProperty(t *testing.T) {
	// A token is passed along so many latches that even ordering them is interrupted.
	m := &model.Model{System: &model.System{Graph: aig.New()}}
	token := aig.True
	for i := range 300 {
		bit, latch := m.AddLatch(string(rune('A'+i)), model.ResetFalse)
		m.Latches[latch].Next, token = token, bit
	}
	for i, holds := range []aig.Lit{m.Graph.Implies(token, m.Latches[0].Lit), token.Not()} {
		m.Properties = append(m.Properties, &model.Property{Index: i, Kind: model.Invar, Formula: temporal.NewAtom(0), Atoms: []aig.Lit{holds}})
	}
	for polls := 1; ; polls += 1 + polls/2 {
		machines, err := newPool(t.Context(), m, 1<<30)
		if err != nil {
			t.Fatal(err)
		}
		_, interruption := machines.check(fuse{t.Context(), new(polls)}, m.Properties[0])
		outcome, err := machines.check(t.Context(), m.Properties[1])
		if err != nil || outcome.Verdict != decision.False || outcome.Depth != 300 {
			t.Fatalf("after %d polls: %v at depth %d, %v", polls, outcome.Verdict, outcome.Depth, err)
		}
		if !errors.Is(interruption, context.Canceled) {
			return
		}
	}
}

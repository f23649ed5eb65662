package rules

import (
	"errors"
	"fmt"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// Each worker takes the others' formulas for granted, so every formula must be someone's.
func TestWorkersMissNoFormula(t *testing.T) {
	const count = 600
	for wrong := -1; wrong < count; wrong += 37 {
		for _, atStart := range []bool{false, true} {
			sys := &model.System{Graph: aig.New()}
			input, formulas := sys.AddInput("in"), make([]aig.Lit, count)
			for i := range formulas {
				latch, _ := sys.AddLatch(fmt.Sprint("l", i), model.ResetFalse)
				formulas[i], sys.Latches[i].Next = latch.Not(), sys.Graph.And(sys.Graph.Xor(input, sys.AddInput(fmt.Sprint("in", i))), sys.Latches[i/2].Lit)
			}
			if wrong >= 0 && atStart {
				sys.Latches[wrong].Reset = model.ResetFree
			} else if wrong >= 0 {
				sys.Latches[wrong].Next = input
			}
			d := &derivation{model: &model.Model{Lemmas: &model.Lemmas{}}, goal: model.Goal{System: sys}, hasGhosts: true}
			err := d.inductionOnCores(t.Context(), formulas, 1, 2+wrong%5)
			if refusal, refused := errors.AsType[*RefusalError](err); wrong < 0 && err != nil || wrong >= 0 && (!refused || refusal.Formula != wrong) {
				t.Errorf("formula %d is wrong (at the start: %v): got %v", wrong, atStart, err)
			}
		}
	}
}

package cnf_test

import (
	"math/rand/v2"
	"testing"

	"unroll/internal/core/trace"
	"unroll/internal/front/load"
	"unroll/internal/solving/cnf"
	"unroll/internal/testmodel"
	"unroll/sat"
	"unroll/variants"
)

func TestFirstSatisfiableFrameIsTheDistance(t *testing.T) {
	for seed := range uint64(1000) {
		goal := testmodel.Goal(rand.New(rand.NewPCG(seed, 8)), false)
		const frames = 8
		want, got := testmodel.Explore(goal.System).Distance(goal.Bad), -1
		u := cnf.NewUnroller(goal.System, sat.New(), cnf.FromInitial)
		for frame := 0; frame < frames && got < 0; frame++ {
			u.Constrain(frame)
			if found, err := u.Possible(t.Context(), u.At(frame, goal.Bad)); err != nil {
				t.Fatal(err)
			} else if found {
				got = frame
			}
		}
		if got != want && want < frames {
			t.Fatalf("seed %d: frame %d, want %d", seed, got, want)
		}
		if got >= 0 {
			if err := goal.Confirm(u.Path(got+1, trace.NoLoop)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
}

func BenchmarkUnrolling(b *testing.B) {
	text, err := variants.Ring{Variant: variants.Extra, Nodes: 8}.Model()
	if err != nil {
		b.Fatal(err)
	}
	m, err := load.Model(b.Context(), load.File{Name: "ring", Data: []byte(text)}, nil)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		u := cnf.NewUnroller(m.System, sat.New(), cnf.FromInitial)
		u.AssertAt(100, m.Properties[1].Atoms...)
		b.ReportMetric(float64(u.Variables()), "variables")
	}
}

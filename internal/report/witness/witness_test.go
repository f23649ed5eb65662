package witness

import (
	"strings"
	"testing"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
	"unroll/internal/front/aiger"
)

func TestWitness(t *testing.T) {
	m, err := aiger.Load("m.aag", []byte("aag 2 1 1 0 0 1 0 1\n2\n4 2\n4\n1\n4\n"))
	if err != nil {
		t.Fatal(err)
	}
	withMonitor := &model.Path{Start: []bool{false, true}, Inputs: [][]bool{{true, true}, {false, true}}, Loop: 1}
	run := &result.Run{Model: m, Properties: []*result.Property{
		{Property: m.Properties[0], Verdict: decision.True},
		{Property: m.Properties[0]},
		{Property: m.Properties[1], Verdict: decision.False, Counterexample: &result.Counterexample{Path: withMonitor}},
	}}
	var got strings.Builder
	if err := Write(&got, run); err != nil || got.String() != "1\nj0\n0\n1\n0\n.\n0\nb0\n.\n2\nb0\n.\n" {
		t.Errorf("got %q, %v", got.String(), err)
	}
	m.Format = model.SMV
	if Write(&got, run) == nil {
		t.Error("an SMV model got a witness")
	}
}

package report

import (
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
	"unroll/internal/core/trace"
	"unroll/internal/evidence/counterexample"
	"unroll/internal/front/load"
)

const examplePath = "testdata/printers.smv"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func loadExample(t *testing.T) *model.Model {
	t.Helper()
	file, err := load.Read(t.Context(), examplePath, os.Stdin)
	must(t, err)
	m, err := load.Model(t.Context(), file, nil)
	must(t, err)
	return m
}

// traceOf builds a trace from one line a step. A line has the assignments of the move,
// with the process as "process", and then the state variables that change.
func traceOf(m *model.Model, loop int, steps ...string) *trace.Trace {
	t := &trace.Trace{Loop: loop}
	values := map[string]string{}
	read := func(variables []model.Variable) (names []trace.Variable, row []trace.Value) {
		for _, v := range variables {
			names, row = append(names, v.Variable), append(row, trace.Value{Kind: v.Kind, Text: values[v.Name]})
		}
		return names, row
	}
	for i, step := range steps {
		for assignment := range strings.FieldsSeq(step) {
			name, value, _ := strings.Cut(assignment, "=")
			values[name] = value
		}
		var state, inputs []trace.Value
		t.StateVariables, state = read(m.StateVariables)
		t.InputVariables, inputs = read(m.InputVariables)
		if i > 0 {
			t.Inputs, t.Moved = append(t.Inputs, inputs), append(t.Moved, values["process"])
		}
		if !t.IsLasso() || i < len(steps)-1 {
			t.States = append(t.States, state)
		}
	}
	return t
}

func refuted(t *testing.T, m *model.Model, index int, path *trace.Trace) *result.Property {
	t.Helper()
	c, err := counterexample.Judge(m, m.Properties[index], path)
	must(t, err)
	return &result.Property{
		Property: m.Properties[index], Verdict: decision.False, Counterexample: c,
		Engine: "bmc", Method: "depth " + strconv.Itoa(len(path.Inputs)), Depth: len(path.Inputs), Elapsed: 20 * time.Millisecond,
	}
}

// exampleRun has one of everything. Its traces are written out, and replayed, so that
// the golden files do not depend on which counterexample an engine happens to find.
func exampleRun(t *testing.T) *result.Run {
	t.Helper()
	m := loadExample(t)
	const start = "ann.at=desk bob.at=desk toner=1 tray=0ud4_9"
	queued := traceOf(m, trace.NoLoop, start, "process=ann job=TRUE ann.at=queue")
	both := traceOf(m, trace.NoLoop, start,
		"process=ann job=TRUE ann.at=queue", "process=bob bob.at=queue", "job=FALSE bob.at=printer", "process=ann ann.at=printer")
	starved := traceOf(m, 1, start,
		"process=main job=FALSE toner=-1", "process=bob", "process=ann job=TRUE ann.at=queue", "ann.at=printer", "ann.at=desk")
	explanation := &trace.Trace{
		StateVariables: queued.StateVariables[1:2], Loop: trace.NoLoop, Inputs: [][]trace.Value{{}}, Moved: []string{"bob"},
		States: [][]trace.Value{{{Kind: trace.Symbol, Text: "desk"}}, {{Kind: trace.Symbol, Text: "queue"}}},
	}
	return &result.Run{
		Model: m,
		Properties: []*result.Property{
			refuted(t, m, 0, queued),
			{Property: m.Properties[1], Depth: 0, Reasons: decision.Reasons{{Detail: "the bound ran out"}}, Advice: "raise --bound", Explanation: explanation},
			refuted(t, m, 2, both),
			refuted(t, m, 3, starved),
			{Property: m.Properties[4], Verdict: decision.True, Engine: "induction", Method: "1-induction", Depth: 1, Elapsed: 1500 * time.Millisecond},
			{Property: m.Properties[5], Depth: -1, Reasons: decision.Reasons{{Cause: decision.TimedOut}}, Elapsed: time.Minute},
			{Property: m.Properties[6], Verdict: decision.True, Engine: "bdd", Method: "distances", Value: "2"},
		},
		Lemmas: &result.Lemmas{Proved: 1, Dropped: []result.DroppedLemma{
			{Name: "seated", Trace: queued}, {Name: "weak"}, {Name: "leaning", Consequence: true},
		}},
		Warnings: []model.Warning{{Code: "deadlock", Message: "an example of a warning", Trace: queued}},
	}
}

package encode

import (
	"unroll/internal/core/result"
	"unroll/internal/core/trace"
)

// Report is what Check found out.
type Report struct {
	// Properties are in declaration order.
	Properties []Result
	// Warnings has codes such as "no-fair-path" and "deadlock", which make true verdicts suspect.
	Warnings []string
	// DroppedLemmas names the lemmas that could not be proved, and were not used.
	DroppedLemmas []string
}

// Verdict says whether a property holds.
type Verdict string

// True means proved, and False refuted.
const (
	True    Verdict = "true"
	False   Verdict = "false"
	Unknown Verdict = "unknown"
)

// Result is the verdict on one property.
type Result struct {
	// Name is empty if the source gives none.
	Name    string
	Text    string
	Verdict Verdict
	// Engine names the engine that gave the verdict.
	Engine string
	// Depth is the k of a proof or the steps of a counterexample. For an unknown verdict it
	// is the steps within which there is no counterexample, or -1.
	Depth int
	// Reason says why the verdict is unknown.
	Reason string
	// Trace is the counterexample of a false verdict.
	Trace *Trace
}

// Trace is a run of the model. Values are spelt as in SMV.
type Trace struct {
	States []map[string]string
	// Inputs[i] is the step out of States[i]. The key "process" names who moved.
	Inputs []map[string]string
	// Loop is the index of the state that follows the last one, or -1 for a finite run.
	Loop int
}

func newReport(run *result.Run) *Report {
	report := &Report{}
	for _, p := range run.Properties {
		r := Result{Name: p.Name, Text: p.Text, Verdict: Verdict(p.Verdict.String()), Engine: p.Engine, Depth: p.Depth, Reason: p.Reasons.String()}
		if p.Counterexample != nil {
			r.Trace = newTrace(p.Counterexample.Trace)
		}
		report.Properties = append(report.Properties, r)
	}
	for _, warning := range run.Warnings {
		report.Warnings = append(report.Warnings, warning.Code)
	}
	if run.Lemmas != nil {
		for _, lemma := range run.Lemmas.Dropped {
			report.DroppedLemmas = append(report.DroppedLemmas, lemma.Name)
		}
	}
	return report
}

func newTrace(t *trace.Trace) *Trace {
	public := &Trace{States: named(t.StateVariables, t.States), Inputs: named(t.InputVariables, t.Inputs), Loop: t.Loop}
	for i, process := range t.Moved {
		public.Inputs[i]["process"] = process
	}
	return public
}

func named(variables []trace.Variable, rows [][]trace.Value) []map[string]string {
	maps := make([]map[string]string, len(rows))
	for i, row := range rows {
		maps[i] = make(map[string]string, len(row))
		for column, value := range row {
			maps[i][variables[column].Name] = value.Text
		}
	}
	return maps
}

package compare

import (
	"bytes"
	"encoding/xml"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"unroll/variants"
)

func TestSidesThatCannotRunNeverAgree(t *testing.T) {
	runner := Runner{Executable: filepath.Join(t.TempDir(), "missing"), Progress: func(string) {}}
	rings := []variants.Ring{{Variant: variants.Extra, Nodes: 3}, {Variant: variants.Extra, Nodes: 4}, {Variant: variants.General, Nodes: 4}}
	rows, err := runner.Rings(t.Context(), Experiment{}, rings, func(RingRow) error { return nil })
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []Status{Failed, Skipped, Failed} {
		if row := rows[i]; row.SAT.Status != want || row.BDD.Status != want || row.Agreement() != Undecided {
			t.Errorf("row %d: got %s, %s and %s; want %s", i, row.SAT.Status, row.BDD.Status, row.Agreement(), want)
		}
	}
	var image bytes.Buffer
	if err := WritePlot(&image, rows); err != nil || !strings.Contains(image.String(), "no figures") {
		t.Fatalf("the plot should say that it is empty: %v", err)
	}
	if err := xml.Unmarshal(image.Bytes(), &struct{}{}); err != nil {
		t.Error(err)
	}
}

func TestOnlyTheSideThatSaysSoHasLemmas(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a shell")
	}
	// This program fails, and its command line becomes the reason.
	runner := Runner{Executable: filepath.Join(t.TempDir(), "echo"), Progress: func(string) {}}
	if err := os.WriteFile(runner.Executable, []byte("#!/bin/sh\necho \"$@\" >&2\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	for _, e := range []Experiment{{NoLemmas: true}, {further: []string{noLemmasSide}}} {
		rows, err := runner.Rings(t.Context(), e, []variants.Ring{{Variant: variants.Extra, Nodes: 2}}, func(RingRow) error { return nil })
		if err != nil {
			t.Fatal(err)
		}
		for _, side := range rows[0].sides() {
			hasLemmas := strings.Contains(side.Reason, " ring ") && !strings.Contains(side.Reason, "--no-lemmas")
			if hasLemmas != (side.name == satSide && !e.NoLemmas) {
				t.Errorf("%+v: the %s side ran %s", e, side.name, side.Reason)
			}
		}
	}
}

func TestAFurtherSideCanDifferFromAnyOther(t *testing.T) {
	says := func(verdict string) Side { return Side{Answers: []Answer{{Verdict: verdict}}} }
	for _, c := range []struct {
		sat, bdd, third, fourth string
		want                    Agreement
	}{
		{"true", "true", "true", "unknown", Agree},
		{"true", "true", "false", "true", Differ},
		{"true", "unknown", "true", "true", Undecided},
		{"unknown", "unknown", "true", "false", Differ},
	} {
		comparison := Comparison{
			Properties: ringProperties[:1], SAT: says(c.sat), BDD: says(c.bdd),
			further: []namedSide{{noLemmasSide, says(c.third)}, {nusmvSide, says(c.fourth)}},
		}
		if got := comparison.Agreement(); got != c.want {
			t.Errorf("%v: got %s", c, got)
		}
	}
}

func TestLogAxisSpansRoundNumbers(t *testing.T) {
	for _, c := range []struct {
		least, most float64
		want        string
	}{{-1.5, 0.1, "0.02 0.05 0.1 0.2 0.5 1 2"}, {0, 0, "1 2"}, {2.5, 6.5, "100 1000 10000 100000 1000000 10000000"}} {
		var labels []string
		for _, tick := range logAxis(c.least, c.most).Ticks {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

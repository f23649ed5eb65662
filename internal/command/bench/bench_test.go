package bench

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func TestRingToolLeavesOutTheLemmasOnRequest(t *testing.T) {
	for _, withLemmas := range []bool{true, false} {
		if arguments := RingTools(withLemmas, false)[0].arguments(Case{}); slices.Contains(arguments, "--no-lemmas") == withLemmas {
			t.Errorf("with lemmas: %v, but it runs %v", withLemmas, arguments)
		}
	}
}

func TestReportCountsAndRatios(t *testing.T) {
	took := func(seconds time.Duration) Run {
		return Run{Answer: "T", Time: seconds * time.Second, Memory: int64(seconds) << 20}
	}
	late := Run{Failure: timedOut, Time: 64 * time.Second}
	rows := []Row{
		{Case{Name: "a"}, []Run{took(1), took(2), took(4)}},
		{Case{Name: "b"}, []Run{took(1), took(32), took(8)}},
		{Case{Name: "c"}, []Run{took(1), late, {Answer: "?"}}},
		{Case{Name: "d"}, []Run{late, late, late}},
		{Case{Name: "quick"}, []Run{took(9), took(1), took(1)}},
	}
	var text strings.Builder
	if err := Report(&text, ModelTools(), rows, Settings{Timeout: 64 * time.Second, AtLeast: 2 * time.Second}); err != nil {
		t.Fatal(err)
	}
	words := strings.Join(strings.Fields(text.String()), " ")
	for _, want := range []string{
		"c 1.000s 1M timeout 1 unknown",
		"unroll 4 of 5 12.00 9M",
		"best peer 3 of 5 11.00 8M",
		"unroll than nusmv 8.00 over 2 16.00 over 3",
		"unroll than best peer 4.00 over 2 10.08 over 3",
	} {
		if !strings.Contains(words, want) {
			t.Errorf("no %q in\n%s", want, text.String())
		}
	}
}

func TestDisagreements(t *testing.T) {
	for _, c := range []struct {
		known, ours, theirs Answer
		want                int
	}{
		{"TF", "T?", "?F", 0}, {"", "T", "", 0}, {"", "TF", "TT", 1}, {"", "TF", "T", 1}, {"F", "T", "T", 2}, {"T", "F", "T", 2},
	} {
		rows := []Row{{Case{Known: c.known}, []Run{{Answer: c.ours}, {Answer: c.theirs}}}}
		if got := Disagreements(ModelTools(), rows); len(got) != c.want {
			t.Errorf("%v: got %q", c, got)
		}
	}
}

func TestMedianKeepsThePeakAndNoticesAChangeOfMind(t *testing.T) {
	got := median([]Run{{Answer: "T", Time: 9}, {Answer: "F", Time: 1, Memory: 7}, {Answer: "T", Time: 2}})
	if want := (Run{Answer: "T", Time: 2, Memory: 7, Inconsistent: true}); got != want {
		t.Errorf("got %#v", got)
	}
}

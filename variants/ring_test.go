package variants_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"unroll/bmc"
	"unroll/encode"
	"unroll/induction"
	"unroll/variants"
)

var allVariants = []variants.Variant{variants.General, variants.Modified, variants.Extra}

func checkRing(ctx context.Context, tb testing.TB, ring variants.Ring, options encode.Options) *encode.Report {
	tb.Helper()
	model, err := ring.Model()
	if err != nil {
		tb.Fatal(err)
	}
	correct := ring
	correct.Fault = variants.NoFault
	lemmas, err := correct.Lemmas()
	if err != nil {
		tb.Fatal(err)
	}
	system, err := encode.LoadWithLemmas(ctx, encode.File{Name: "ring", Data: []byte(model)}, encode.File{Name: "lemmas", Data: []byte(lemmas)})
	if err != nil {
		tb.Fatal(err)
	}
	report, err := system.Check(ctx, options)
	if err != nil {
		tb.Fatal(err)
	}
	return report
}

// letters spells the verdicts on elected, one_leader and max_uid as t, f or u.
func letters(report *encode.Report) (spelt string) {
	for _, p := range report.Properties {
		spelt += string(p.Verdict[0])
	}
	return spelt
}

func only(e encode.Engine, bound int) encode.Options {
	return encode.Options{Engines: []encode.Engine{e}, Bound: bound}
}

func TestInductionProvesEveryOrderWithAllLemmas(t *testing.T) {
	for _, variant := range allVariants {
		for nodes := 2; nodes <= 8; nodes++ {
			if variant == variants.General && nodes < 4 {
				continue
			}
			report := checkRing(t.Context(), t, variants.Ring{Variant: variant, Nodes: nodes}, only(induction.Engine{}, 1))
			if letters(report) != "ttt" || len(report.DroppedLemmas)+len(report.Warnings) > 0 {
				t.Errorf("%s on %d: %s, dropped %v, warnings %v", variant, nodes, letters(report), report.DroppedLemmas, report.Warnings)
			}
		}
	}
}

func TestSparseUIDsAreProvedToo(t *testing.T) {
	for _, variant := range allVariants {
		ring := variants.Ring{Variant: variant, Nodes: 5, UIDs: []int{70, 1_000_000, 3, 255, 9}}
		if report := checkRing(t.Context(), t, ring, only(induction.Engine{}, 1)); letters(report) != "ttt" {
			t.Errorf("%s: %s, dropped %v", variant, letters(report), report.DroppedLemmas)
		}
	}
}

func TestBufferOfASmallRingOverflows(t *testing.T) {
	for nodes := 2; nodes <= 3; nodes++ {
		report := checkRing(t.Context(), t, variants.Ring{Variant: variants.General, Nodes: nodes}, only(bmc.Engine{}, 15))
		if elected := report.Properties[0]; elected.Verdict != encode.False || elected.Trace.Loop < 0 {
			t.Errorf("%d nodes: %s, want a lasso", nodes, elected.Verdict)
		}
	}
}

// The lemmas are those of the correct ring. Induction gets no depth to find the faults in,
// so whatever it calls true rests on them.
func TestLemmasOfTheCorrectRingProveNothingFalse(t *testing.T) {
	broken := map[variants.Fault][]int{
		variants.KeepSmaller: {2}, variants.EarlyLeader: {1, 2}, variants.NeverSurvive: {0}, variants.Unfair: {0},
	}
	for _, variant := range allVariants {
		for fault, properties := range broken {
			t.Run(fmt.Sprint(variant, "/", fault), func(t *testing.T) {
				t.Parallel()
				ring := variants.Ring{Variant: variant, Nodes: 3, Fault: fault}
				if variant == variants.General {
					ring.Nodes = 4 // the smallest on which the correct ring's lemmas all hold
				}
				report := checkRing(t.Context(), t, ring, only(induction.Engine{}, 1))
				if slices.ContainsFunc(properties, func(i int) bool { return report.Properties[i].Verdict == encode.True }) {
					t.Errorf("verdicts %s", letters(report))
				}
				if dropped := len(report.DroppedLemmas) > 0; dropped == (fault == variants.Unfair) {
					t.Errorf("dropped %v", report.DroppedLemmas)
				}
			})
		}
	}
}

func TestVerdictsOfNuSMV(t *testing.T) {
	table, err := os.ReadFile("../../shared/ring/expected.tsv")
	if err != nil {
		t.Skip("the table of known answers is not here")
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		ring := variants.Ring{Variant: variants.Variant(cells[0]), Fault: variants.Fault(strings.TrimPrefix(cells[3], "-"))}
		ring.Nodes, _ = strconv.Atoi(cells[1])
		for item := range strings.SplitSeq(cells[2], ",") {
			if uid, err := strconv.Atoi(item); err == nil {
				ring.UIDs = append(ring.UIDs, uid)
			}
		}
		t.Run(strings.Join(cells[:4], "/"), func(t *testing.T) {
			t.Parallel()
			report := checkRing(t.Context(), t, ring, encode.Options{})
			if want := cells[4][:1] + cells[5][:1] + cells[6][:1]; letters(report) != want {
				t.Errorf("verdicts %s, want %s", letters(report), want)
			}
			for _, p := range report.Properties {
				if (p.Trace != nil) != (p.Verdict == encode.False) {
					t.Errorf("%s is %s with trace %v", p.Name, p.Verdict, p.Trace)
				}
			}
		})
	}
}

func BenchmarkProof(b *testing.B) {
	for _, variant := range allVariants {
		for _, nodes := range []int{8, 16} {
			b.Run(fmt.Sprint(variant, "/", nodes), func(b *testing.B) {
				for b.Loop() {
					if report := checkRing(b.Context(), b, variants.Ring{Variant: variant, Nodes: nodes}, only(induction.Engine{}, 0)); letters(report) != "ttt" {
						b.Fatal(letters(report))
					}
				}
			})
		}
	}
}

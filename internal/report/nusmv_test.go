package report

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
	"unroll/internal/core/trace"
)

// TestSameLayoutAsNuSMV reads NuSMV's own verdicts and traces, prints them again, and
// expects the same lines.
func TestSameLayoutAsNuSMV(t *testing.T) {
	if _, err := exec.LookPath("NuSMV"); err != nil {
		t.Skip("NuSMV is not installed")
	}
	output, err := exec.CommandContext(t.Context(), "NuSMV", examplePath).Output()
	must(t, err)
	theirs, m := verdictBlocks(string(output)), loadExample(t)
	// NuSMV sorts properties by their cones, and reformats their text.
	markers := []string{"IN ann", "IN bob", "invariant !(", "F bob", "AG tray", "EF ann", "result of MIN"}
	for index, marker := range markers {
		block := theirs[slices.IndexFunc(theirs, func(block string) bool { return strings.Contains(block, marker) })]
		p := readVerdict(t, m, index, block)
		r, s := start(t, &result.Run{Model: m}, Options{Traces: NuSMV})
		r.printer = newNuSMVPrinter(r, m.Properties[index:index+1])
		must(t, r.Verdict(p))
		if got, want := normalise(s.out.String()), normalise(block); got != want {
			t.Errorf("got\n%s\nNuSMV printed\n%s", got, want)
		}
	}
}

var verdictLine = regexp.MustCompile(`(?m)^-- (?:specification|invariant|the result of) (.*?)(?: IN \w+| ) is (\w+)$`)

func verdictBlocks(output string) []string {
	return strings.Split(verdictLine.ReplaceAllString(output, "\x00$0"), "\x00")[1:]
}

func readVerdict(t *testing.T, m *model.Model, index int, block string) *result.Property {
	t.Helper()
	line := verdictLine.FindStringSubmatch(block)
	m.Properties[index].Text = line[1]
	if line[2] != "false" {
		return &result.Property{Property: m.Properties[index], Verdict: decision.True, Value: strings.TrimPrefix(line[2], "true")}
	}
	steps, loop := []string{""}, trace.NoLoop
	for line := range strings.Lines(block) {
		switch {
		case strings.HasPrefix(line, "  -> Input"):
			steps = append(steps, "")
		case strings.HasPrefix(line, "  -- Loop") && loop == trace.NoLoop:
			loop = len(steps) - 1
		case strings.HasPrefix(line, "    "):
			steps[len(steps)-1] += strings.NewReplacer(" = ", "=", "_process_selector_", "process").Replace(line)
		}
	}
	return refuted(t, m, index, traceOf(m, loop, steps...))
}

// normalise removes the differences that docs/traces.md lists: the order within a state,
// and further marks of the loop. It also drops the number of the trace.
func normalise(block string) string {
	const mark = "  -- Loop starts here\n"
	if before, after, found := strings.Cut(block, mark); found {
		block = before + mark + strings.ReplaceAll(after, mark, "")
	}
	block = regexp.MustCompile(`: \d+\.`).ReplaceAllString(block, ": N.")
	return regexp.MustCompile(`(?m)(^    .*\n)+`).ReplaceAllStringFunc(block, func(assignments string) string {
		return strings.Join(slices.Sorted(strings.Lines(assignments)), "")
	})
}

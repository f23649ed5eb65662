package smv_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
	"unroll/internal/front/smv/smvtest"
	"unroll/internal/run/check"
	"unroll/internal/solving"
	"unroll/sat"
)

// decide runs the whole product.
func decide(t *testing.T, m *model.Model, engines check.Choice) *result.Run {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	options := solving.Options{Bound: solving.Unbounded, Memory: 1 << 30, NewSolver: sat.New}
	if engines == "bmc" || engines == "induction" {
		options.Bound = 6
	}
	run, err := check.Run(ctx, m, m.Properties, check.Config{Options: options, Members: engines.Members(m), Jobs: 1, Thorough: true})
	if err != nil {
		t.Errorf("%s: %v", engines, err)
	}
	return run
}

// compareVerdicts allows an unknown verdict only from engines that are not complete.
func compareVerdicts(t *testing.T, run *result.Run, engines check.Choice, want []bool) {
	t.Helper()
	for i, p := range run.Properties {
		if p.Verdict == decision.Unknown && engines != check.Auto && engines != "bdd" {
			continue
		}
		if p.Verdict == decision.Unknown || (p.Verdict == decision.True) != want[i] {
			t.Errorf("%s: property %d is %v (%s%s), want %v", engines, i, p.Verdict, p.Method, p.Reasons, want[i])
		}
	}
}

func TestVerdictsAndWarningsAgreeWithExplicitSearch(t *testing.T) {
	turn := 0
	forRandomModels(t, 40, func(t *testing.T, random *smvtest.Model, m *model.Model) {
		// Each engine gets its turn alone, or the quickest would hide the others' mistakes.
		choices := []check.Choice{check.Auto, "bdd", "ic3", "bmc", "induction"}
		engines := choices[(int(*firstSeed)+turn)%len(choices)]
		turn++
		g, run := random.Explore(), decide(t, m, engines)
		compareVerdicts(t, run, engines, g.Verdicts())
		warned := func(code string) bool {
			return slices.ContainsFunc(run.Warnings, func(w model.Warning) bool { return w.Code == code })
		}
		started := slices.ContainsFunc(g.States, func(s smvtest.State) bool { return s.Initial })
		for code, want := range map[string]bool{"no-initial-state": !started, "no-fair-path": started && !g.HasFairPath(), "deadlock": g.HasDeadlock()} {
			if warned(code) != want {
				t.Errorf("the warning %s: got %v, want %v", code, !want, want)
			}
		}
	})
}

var (
	specLine       = regexp.MustCompile(`(?m)^\w+SPEC .*$`)
	compassionLine = regexp.MustCompile(`(?m)^COMPASSION .*$`)
	ltlLine        = regexp.MustCompile(`(?m)^LTLSPEC .*$`)
	ltlWithNext    = regexp.MustCompile(`(?m)^LTLSPEC .*next\(.*$`)
	nusmvVerdict   = regexp.MustCompile(`tag(\d)\)* +is (true|false)\n`)
)

// runNuSMV tags each property with its index, because NuSMV answers in an order of its own.
func runNuSMV(t *testing.T, text string) (output string, err error) {
	count := 0
	tagged := specLine.ReplaceAllStringFunc(text, func(line string) string {
		count++
		return fmt.Sprintf("%s & tag%d DEFINE tag%[2]d := TRUE;", line, count-1)
	})
	file := filepath.Join(t.TempDir(), "random.smv")
	if err := os.WriteFile(file, []byte(tagged), 0o600); err != nil {
		return "", err
	}
	printed, err := exec.CommandContext(t.Context(), "NuSMV", "-dcx", file).CombinedOutput()
	return string(printed), err
}

func TestVerdictsAgreeWithNuSMV(t *testing.T) {
	if _, err := exec.LookPath("NuSMV"); err != nil {
		t.Skip("NuSMV is not on the PATH")
	}
	forRandomModels(t, 20, func(t *testing.T, random *smvtest.Model, _ *model.Model) {
		text := random.Text
		if strings.Contains(text, "IVAR") || strings.Contains(text, "process") {
			// NuSMV's manual rules out compassion beside inputs, and its verdicts are then wrong.
			text = compassionLine.ReplaceAllString(text, "")
		}
		output, err := runNuSMV(t, text)
		for _, lines := range []*regexp.Regexp{ltlWithNext, ltlLine} {
			if strings.Contains(strings.ToLower(output), "tableau") {
				t.Logf("NuSMV fails on some LTL with next(), mixed enumerations or guarded division: leaving out %s", lines)
				text = lines.ReplaceAllString(text, "")
				output, err = runNuSMV(t, text)
			}
		}
		if strings.Contains(output, "Right operand of shift is out of range") || strings.Contains(output, "Assertion") {
			t.Skip("NuSMV fails on a branch that is never taken")
		}
		m := load(t, text)
		matches := nusmvVerdict.FindAllStringSubmatch(output, -1)
		if err != nil || len(matches) != len(m.Properties) {
			t.Fatalf("NuSMV: %v\n%s", err, output)
		}
		want := make([]bool, len(matches))
		for _, match := range matches {
			want[match[1][0]-'0'] = match[2] == "true"
		}
		compareVerdicts(t, decide(t, m, check.Auto), check.Auto, want)
	})
}

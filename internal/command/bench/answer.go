package bench

import (
	"context"
	"encoding/json"
	"regexp"
	"strings"
	"unroll/internal/command/compare"
	"unroll/internal/core/model"
	"unroll/internal/front/load"
)

// Answer has a letter for each property: T, F, or ? if it is undecided. CTL comes first,
// then LTL, then invariants, each in declaration order. A formula is T if it is
// unsatisfiable. An empty answer says nothing.
type Answer string

// contradicts reports opposite verdicts, or different numbers of properties.
func (a Answer) contradicts(b Answer) bool {
	if a == "" || b == "" {
		return false
	}
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] && a[i] != '?' && b[i] != '?' {
			return true
		}
	}
	return len(a) != len(b)
}

// overall is the verdict on all properties together, which is all that ABC gives.
func (a Answer) overall() Answer {
	for _, letter := range []string{"F", "?", "T"} {
		if strings.Contains(string(a), letter) {
			return Answer(letter)
		}
	}
	return ""
}

// reader finds the answer in what a tool printed and its exit code. It reports false if
// the tool failed.
type reader func(ctx context.Context, c Case, output string, exit int) (Answer, bool)

type verdict struct {
	Kind    model.Kind
	Verdict string
}

func spell(verdicts []verdict) (answer Answer) {
	letters := map[string]Answer{"true": "T", "false": "F", "unknown": "?"}
	for _, kind := range []model.Kind{model.CTL, model.LTL, model.PSL, model.Invar, model.Bad, model.Justice} {
		for _, v := range verdicts {
			if v.Kind == kind {
				answer += letters[v.Verdict]
			}
		}
	}
	return answer
}

func readUnroll(_ context.Context, _ Case, output string, _ int) (Answer, bool) {
	var report struct{ Properties []verdict }
	err := json.Unmarshal([]byte(output), &report)
	return spell(report.Properties), err == nil
}

func readUnrollOverall(ctx context.Context, c Case, output string, exit int) (Answer, bool) {
	answer, ok := readUnroll(ctx, c, output, exit)
	return answer.overall(), ok
}

func readSolver(_ context.Context, _ Case, _ string, exit int) (Answer, bool) {
	answer, ok := map[int]Answer{10: "F", 20: "T", 0: "?"}[exit]
	return answer, ok
}

var abcStatus = regexp.MustCompile(`(?m)^Status = (-1|0|1)\b`)

func readABC(_ context.Context, _ Case, output string, _ int) (Answer, bool) {
	match := abcStatus.FindStringSubmatch(output)
	if match == nil {
		return "", false
	}
	return map[string]Answer{"1": "T", "0": "F", "-1": "?"}[match[1]], true
}

// readNuSMV finds each property's result by its formula, since NuSMV has an order of its own.
func readNuSMV(ctx context.Context, c Case, output string, exit int) (Answer, bool) {
	source, err := load.Read(ctx, c.Path, nil)
	if err != nil || exit != 0 {
		return "", false
	}
	m, err := load.Model(ctx, source, nil)
	if err != nil {
		return "", false
	}
	printed, err := compare.ParseNuSMV(c.Path, []byte(output))
	if err != nil {
		return "", len(m.Properties) == 0
	}
	answers, _ := printed.Match(m.Properties)
	verdicts := make([]verdict, len(answers))
	for i, answer := range answers {
		verdicts[i] = verdict{m.Properties[i].Kind, answer.Verdict}
	}
	return spell(verdicts), true
}

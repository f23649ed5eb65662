package bench

import (
	"encoding/json"
	"regexp"
	"strings"
)

// Answer has a letter for each property: T, F, or ? if it is undecided. CTL comes first,
// then LTL, then invariants, as NuSMV prints them. A formula is T if it is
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
type reader func(output string, exit int) (Answer, bool)

func readUnroll(output string, _ int) (Answer, bool) {
	var report struct {
		Properties []struct{ Kind, Verdict string }
	}
	if json.Unmarshal([]byte(output), &report) != nil {
		return "", false
	}
	letters := map[string]Answer{"true": "T", "false": "F", "unknown": "?"}
	var answer Answer
	for _, kind := range []string{"ctl", "ltl", "psl", "invar", "bad", "justice"} {
		for _, p := range report.Properties {
			if p.Kind == kind {
				answer += letters[p.Verdict]
			}
		}
	}
	return answer, true
}

func readUnrollOverall(output string, exit int) (Answer, bool) {
	answer, ok := readUnroll(output, exit)
	return answer.overall(), ok
}

func readSolver(_ string, exit int) (Answer, bool) {
	answer, ok := map[int]Answer{10: "F", 20: "T", 0: "?"}[exit]
	return answer, ok
}

var abcStatus = regexp.MustCompile(`(?m)^Status = (-1|0|1)\b`)

func readABC(output string, _ int) (Answer, bool) {
	match := abcStatus.FindStringSubmatch(output)
	if match == nil {
		return "", false
	}
	return map[string]Answer{"1": "T", "0": "F", "-1": "?"}[match[1]], true
}

var nusmvVerdict = regexp.MustCompile(`(?m)^-- (?:specification|invariant) .* is (true|false)\s*$`)

func readNuSMV(output string, exit int) (Answer, bool) {
	var answer Answer
	for _, match := range nusmvVerdict.FindAllStringSubmatch(output, -1) {
		answer += Answer(strings.ToUpper(match[1][:1]))
	}
	return answer, exit == 0
}

package compare

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"unroll/internal/core/model"
	"unroll/internal/report/nusmv"
)

// NuSMVOutput is the results in what NuSMV printed.
type NuSMVOutput struct {
	results []peerResult
	states  string
}

type peerResult struct {
	subject
	answer Answer
}

// subject is what a result is about. heading is NuSMV's word for the kind of property.
type subject struct{ heading, text, instance string }

// The patterns are compiled on demand, to keep them out of every command's start-up.
var (
	// A formula with a case expression takes several lines.
	resultPattern = pattern(`(?m)-- (specification|invariant|the result of) ((?:.|\n(?:[^-]|-[^-]))*?)(?: IN (\S+?))? *is (true|false|infinity|undefined|\d+)\s*?$`)
	statesPattern = pattern(`(?m)^reachable states: (\S+)`)
)

func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

// ParseNuSMV finds the results in NuSMV's output, and fails if there are none.
func ParseNuSMV(name string, output []byte) (*NuSMVOutput, error) {
	parsed := &NuSMVOutput{}
	for _, m := range resultPattern().FindAllStringSubmatch(string(output), -1) {
		answer := Answer{Verdict: m[4]}
		if m[1] == heading(model.Compute) {
			answer = Answer{Verdict: "true", Value: m[4]}
		}
		parsed.results = append(parsed.results, peerResult{subject{m[1], oneLine(m[2]), m[3]}, answer})
	}
	if len(parsed.results) == 0 {
		return nil, fmt.Errorf("%s: no line such as \"-- specification AG p is true\"; give what NuSMV printed on standard output", name)
	}
	if m := statesPattern().FindSubmatch(output); m != nil {
		parsed.states = string(m[1])
	}
	return parsed, nil
}

func heading(kind model.Kind) string {
	switch kind {
	case model.Invar:
		return "invariant"
	case model.Compute:
		return "the result of"
	default:
		return "specification"
	}
}

// Match returns NuSMV's answer for each property, and its results that fit none. A result fits
// the property that NuSMV prints that way. Properties that it prints alike are paired in its
// order, and only if it has as many results for them.
func (o *NuSMVOutput) Match(properties []*model.Property) (answers []Answer, unmatched []string) {
	answers = slices.Repeat([]Answer{unknown("no result in NuSMV's output matches it")}, len(properties))
	position := map[*model.Property]int{}
	for i, p := range properties {
		position[p] = i
	}
	ours, theirs := map[subject][]int{}, map[subject][]Answer{}
	for _, p := range nusmv.Order(properties) {
		s := subject{heading(p.Kind), oneLine(p.NuSMVText()), p.Instance}
		ours[s] = append(ours[s], position[p])
	}
	for _, r := range o.results {
		theirs[r.subject] = append(theirs[r.subject], r.answer)
	}
	for s, indexes := range ours {
		if len(indexes) == len(theirs[s]) {
			for nth, i := range indexes {
				answers[i] = theirs[s][nth]
			}
		}
	}
	for _, r := range o.results {
		if len(ours[r.subject]) != len(theirs[r.subject]) {
			unmatched = append(unmatched, strings.TrimSuffix(r.text+" IN "+r.instance, " IN "))
		}
	}
	return answers, unmatched
}

// oneLine makes a formula the same whatever line ends its file was saved with.
func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

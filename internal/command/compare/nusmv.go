package compare

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"

	"unroll/internal/core/model"
)

// NuSMVOutput is the results in what NuSMV printed.
type NuSMVOutput struct {
	results []peerResult
	states  string
}

type peerResult struct {
	// heading is NuSMV's word for the kind of property.
	heading, text, instance string
	answer                  Answer
}

// The patterns are compiled on demand, to keep them out of every command's start-up.
var (
	// A formula with a case expression takes several lines.
	resultPattern = pattern(`(?m)-- (specification|invariant|the result of) ((?:.|\n[^-])*?)(?: IN (\S+?))? *is (true|false|infinity|undefined|\d+)\s*?$`)
	statesPattern = pattern(`(?m)^reachable states: (\S+)`)
	tokenPattern  = pattern(`--.*|/--(?s:.*?)--/|[\w$#]+|\S`)
	wordPattern   = pattern(`^0[us]?([bodhBODH])\d*_([[:xdigit:]_]+)$`)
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
		parsed.results = append(parsed.results, peerResult{m[1], strings.Join(strings.Fields(m[2]), " "), m[3], answer})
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

// Match returns NuSMV's answer for each property, and its results that fit none.
// Properties that read alike are paired in order, and only if NuSMV has as many of them.
func (o *NuSMVOutput) Match(properties []*model.Property) (answers []Answer, unmatched []string) {
	answers = slices.Repeat([]Answer{unknown("no result in NuSMV's output matches it")}, len(properties))
	left := slices.Clone(o.results)
	for pass, spell := range []func(string) []string{tokens, withoutNegations} {
		ours, theirs := map[string][]int{}, map[string][]Answer{}
		key := func(heading, text, instance string) string { return fmt.Sprint(heading, spell(text), instance) }
		for i, p := range properties {
			if !answers[i].decided() && (pass == 0 || slices.Contains(tokens(p.Text), "V")) {
				k := key(heading(p.Kind), p.Text, p.Instance)
				ours[k] = append(ours[k], i)
			}
		}
		for _, r := range left {
			k := key(r.heading, r.text, r.instance)
			theirs[k] = append(theirs[k], r.answer)
		}
		left = slices.DeleteFunc(left, func(r peerResult) bool {
			k := key(r.heading, r.text, r.instance)
			return len(ours[k]) == len(theirs[k])
		})
		for k, indexes := range ours {
			if len(indexes) == len(theirs[k]) {
				for position, i := range indexes {
					answers[i] = theirs[k][position]
				}
			}
		}
	}
	for _, r := range left {
		unmatched = append(unmatched, strings.TrimSuffix(r.text+" IN "+r.instance, " IN "))
	}
	return answers, unmatched
}

// tokens spells a formula without what NuSMV changes when it prints one: spaces,
// parentheses, the notation of sets and the base of word constants.
func tokens(text string) []string {
	var kept []string
	for _, token := range tokenPattern().FindAllString(text, -1) {
		switch word := wordPattern().FindStringSubmatch(token); {
		case slices.Contains([]string{"(", ")", "{", "}", ",", ";", "union"}, token),
			strings.HasPrefix(token, "--"), strings.HasPrefix(token, "/--"):
		case word != nil:
			base := map[string]int{"b": 2, "o": 8, "d": 10, "h": 16}[strings.ToLower(word[1])]
			value, _ := new(big.Int).SetString(strings.ReplaceAll(word[2], "_", ""), base)
			kept = append(kept, "word"+value.String())
		default:
			kept = append(kept, token)
		}
	}
	return kept
}

// withoutNegations is for formulas with V, since NuSMV prints a V b as !(!a U !b).
func withoutNegations(text string) []string {
	kept := slices.DeleteFunc(tokens(text), func(token string) bool { return token == "!" })
	for i, token := range kept {
		if token == "V" {
			kept[i] = "U"
		}
	}
	return kept
}

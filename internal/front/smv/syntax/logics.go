package syntax

// This file knows how other logics and tools spell what SMV has too.

import (
	"fmt"
	"regexp"
	"strings"

	"unroll/internal/core/diag"
	"unroll/internal/front/smv/op"
)

var foreignInfix = map[string]string{
	"W": "SMV has no weak until: write p W q as (p U q) | G p", "WU": "SMV has no weak until: write p WU q as (p U q) | G p",
	"R": "release is written V", "release": "release is written V", "until": "until is written U",
	"M": "SMV has no strong release: write p M q as q U (p & q)", "B": "SMV has no before: write p B q as p V !q",
	"AU": "write p AU q as A [p U q]", "EU": "write p EU q as E [p U q]", "since": "since is written S",
	"and": "and is written &", "or": "or is written |", "implies": "implies is written ->", "iff": "iff is written <->",
	"div": "div is written /",
}

var foreignPrefix = map[string]string{
	"always": "G, or AG in CTL", "globally": "G, or AG in CTL", "eventually": "F, or AF in CTL", "finally": "F, or AF in CTL",
	"never": "G !, or AG ! in CTL", "not": "!", "once": "O", "historically": "H",
}

var (
	joinedLTL = regexp.MustCompile(`^[GFXYZHO]{2,}$`)
	joinedCTL = regexp.MustCompile(`^(?:[AE][GFX]){2,}$`)
)

// NotAnOperator explains a name that stands where a prefix operator was probably meant.
func NotAnOperator(name string) (cause string, ok bool) {
	var operators []string
	switch {
	case joinedLTL.MatchString(name):
		operators = strings.Split(name, "")
	case joinedCTL.MatchString(name):
		for i := 0; i < len(name); i += 2 {
			operators = append(operators, name[i:i+2])
		}
	case name == "AU" || name == "EU":
		return fmt.Sprintf("write %s(p, q) as %c [p U q]", name, name[0]), true
	default:
		proper, ok := foreignPrefix[strings.ToLower(name)]
		return fmt.Sprintf("%s is written %s", name, proper), ok
	}
	return fmt.Sprintf("%s is one name: write %s, with spaces", name, strings.Join(operators, " ")), true
}

// otherLogic looks at the tokens around an error.
func (p *parser) otherLogic(wanted string) (diag.Span, string, bool) {
	last, next := p.previous[0], p.peek()
	if cause, ok := NotAnOperator(last.text); ok && last.kind == identifier && p.token.role.infix == op.Name {
		return last.span, cause, true
	}
	cause, isInfix := foreignInfix[p.token.text]
	if !isInfix && len(p.token.text) > 1 {
		cause, isInfix = foreignInfix[strings.ToLower(p.token.text)]
	}
	pair := p.token.text + next.text
	switch {
	case isInfix && wanted == `"U"` && (p.at("W") || p.at("R")):
		return p.token.span, "CTL has only U: A [p W q] is !E [!q U (!p & !q)], and A [p R q] is !E [!p U !q]", true
	case isInfix && !p.scanner.psl && !p.startsLine():
		return p.token.span, cause, true
	case pair == "[]" && wanted == "an expression":
		return p.token.span.Through(next.span), "[] is written G", true
	case pair == "<>" && wanted == "an expression":
		return p.token.span.Through(next.span), "<> is written F", true
	case pair == `\/`, last.text+p.token.text == `/\`:
		return p.token.span, `/\ is written &, and \/ is written |`, true
	case wanted == `"["` && (last.text == "A" || last.text == "E") && (p.at("G") || p.at("F") || p.at("X")):
		return last.span.Through(p.token.span), fmt.Sprintf("write %s%s, with no space", last.text, p.token.text), true
	case wanted == `"["` && (last.text == "A" || last.text == "E") && p.at("("):
		return p.token.span, fmt.Sprintf("until takes square brackets in CTL: write %s [p U q]", last.text), true
	}
	return diag.Span{}, "", false
}

package syntax

// This file parses PSL's regular expressions over steps.

import (
	"slices"

	"unroll/internal/front/smv/op"
)

// sequenceProperty parses a property that starts with a sequence.
func (p *parser) sequenceProperty() *Expr {
	start, sequence := p.token.span, p.sequence()
	t := p.token
	switch t.span = start; {
	case p.accept("!"):
		return p.keyword(op.PSL, t, sequence)
	case p.at("("):
		return p.keyword(op.PSL, t, sequence, p.parenthesised())
	case !p.accept("|->") && !p.accept("|=>"):
		return sequence
	case p.at("{"):
		p.descend()
		defer func() { p.depth-- }()
		return p.keyword(op.PSL, t, sequence, p.sequenceProperty())
	}
	return p.keyword(op.PSL, t, sequence, p.pslBinary(pslImplication, false))
}

func (p *parser) sequence() *Expr {
	t := p.token
	p.expect("{")
	p.descend()
	inner := p.sere(0)
	p.depth--
	p.expect("}")
	return p.keyword(op.SERE, t, inner)
}

var sereLevels = [][]string{{";"}, {":"}, {"|"}, {"&&", "&"}}

func (p *parser) sere(level int) *Expr {
	if level == len(sereLevels) {
		return p.repetitions()
	}
	start, left := p.token.span, p.sere(level+1)
	for slices.Contains(sereLevels[level], p.token.text) {
		t := p.advance()
		t.span = start
		left = p.keyword(op.SERE, t, left, p.sere(level+1))
	}
	return left
}

func (p *parser) repetitions() *Expr {
	start := p.token.span
	var e *Expr
	switch {
	case p.at("{"):
		e = p.sequence()
	case p.atRepetition():
		e = &Expr{Op: op.True, Span: start}
	default:
		e = p.pslBinary(1, true)
	}
	for p.atRepetition() {
		p.advance()
		t, args := p.advance(), []*Expr{e}
		if t.text == "=" || (t.text != "+" && !p.at("]")) {
			args = append(args, p.count())
		}
		p.expect("]")
		t.span, t.text = start, "["+t.text
		e = p.keyword(op.SERE, t, args...)
	}
	return e
}

func (p *parser) atRepetition() bool {
	if !p.scanner.psl || !p.at("[") {
		return false
	}
	ahead := p.scanner
	kind := ahead.scan().text
	return kind == "*" || kind == "=" || kind == "->" || (kind == "+" && ahead.scan().text == "]")
}

package smvtest

import "fmt"

type spec struct {
	kind    string
	formula *formula
	onSteps bool
}

// formula is a temporal formula in a few core operators. Its text may use others.
type formula struct {
	text        string
	operator    operator
	atom        expr
	left, right *formula
}

type operator uint8

const (
	isAtom operator = iota
	isNot
	isAnd
	isX
	isU
	isY
	isS
	isEX
	isEU
	isEG
)

func atom(e expr) *formula { return &formula{text: e.text, atom: e} }

func apply(o operator, left, right *formula) *formula {
	return &formula{operator: o, left: left, right: right}
}

var always = atom(constant(boolean, 1))

func not(f *formula) *formula { return apply(isNot, f, nil) }

func and(a, b *formula) *formula { return apply(isAnd, a, b) }

func or(a, b *formula) *formula { return not(and(not(a), not(b))) }

// spelt returns f with the text that the source has for it.
func spelt(f *formula, format string, args ...any) *formula {
	return &formula{text: "(" + fmt.Sprintf(format, args...) + ")", operator: isAnd, left: f, right: always}
}

// window is p U[from,to] q, where shift moves by a step and p must hold from the start.
func window(shift operator, from, to int, p, q *formula) *formula {
	f := q
	for i := to; i > 0; i-- {
		if f = and(p, apply(shift, f, nil)); i > from {
			f = or(q, f)
		}
	}
	return f
}

func (g *generator) specify() {
	state := reach{variables: len(g.states)}
	add := func(kind string, f *formula, onSteps bool) {
		g.specs = append(g.specs, spec{kind, f, onSteps})
		g.write(0, "%s %s", kind, f.text)
	}
	for range 2 {
		add("CTLSPEC", g.ctl(state, 1+g.IntN(3)), false)
	}
	for len(g.specs) < 5 {
		const mostBits = 6
		if f := g.ltl(pick(g, state, state, g.everything()), 1+g.IntN(3)); len(newTableau(f).cells) <= mostBits {
			add("LTLSPEC", f, false)
		}
	}
	add("INVARSPEC", atom(g.expr(boolean, state, 4)), false)
	// The conjunct with next() makes this speak of steps, whatever the rest turns out to read.
	v := pick(g, g.states...)
	same := binary(g.read(v, true), "=", g.read(v, false), func(a, b int) int { return truth(a == b) })
	add("INVARSPEC", atom(binary(same, "|", g.expr(boolean, g.everything(), 3), func(a, b int) int { return a | b })), true)
}

func (g *generator) connect(a, b *formula) *formula {
	iff := or(and(a, b), and(not(a), not(b)))
	switch g.IntN(7) {
	case 0:
		return spelt(not(a), "!%s", a.text)
	case 1:
		return spelt(and(a, b), "%s & %s", a.text, b.text)
	case 2:
		return spelt(or(a, b), "%s | %s", a.text, b.text)
	case 3:
		return spelt(iff, "%s %s %s", a.text, pick(g, "<->", "xnor"), b.text)
	case 4:
		return spelt(not(iff), "%s xor %s", a.text, b.text)
	}
	return spelt(or(not(a), b), "%s -> %s", a.text, b.text)
}

func (g *generator) ltl(r reach, depth int) *formula {
	if depth <= 0 {
		return atom(g.expr(boolean, r, g.IntN(2)))
	}
	a, b := g.ltl(r, depth-1), g.ltl(r, g.IntN(depth))
	shift, until, names := isX, isU, "XFGUV"
	if g.oneIn(4) {
		shift, until, names = isY, isS, "YOHST"
	}
	from := g.IntN(3)
	to := from + g.IntN(3)
	switch g.IntN(14) {
	case 0:
		return spelt(apply(shift, a, nil), "%c %s", names[0], a.text)
	case 1, 2:
		return spelt(apply(until, always, a), "%c %s", names[1], a.text)
	case 3, 4, 5:
		return spelt(not(apply(until, always, not(a))), "%c %s", names[2], a.text)
	case 6:
		return spelt(apply(until, a, b), "%s %c %s", a.text, names[3], b.text)
	case 7:
		return spelt(not(apply(until, not(a), not(b))), "%s %c %s", a.text, names[4], b.text)
	case 8:
		return spelt(window(shift, from, to, always, a), "%c [%d,%d] %s", names[1], from, to, a.text)
	case 9:
		return spelt(not(window(shift, from, to, always, not(a))), "%c [%d,%d] %s", names[2], from, to, a.text)
	case 10:
		if g.oneIn(2) {
			return spelt(window(shift, from, to, a, b), "%s %c [%d,%d] %s", a.text, names[3], from, to, b.text)
		}
		return spelt(not(apply(isY, not(a), nil)), "Z %s", a.text)
	}
	return g.connect(a, b)
}

func (g *generator) ctl(r reach, depth int) *formula {
	if depth <= 0 && g.oneIn(8) {
		return atom(constant(boolean, g.IntN(2)))
	}
	if depth <= 0 {
		return atom(g.expr(boolean, r, g.IntN(2)))
	}
	a, b := g.ctl(r, depth-1), g.ctl(r, g.IntN(depth))
	from := g.IntN(3)
	to := from + g.IntN(3)
	switch g.IntN(15) {
	case 0:
		return spelt(apply(isEX, a, nil), "EX %s", a.text)
	case 1:
		return spelt(not(apply(isEX, not(a), nil)), "AX %s", a.text)
	case 2:
		return spelt(apply(isEU, always, a), "EF %s", a.text)
	case 3, 4, 5:
		return spelt(not(apply(isEU, always, not(a))), "AG %s", a.text)
	case 6:
		return spelt(apply(isEG, a, nil), "EG %s", a.text)
	case 7, 8:
		return spelt(not(apply(isEG, not(a), nil)), "AF %s", a.text)
	case 9:
		return spelt(apply(isEU, a, b), "E [%s U %s]", a.text, b.text)
	case 10:
		fails := or(apply(isEU, not(b), and(not(a), not(b))), apply(isEG, not(b), nil))
		return spelt(not(fails), "A [%s U %s]", a.text, b.text)
	case 11:
		if g.oneIn(2) {
			return spelt(window(isEX, from, to, always, a), "EBF %d..%d %s", from, to, a.text)
		}
		return spelt(not(window(isEX, from, to, always, not(a))), "ABG %d..%d %s", from, to, a.text)
	}
	return g.connect(a, b)
}

package smvtest

import (
	"fmt"
	"slices"
)

// expr is the text of an expression, and its meaning.
type expr struct {
	text  string
	value func(*step) int
}

func (e expr) holds(s *step) bool { return e.value(s) == 1 }

// reach says what an expression may read: so many of the first state variables, now
// and in the next state.
type reach struct {
	variables, next int
	inputs          bool
}

func constant(s sort, n int) expr {
	text := s.spell(n)
	if n < 0 {
		text = "(" + text + ")"
	}
	return expr{text, func(*step) int { return n }}
}

func running(process int) expr {
	text := scope + "running"
	if process > 0 {
		text = fmt.Sprintf("%sp%d.running", scope, process)
	}
	return expr{text, func(s *step) int { return truth(s.process == process) }}
}

func unary(format string, a expr, f func(int) int) expr {
	return expr{fmt.Sprintf(format, a.text), func(s *step) int { return f(a.value(s)) }}
}

func binary(a expr, operator string, b expr, f func(a, b int) int) expr {
	return pair("(%s "+operator+" %s)", a, b, f)
}

func pair(format string, a, b expr, f func(a, b int) int) expr {
	return expr{fmt.Sprintf(format, a.text, b.text), func(s *step) int { return f(a.value(s), b.value(s)) }}
}

func (g *generator) ite(cond, then, otherwise expr) expr {
	return expr{g.spellIte(cond.text, then.text, otherwise.text), func(s *step) int {
		if cond.holds(s) {
			return then.value(s)
		}
		return otherwise.value(s)
	}}
}

func (g *generator) spellIte(cond, then, otherwise string) string {
	format := pick(g, "(%s ? %s : %s)", "case %s : %s; TRUE : %s; esac", "case !%[1]s : %[3]s; %[1]s : %[2]s; esac")
	return fmt.Sprintf(format, cond, then, otherwise)
}

func (g *generator) read(v *variable, next bool) expr {
	if next {
		return expr{"next(" + scope + v.name + ")", func(s *step) int { return s.next[v.place] }}
	}
	return expr{scope + v.name, func(s *step) int { return s.now[v.place] }}
}

func (g *generator) leaf(s sort, r reach) expr {
	var leaves []expr
	for _, v := range g.states[:r.variables] {
		if v.sort == s {
			leaves = append(leaves, g.read(v, false), g.read(v, v.place < r.next))
		}
	}
	for _, d := range g.defines {
		if d.sort == s && d.variables <= r.next && g.oneIn(2) {
			leaves = append(leaves, expr{"next(" + d.text + ")", func(s *step) int { return d.value(&step{now: s.next}) }})
		} else if d.sort == s && d.variables <= r.variables {
			leaves = append(leaves, d.expr)
		}
	}
	if r.inputs && len(g.inputs) > 0 && g.inputs[0].sort == s {
		leaves = append(leaves, expr{scope + "i", func(s *step) int { return s.inputs[0] }})
	}
	if r.inputs && s == boolean && g.processes > 1 && g.oneIn(3) {
		leaves = append(leaves, running(g.anywhere()))
	}
	switch {
	case s == boolean && r.variables > 0 && (len(leaves) == 0 || g.oneIn(2)):
		v := g.states[g.IntN(r.variables)]
		return g.compare(v.sort, g.read(v, v.place < r.next && g.oneIn(3)), constant(v.sort, pick(g, v.values...)))
	case len(leaves) > 0 && (s == boolean || !g.oneIn(4)):
		return pick(g, leaves...)
	case s == mixed:
		return g.ite(g.leaf(boolean, r), g.leaf(integer, r), g.leaf(symbolic, r))
	}
	return constant(s, pick(g, s.values()...))
}

func (g *generator) expr(s sort, r reach, depth int) expr {
	if depth <= 0 || g.oneIn(6) {
		return g.leaf(s, r)
	}
	depth--
	for _, elements := range g.arrays {
		if elements[0].sort == s && elements[1].place < r.variables && g.oneIn(4) {
			return g.element(elements, g.expr(integer, r, depth))
		}
	}
	switch {
	case g.oneIn(5) || s == symbolic:
		return g.ite(g.expr(boolean, r, depth), g.expr(s, r, depth), g.expr(s, r, depth))
	case s == mixed:
		return g.ite(g.expr(boolean, r, depth), g.expr(pick(g, integer, symbolic), r, depth), g.expr(s, r, depth))
	case s == boolean:
		return g.predicate(r, depth)
	case g.oneIn(3) && s == integer:
		return g.conversion(r, depth)
	case g.oneIn(2) && s != integer:
		return g.bitOperation(s, r, depth)
	}
	return g.arithmetic(s, g.expr(s, r, depth), g.expr(s, r, depth))
}

func (g *generator) element(elements []*variable, index expr) expr {
	name := elements[0].name[:len(elements[0].name)-len("[1]")]
	return expr{fmt.Sprintf("%s%s[max(1, min(2, %s))]", scope, name, index.text), func(s *step) int {
		return s.now[elements[max(1, min(2, index.value(s)))-1].place]
	}}
}

var connectives = []struct {
	text  string
	apply func(a, b int) int
}{
	{"&", func(a, b int) int { return a & b }},
	{"|", func(a, b int) int { return a | b }},
	{"->", func(a, b int) int { return ^a | b }},
	{"xor", func(a, b int) int { return a ^ b }},
	{"xnor", func(a, b int) int { return ^a ^ b }},
	{"<->", func(a, b int) int { return ^a ^ b }},
}

func (g *generator) predicate(r reach, depth int) expr {
	s := pick(g, g.states...).sort
	if s == boolean {
		s = pick(g, boolean, integer, mixed, pick(g, words...))
	}
	switch g.IntN(9) {
	case 0:
		return unary("(!%s)", g.expr(boolean, r, depth), func(a int) int { return 1 - a })
	case 1:
		return unary("bool(%s)", g.expr(pick(g, integer, word(1, false)), r, depth), func(a int) int { return truth(a != 0) })
	case 2:
		if s.width == 0 {
			return g.inclusion(s, r, depth)
		}
		fallthrough
	case 3, 4, 5:
		return g.compare(s, g.expr(s, r, depth), g.expr(s, r, depth))
	}
	c := pick(g, connectives...)
	return binary(g.expr(boolean, r, depth), c.text, g.expr(boolean, r, depth), func(a, b int) int { return c.apply(a, b) & 1 })
}

func (g *generator) compare(s sort, a, b expr) expr {
	operators := []string{"=", "!=", "<", "<=", ">", ">="}
	if s != integer && s.width == 0 {
		operators = operators[:2]
	}
	i := g.IntN(len(operators))
	return binary(a, operators[i], b, func(a, b int) int { return truth([...]bool{a == b, a != b, a < b, a <= b, a > b, a >= b}[i]) })
}

func (g *generator) inclusion(s sort, r reach, depth int) expr {
	left, right := single(g.expr(s, r, depth)), g.set(s, r, depth)
	if g.oneIn(3) {
		left = g.set(s, r, depth)
	}
	return subset(left, right)
}

func member(e expr, set *choice) expr { return subset(single(e), set) }

func subset(left, right *choice) expr {
	return expr{fmt.Sprintf("(%s in %s)", left.text, right.text), func(s *step) int {
		allowed := right.values(s)
		return truth(!slices.ContainsFunc(left.values(s), func(n int) bool { return !slices.Contains(allowed, n) }))
	}}
}

func (g *generator) arithmetic(s sort, a, b expr) expr {
	switch g.IntN(8) {
	case 0:
		return unary("(- %s)", a, func(a int) int { return s.wrap(-a) })
	case 1:
		return binary(a, "-", b, func(a, b int) int { return s.wrap(a - b) })
	case 2:
		return binary(a, "*", b, func(a, b int) int { return s.wrap(a * b) })
	case 3:
		return pair("min(%s, %s)", a, b, func(a, b int) int { return min(a, b) })
	case 4:
		return pair("max(%s, %s)", a, b, func(a, b int) int { return max(a, b) })
	case 5:
		return g.division(s, a, b)
	}
	return binary(a, "+", b, func(a, b int) int { return s.wrap(a + b) })
}

func (g *generator) division(s sort, a, b expr) expr {
	divisor := g.ite(binary(b, "=", constant(s, 0), func(a, b int) int { return truth(a == b) }), constant(s, 1), b)
	if g.oneIn(2) {
		divisor = constant(s, pick(g, slices.DeleteFunc(s.values(), func(n int) bool { return n == 0 })...))
	}
	if g.oneIn(2) {
		return binary(a, "/", divisor, func(a, b int) int { return s.wrap(a / b) })
	}
	return binary(a, "mod", divisor, func(a, b int) int { return a % b })
}

func (g *generator) conversion(r reach, depth int) expr {
	switch g.IntN(3) {
	case 0:
		return unary("abs(%s)", g.expr(integer, r, depth), func(a int) int { return max(a, -a) })
	case 1:
		return pair("count(%s, %s)", g.expr(boolean, r, depth), g.expr(boolean, r, depth), func(a, b int) int { return a + b })
	}
	return unary("toint(%s)", g.expr(pick(g, boolean, pick(g, words...)), r, depth), func(a int) int { return a })
}

func (g *generator) bitOperation(s sort, r reach, depth int) expr {
	a, other := g.expr(s, r, depth), pick(g, words...)
	switch g.IntN(7) {
	case 0:
		return unary("(!%s)", a, func(a int) int { return s.wrap(^a) })
	case 1:
		amount := unary(fmt.Sprintf("max(0, min(%d, %%s))", s.width), g.expr(integer, r, depth), func(n int) int { return max(0, min(s.width, n)) })
		if g.oneIn(2) {
			amount = g.expr(word(1, false), r, depth)
		}
		if g.oneIn(2) {
			return binary(a, "<<", amount, func(a, b int) int { return s.wrap(a << b) })
		}
		return binary(a, ">>", amount, func(a, b int) int { return a >> b })
	case 2:
		other.signed = s.signed
		return g.resize(s, other, g.expr(other, r, depth))
	case 3, 4:
		return g.fromBits(s, other, r, depth)
	}
	c := pick(g, connectives...)
	return binary(a, c.text, g.expr(s, r, depth), func(a, b int) int { return s.wrap(c.apply(a, b)) })
}

func (g *generator) resize(to, from sort, a expr) expr {
	if to.width >= from.width && g.oneIn(2) {
		return unary(fmt.Sprintf("extend(%%s, %d)", to.width-from.width), a, func(a int) int { return a })
	}
	return unary(fmt.Sprintf("resize(%%s, %d)", to.width), a, func(a int) int {
		if to.signed {
			return a&(1<<(to.width-1)-1) - truth(a < 0)<<(to.width-1)
		}
		return to.wrap(a)
	})
}

// fromBits selects a word from the concatenation of two others.
func (g *generator) fromBits(s, part sort, r reach, depth int) expr {
	top := unary("word1(%s)", g.expr(boolean, r, depth), func(a int) int { return a })
	joined := binary(top, "::", g.expr(part, r, depth), func(a, b int) int { return a<<part.width | b&(1<<part.width-1) })
	low := g.IntN(part.width + 2 - s.width)
	format := fmt.Sprintf("%%s[%d:%d]", low+s.width-1, low)
	if s.signed {
		format = "signed(" + format + ")"
	}
	return unary(format, joined, func(a int) int { return s.wrap(a >> low) })
}

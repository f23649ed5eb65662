package smvtest

import (
	"fmt"
	"slices"
)

// choice is the text of an expression that may be a set, and its members.
type choice struct {
	text   string
	values func(*step) []int
}

func single(e expr) *choice {
	return &choice{e.text, func(s *step) []int { return []int{e.value(s)} }}
}

func (g *generator) union(a, b *choice) *choice {
	return &choice{
		fmt.Sprintf(pick(g, "{%s, %s}", "(%s union %s)"), a.text, b.text),
		func(s *step) []int { return slices.Concat(a.values(s), b.values(s)) },
	}
}

func (g *generator) either(cond expr, then, otherwise *choice) *choice {
	return &choice{g.spellIte(cond.text, then.text, otherwise.text), func(s *step) []int {
		if cond.holds(s) {
			return then.values(s)
		}
		return otherwise.values(s)
	}}
}

func constants(s sort, values []int) *choice {
	text := s.spellSet(values)
	if low := slices.Min(values); s == integer && slices.Max(values)-low+1 == len(values) {
		text = fmt.Sprintf("(%d..%d)", low, low+len(values)-1)
	}
	return &choice{text, func(*step) []int { return values }}
}

// set returns any set of a sort.
func (g *generator) set(s sort, r reach, depth int) *choice {
	switch {
	case s == mixed:
		return g.union(g.set(integer, r, depth-1), g.set(symbolic, r, depth-1))
	case depth <= 0 || g.oneIn(3):
		return constants(s, g.some(s.values(), 1+g.IntN(3)))
	case g.oneIn(2):
		return g.union(single(g.expr(s, r, depth-1)), g.set(s, r, depth-1))
	}
	return g.either(g.expr(boolean, r, depth-1), g.set(s, r, depth-1), single(g.expr(s, r, depth-1)))
}

// choice returns a right side for v that stays within its type.
func (g *generator) choice(v *variable, r reach, depth int) *choice {
	switch kind := g.IntN(6); {
	case depth > 0 && kind < 2:
		return g.either(g.expr(boolean, r, 1), g.choice(v, r, depth-1), g.choice(v, r, depth-1))
	case depth > 0 && kind == 2 && v.sort.width == 0:
		return g.union(g.choice(v, r, depth-1), g.choice(v, r, depth-1))
	case kind == 3 && v.sort.width == 0:
		return constants(v.sort, g.some(v.values, 1+g.IntN(3)))
	case depth == 0 && kind < 3:
		return single(constant(v.sort, pick(g, v.values...)))
	}
	e := g.expr(v.sort, r, depth)
	if v.sort == boolean || v.sort.width > 0 {
		return single(e)
	}
	allowed := &choice{v.sort.spellSet(v.values), func(*step) []int { return v.values }}
	return single(g.ite(member(e, allowed), e, constant(v.sort, pick(g, v.values...))))
}

package blast

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/bitvec"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/limit"
)

// Within tests that a is b, or a member or a subset of it.
func (c *Encoder) Within(a, b *ir.Expr) aig.Lit {
	return c.overMembers(a, c.AndAll, func(part *ir.Expr) aig.Lit {
		if !part.Type.Set {
			return c.member(c.value(part), b)
		}
		set := ir.Union(*part.Const)
		if b.Const != nil {
			return aig.Const(ir.Union(*b.Const).Contains(ir.Value{Set: set}))
		}
		c.guard.Check(part.Span, int(min(set.Len(), limit.Variables+1)), limit.Variables, `members in a set on the left of "in"`)
		var tests []aig.Lit
		for v := range set.Members() {
			if a.Type.Kind == ir.Boolean {
				v.Kind = ir.Boolean
			}
			tests = append(tests, c.member(c.constant(v, a.Type), b))
		}
		return c.AndAll(tests...)
	})
}

func (c *Encoder) member(v value, set *ir.Expr) aig.Lit {
	return c.overMembers(set, c.OrAll, func(part *ir.Expr) aig.Lit {
		if part.Type.Set {
			return c.inSet(v, ir.Union(*part.Const))
		}
		return c.equal(part.Type, v, c.value(part))
	})
}

// overMembers joins the tests of the single values and the constant sets that make up a set.
func (c *Encoder) overMembers(set *ir.Expr, join func(...aig.Lit) aig.Lit, test func(*ir.Expr) aig.Lit) aig.Lit {
	c.Poll()
	memo := map[*ir.Expr]bitvec.Vector{}
	return c.fold(set, fold{
		memo: func(e *ir.Expr) map[*ir.Expr]bitvec.Vector {
			if !e.Type.Set {
				return nil
			}
			return memo
		},
		leaf:  func(e *ir.Expr) bitvec.Vector { return bitvec.Vector{test(e)} },
		union: joinWith(join),
	})[0]
}

func (c *common) inSet(v value, set *ir.Set) aig.Lit {
	d := v.data
	if d == nil {
		d = zeroOrOne(v.truth)
	}
	var asNumber []aig.Lit
	for _, interval := range set.Intervals {
		c.Poll()
		asNumber = append(asNumber, c.between(d, interval))
	}
	asSymbol := aig.False
	if d.layout != nil {
		own := ir.Value{Set: &ir.Set{Symbols: d.layout.domain.Symbols}}
		if asSymbol = aig.True; !set.Contains(own) {
			asSymbol = c.among(d.code, d.layout.codes(&ir.Set{Symbols: set.Symbols}))
		}
	}
	return c.Ite(d.isSymbol, asSymbol, c.OrAll(asNumber...))
}

package blast

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/bitvec"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/limit"
	"unroll/internal/front/smv/op"
)

func (c *Encoder) word(e *ir.Expr) bitvec.Vector {
	if e.Op == op.ToWord {
		return bitvec.Vector{c.Truth(e.Args[0])}
	}
	last := e.Args[len(e.Args)-1]
	a, b := c.value(e.Args[0]).data, c.value(last).data
	x, y, width := a.bits, b.bits, int(e.Type.Width)
	if e.Op == op.Multiply || e.Op == op.Divide || e.Op == op.Remainder {
		const gatesPerPair = 4 // at least, for each pair of bits; refusing now saves building them
		c.guard.Check(e.Span, int(min(gatesPerPair*unknownBits(x)*unknownBits(y), limit.Gates+1)), limit.Gates, "gates")
	}
	switch e.Op {
	case op.Not:
		return x.Not()
	case op.And, op.Or, op.Xor, op.Xnor, op.Iff, op.Implies:
		return c.bitwise(e)
	case op.Negate:
		return c.Negate(x)
	case op.Abs:
		return c.negateIf(sign(e.Type, x), x)
	case op.Add:
		return c.Add(x, y)
	case op.Subtract:
		return c.Subtract(x, y)
	case op.Multiply:
		return c.Multiply(x, y)
	case op.Divide, op.Remainder:
		return c.divideWords(e, x, y)
	case op.Min, op.Max:
		return c.Mux(c.less(e.Type, a, b).NotIf(e.Op == op.Max), x, y)
	case op.ShiftLeft:
		return c.ShiftLeft(x, c.amount(last, width))
	case op.ShiftRight:
		return c.ShiftRight(x, c.amount(last, width), sign(e.Type, x))
	case op.Concat:
		return slices.Concat(y, x)
	case op.Bits:
		return x[last.Const.Int:].Resize(width)
	case op.Extend, op.Resize:
		if e.Type.Kind == ir.Signed {
			return x.Pad(width, x.Top()).WithTop(x.Top())
		}
		return x.Resize(width)
	default: // op.ToSigned, op.ToUnsigned
		return x
	}
}

func unknownBits(v bitvec.Vector) (count int64) {
	for _, bit := range v {
		if !bit.IsConst() {
			count++
		}
	}
	return count
}

func (c *Encoder) bitwise(e *ir.Expr) bitvec.Vector {
	gate := c.Iff
	switch e.Op {
	case op.And:
		gate = c.And
	case op.Or:
		gate = c.Or
	case op.Xor:
		gate = c.Xor
	case op.Implies:
		gate = c.Implies
	}
	result := c.value(e.Args[0]).bits
	for _, arg := range e.Args[1:] {
		c.Poll()
		result = bitvec.Zip(result, c.value(arg).bits, gate)
	}
	return result
}

func sign(t ir.Type, x bitvec.Vector) aig.Lit {
	if t.Kind == ir.Signed {
		return x.Top()
	}
	return aig.False
}

func (c *common) negateIf(cond aig.Lit, x bitvec.Vector) bitvec.Vector {
	if cond == aig.False {
		return x
	}
	return c.Mux(cond, c.Negate(x), x)
}

func (c *common) divideWords(e *ir.Expr, x, y bitvec.Vector) bitvec.Vector {
	xSign, ySign := sign(e.Type, x), sign(e.Type, y)
	divisor := c.negateIf(ySign, y)
	for len(divisor) > 1 && divisor.Top() == aig.False {
		divisor = divisor[:len(divisor)-1]
	}
	quotient, remainder := c.Divide(c.negateIf(xSign, x), divisor)
	if e.Op == op.Remainder {
		return c.negateIf(xSign, remainder.Resize(len(x)))
	}
	return c.negateIf(c.Xor(xSign, ySign), quotient)
}

// amount returns how far a word of the given width is shifted.
func (c *Encoder) amount(e *ir.Expr, width int) bitvec.Vector {
	n := c.value(e).data
	if e.Type.IsWord() {
		return n.bits
	}
	return c.offset(n, 0, bitvec.Width(int64(width)))
}

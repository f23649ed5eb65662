package blast

import (
	"math"

	"unroll/internal/core/aig"
	"unroll/internal/core/bitvec"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/limit"
	"unroll/internal/front/smv/op"
)

func number(n int64) *data { return &data{Interval: ir.Interval{Low: n, High: n}} }

func zeroOrOne(truth aig.Lit) *data {
	return &data{bits: bitvec.Vector{truth}, Interval: ir.Interval{High: 1}}
}

func hull(numbers ...*data) ir.Interval {
	all := numbers[0].Interval
	for _, n := range numbers[1:] {
		all = ir.Interval{Low: min(all.Low, n.Low), High: max(all.High, n.High)}
	}
	return all
}

// ranged returns an integer with the given bounds, whose bits are still to be set.
func (c *common) ranged(low, high int64) (n *data, width int) {
	if low < -limit.Integer || high > limit.Integer {
		c.tooLarge()
	}
	return &data{Interval: ir.Interval{Low: low, High: high}}, bitvec.Width(high - low)
}

func (c *common) tooLarge() {
	c.guard.Add(c.at, "this integer can be too large: the limit is 2^60, but a word can be wider")
	c.guard.EndPass()
}

// offset returns n - base modulo 2 to the width.
func (c *common) offset(n *data, base int64, width int) bitvec.Vector {
	if n.Low == base {
		return n.bits.Resize(width)
	}
	return c.Add(n.bits.Resize(width), bitvec.Const(n.Low-base, width))
}

// aligned returns two integers less one base, in one width.
func (c *common) aligned(a, b *data) (x, y bitvec.Vector) {
	all := hull(a, b)
	width := bitvec.Width(all.High - all.Low)
	return c.offset(a, all.Low, width), c.offset(b, all.Low, width)
}

func (c *common) sameNumber(a, b *data) aig.Lit {
	if a.High < b.Low || b.High < a.Low {
		return aig.False
	}
	return c.Equal(c.aligned(a, b))
}

func (c *common) lessNumber(a, b *data) aig.Lit {
	if a.High < b.Low || b.High <= a.Low {
		return aig.Const(a.High < b.Low)
	}
	return c.Less(c.aligned(a, b))
}

func (c *common) between(n *data, bounds ir.Interval) aig.Lit {
	if bounds.Low == bounds.High {
		return c.sameNumber(n, number(bounds.Low))
	}
	return c.And(c.lessNumber(n, number(bounds.Low)).Not(), c.lessNumber(number(bounds.High), n).Not())
}

func (c *Encoder) integer(e *ir.Expr) *data {
	a, b := c.value(e.Args[0]).data, c.value(e.Args[len(e.Args)-1]).data
	switch e.Op {
	case op.Negate:
		return c.subtract(number(0), a)
	case op.Abs:
		return c.magnitude(a)
	case op.Add:
		return c.add(a, b)
	case op.Subtract:
		return c.subtract(a, b)
	case op.Multiply:
		return c.multiply(a, b)
	case op.Divide, op.Remainder:
		return c.divide(a, b, e.Op == op.Remainder)
	case op.Min:
		return c.either(c.lessNumber(a, b), a, b, min(a.Low, b.Low), min(a.High, b.High))
	case op.Max:
		return c.either(c.lessNumber(a, b), b, a, max(a.Low, b.Low), max(a.High, b.High))
	case op.Count:
		return c.count(c.truths(e.Args))
	default:
		return c.toInt(e.Args[0])
	}
}

func (c *Encoder) toInt(e *ir.Expr) *data {
	v := c.value(e)
	switch e.Type.Kind {
	case ir.Boolean:
		return zeroOrOne(v.truth)
	case ir.Integer:
		return v.data
	}
	bits, signed := v.bits, e.Type.Kind == ir.Signed
	for len(bits) > 1 && (signed && bits.Top() == bits[len(bits)-2] || !signed && bits.Top() == aig.False) {
		bits = bits[:len(bits)-1]
	}
	if len(bits) >= bitvec.Width(limit.Integer) {
		c.tooLarge()
	}
	var low int64
	if signed {
		low, bits = -1<<(len(bits)-1), bits.WithTop(bits.Top().Not())
	}
	return &data{bits: bits, Interval: ir.Interval{Low: low, High: low + 1<<len(bits) - 1}}
}

func (c *common) add(a, b *data) *data {
	sum, width := c.ranged(a.Low+b.Low, a.High+b.High)
	sum.bits = c.Add(a.bits.Resize(width), b.bits.Resize(width))
	return sum
}

func (c *common) subtract(a, b *data) *data {
	difference, width := c.ranged(a.Low-b.High, a.High-b.Low)
	difference.bits = c.Subtract(c.offset(a, difference.Low+b.Low, width), b.bits.Resize(width))
	return difference
}

func (c *common) count(truths []aig.Lit) *data {
	if len(truths) == 1 {
		return zeroOrOne(truths[0])
	}
	c.Poll()
	return c.add(c.count(truths[:len(truths)/2]), c.count(truths[len(truths)/2:]))
}

func (c *common) multiply(a, b *data) *data {
	if float64(max(-a.Low, a.High))*float64(max(-b.Low, b.High)) > math.MaxInt64/2 {
		c.tooLarge()
	}
	corners := hull(number(a.Low*b.Low), number(a.Low*b.High), number(a.High*b.Low), number(a.High*b.High))
	product, width := c.ranged(corners.Low, corners.High)
	product.bits = c.Subtract(c.Multiply(c.offset(a, 0, width), c.offset(b, 0, width)), bitvec.Const(product.Low, width))
	return product
}

// either returns one of two integers, which is known to lie between low and high.
func (c *common) either(cond aig.Lit, then, otherwise *data, low, high int64) *data {
	n, width := c.ranged(low, high)
	n.bits = c.Mux(cond, c.offset(then, low, width), c.offset(otherwise, low, width))
	return n
}

func (c *common) magnitude(n *data) *data {
	if n.Low >= 0 {
		return n
	}
	return c.either(c.lessNumber(n, number(0)), c.subtract(number(0), n), n, max(0, -n.High), max(-n.Low, n.High))
}

// divide rounds towards zero, so that the remainder has the sign of a.
func (c *common) divide(a, b *data, wantRemainder bool) *data {
	x, y := c.magnitude(a), c.magnitude(b)
	if y.High == 0 {
		return number(0)
	}
	quotient, remainder := c.Divide(c.offset(x, 0, bitvec.Width(x.High)), c.offset(y, 0, bitvec.Width(y.High)))
	result, negative := &data{bits: remainder}, c.lessNumber(a, number(0))
	if result.High = min(x.High, y.High-1); !wantRemainder {
		result.bits, result.High = quotient, x.High/max(1, y.Low)
		negative = c.Xor(negative, c.lessNumber(b, number(0)))
	}
	result.bits = result.bits.Resize(bitvec.Width(result.High))
	if negative == aig.False {
		return result
	}
	return c.either(negative, c.subtract(number(0), result), result, -result.High, result.High)
}

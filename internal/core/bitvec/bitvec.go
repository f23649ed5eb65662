// Package bitvec builds the circuits of binary arithmetic.
package bitvec

import (
	"math/big"
	"math/bits"
	"slices"

	"unroll/internal/core/aig"
)

// Vector is a binary number, least significant bit first. It is never modified.
type Vector []aig.Lit

// Builder adds gates to a graph. The two operands of a method have one width, and so
// has the result, unless the method says otherwise.
type Builder struct {
	*aig.Graph
	// Poll is called often during work that is more than linear in the width.
	Poll func()
}

// Width returns the number of bits that the values from 0 to most need.
func Width(most int64) int { return bits.Len64(uint64(most)) }

// Const returns n modulo 2 to the width.
func Const(n int64, width int) Vector {
	v := make(Vector, width)
	for i := range v {
		v[i] = aig.Const(n>>min(i, 63)&1 == 1)
	}
	return v
}

// BigConst is Const for a number of any size.
func BigConst(n *big.Int, width int) Vector {
	if n.Sign() < 0 {
		return BigConst(new(big.Int).Not(n), width).Not()
	}
	v := make(Vector, width)
	for i := range v {
		v[i] = aig.Const(n.Bit(i) == 1)
	}
	return v
}

// Top returns the most significant bit.
func (v Vector) Top() aig.Lit { return v[len(v)-1] }

// Not inverts every bit.
func (v Vector) Not() Vector {
	inverse := make(Vector, len(v))
	for i, bit := range v {
		inverse[i] = bit.Not()
	}
	return inverse
}

// Resize cuts v to a width, or pads it with zeros.
func (v Vector) Resize(width int) Vector { return v.Pad(width, aig.False) }

// Pad cuts v to a width, or pads it with fill.
func (v Vector) Pad(width int, fill aig.Lit) Vector {
	if width <= len(v) {
		return v[:width:width]
	}
	return slices.Concat(v, slices.Repeat(Vector{fill}, width-len(v)))
}

// WithTop returns v with another most significant bit.
func (v Vector) WithTop(top aig.Lit) Vector { return v[:len(v)-1].Pad(len(v), top) }

// Zip combines x and y bit by bit.
func Zip(x, y Vector, gate func(a, b aig.Lit) aig.Lit) Vector {
	v := make(Vector, len(x))
	for i := range v {
		v[i] = gate(x[i], y[i])
	}
	return v
}

// Mux returns then where cond holds and otherwise elsewhere.
func (b Builder) Mux(cond aig.Lit, then, otherwise Vector) Vector {
	return Zip(then, otherwise, func(x, y aig.Lit) aig.Lit { return b.Ite(cond, x, y) })
}

// Select returns the element at an index. An index past the end gives one of the elements.
func (b Builder) Select(index Vector, elements []Vector) Vector {
	if len(elements) == 1 {
		return elements[0]
	}
	b.Poll()
	top := Width(int64(len(elements)-1)) - 1
	return b.Mux(index[top], b.Select(index, elements[1<<top:]), b.Select(index, elements[:1<<top]))
}

// Equal compares two vectors.
func (b Builder) Equal(x, y Vector) aig.Lit { return b.AndAll(Zip(x, y, b.Iff)...) }

// Less compares two unsigned numbers.
func (b Builder) Less(x, y Vector) aig.Lit {
	less := aig.False
	for i := range x {
		less = b.Or(b.And(x[i].Not(), y[i]), b.And(b.Implies(x[i], y[i]), less))
	}
	return less
}

// Between reports whether low <= x <= high, for bounds that x is wide enough to hold.
func (b Builder) Between(x Vector, low, high int64) aig.Lit {
	if low == high {
		return b.Equal(x, Const(low, len(x)))
	}
	return b.And(b.Less(x, Const(low, len(x))).Not(), b.Less(Const(high, len(x)), x).Not())
}

// Clamp maps the values of x onto those from 0 to most, which x is just wide enough to hold.
// It changes only the top bit, and no value that is already in range.
func (b Builder) Clamp(x Vector, most int64) Vector {
	if len(x) == 0 {
		return x
	}
	rest := x[:len(x)-1]
	return x.WithTop(b.And(x.Top(), b.Less(Const(most, len(rest)), rest).Not()))
}

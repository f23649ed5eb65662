package bitvec

import (
	"slices"

	"unroll/internal/core/aig"
)

// Add returns x + y.
func (b Builder) Add(x, y Vector) Vector {
	sum, _ := b.add(x, y, aig.False)
	return sum
}

// Subtract returns x - y.
func (b Builder) Subtract(x, y Vector) Vector {
	difference, _ := b.add(x, y.Not(), aig.True)
	return difference
}

// Negate returns -x.
func (b Builder) Negate(x Vector) Vector { return b.Subtract(Const(0, len(x)), x) }

func (b Builder) add(x, y Vector, carry aig.Lit) (Vector, aig.Lit) {
	sum := make(Vector, len(x))
	for i := range sum {
		odd := b.Xor(x[i], y[i])
		sum[i] = b.Xor(odd, carry)
		if y[i] == aig.True {
			carry = b.Or(x[i], carry)
		} else {
			carry = b.Or(b.And(x[i], y[i]), b.And(odd, carry))
		}
	}
	return sum, carry
}

// Multiply returns x * y.
func (b Builder) Multiply(x, y Vector) Vector {
	if zeros(x) > zeros(y) {
		x, y = y, x
	}
	product := Const(0, len(x))
	for i, bit := range y {
		if bit != aig.False {
			b.Poll()
			row := b.Mux(bit, x[:len(x)-i], Const(0, len(x)-i))
			copy(product[i:], b.Add(product[i:], row))
		}
	}
	return product
}

func zeros(v Vector) (count int) {
	for _, bit := range v {
		if bit == aig.False {
			count++
		}
	}
	return count
}

// Divide divides unsigned numbers of any two widths. The quotient has the width of x,
// and the remainder that of y. Both mean nothing where y is zero.
func (b Builder) Divide(x, y Vector) (quotient, remainder Vector) {
	quotient, remainder = make(Vector, len(x)), Const(0, len(y))
	divisor := y.Resize(len(y) + 1).Not()
	for i, bit := range slices.Backward(x) {
		b.Poll()
		partial := slices.Concat(Vector{bit}, remainder)
		reduced, fits := b.add(partial, divisor, aig.True)
		quotient[i], remainder = fits, b.Mux(fits, reduced[:len(y)], partial[:len(y)])
	}
	return quotient, remainder
}

// ShiftLeft shifts x by an amount of any width.
func (b Builder) ShiftLeft(x, amount Vector) Vector {
	return reversed(b.ShiftRight(reversed(x), amount, aig.False))
}

// ShiftRight shifts x by an amount of any width, and fills it from the top.
func (b Builder) ShiftRight(x, amount Vector, fill aig.Lit) Vector {
	stages := min(len(amount), Width(int64(len(x))))
	for i, bit := range amount[:stages] {
		b.Poll()
		x = b.Mux(bit, x[1<<i:].Pad(len(x), fill), x)
	}
	return b.Mux(b.OrAll(amount[stages:]...), Vector{}.Pad(len(x), fill), x)
}

func reversed(v Vector) Vector {
	v = slices.Clone(v)
	slices.Reverse(v)
	return v
}

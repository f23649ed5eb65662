package btor2

// This file gives each operator its meaning on numbers. It shares nothing with the circuits.

import (
	"math/big"
	"strings"
)

var one = big.NewInt(1)

func power(bits int) *big.Int { return new(big.Int).Lsh(one, uint(bits)) }

// wrap returns n modulo 2 to the bits.
func wrap(n *big.Int, bits int) *big.Int {
	if n.Sign() >= 0 && n.BitLen() <= bits {
		return n
	}
	mask := power(bits)
	return mask.And(n, mask.Sub(mask, one))
}

func field(n *big.Int, low, bits int) *big.Int { return wrap(new(big.Int).Rsh(n, uint(low)), bits) }

func asSigned(n *big.Int, bits int) *big.Int {
	if n.Bit(bits-1) == 0 {
		return n
	}
	return new(big.Int).Sub(n, power(bits))
}

// evaluate fills in the values of nodes, which are in order, from those of the inputs and states.
func evaluate(values []*big.Int, nodes []*node) {
	var args [3]*big.Int
	for _, n := range nodes {
		for i, arg := range n.args {
			args[i] = values[arg.place]
		}
		if n.constant != nil {
			values[n.place] = wrap(n.constant, n.sort.bits)
		} else if n.args != nil {
			values[n.place] = wrap(meaning(n, args[0], args[1], args[2]), n.sort.bits)
		}
	}
}

// meaning need be right only modulo the node's width.
func meaning(n *node, x, y, z *big.Int) *big.Int {
	result, bits := new(big.Int), n.args[0].sort.bits
	switch n.operator {
	case "uext":
		return x
	case "sext":
		return asSigned(x, bits)
	case "slice":
		return result.Rsh(x, uint(n.low))
	case "concat":
		return result.Or(result.Lsh(x, uint(n.args[1].sort.bits)), y)
	case "ite":
		if x.Sign() != 0 {
			return y
		}
		return z
	case "read":
		return result.Rsh(x, uint(int(y.Int64())*n.sort.bits))
	case "write":
		low := int(y.Int64()) * n.sort.element.bits
		result.Sub(z, field(x, low, n.sort.element.bits))
		return result.Add(x, result.Lsh(result, uint(low)))
	case "not":
		return result.Not(x)
	case "neg":
		return result.Neg(x)
	case "inc":
		return result.Add(x, one)
	case "dec":
		return result.Sub(x, one)
	}
	if signatures[n.operator] == binary {
		return calculate(n.operator, x, y, bits)
	}
	if holds(n.operator, x, y, bits) {
		return one
	}
	return result
}

func calculate(operator string, x, y *big.Int, bits int) *big.Int {
	result, width := new(big.Int), big.NewInt(int64(bits))
	switch operator {
	case "and":
		return result.And(x, y)
	case "nand":
		return result.Not(result.And(x, y))
	case "or":
		return result.Or(x, y)
	case "nor":
		return result.Not(result.Or(x, y))
	case "xor":
		return result.Xor(x, y)
	case "xnor":
		return result.Not(result.Xor(x, y))
	case "add":
		return result.Add(x, y)
	case "sub":
		return result.Sub(x, y)
	case "mul":
		return result.Mul(x, y)
	case "rol", "ror":
		if operator == "rol" {
			y = new(big.Int).Neg(y)
		}
		twice := result.Or(result.Lsh(x, uint(bits)), x)
		return twice.Rsh(twice, uint(new(big.Int).Mod(y, width).Uint64()))
	case "sll", "srl", "sra":
		if y.Cmp(width) > 0 {
			y = width
		}
		if operator == "sll" {
			return result.Lsh(x, uint(y.Uint64()))
		}
		if operator == "sra" {
			x = asSigned(x, bits)
		}
		return result.Rsh(x, uint(y.Uint64()))
	}
	if operator[0] == 's' {
		x, y = asSigned(x, bits), asSigned(y, bits)
	}
	return divided(operator[1:], x, y)
}

func divided(operator string, x, y *big.Int) *big.Int {
	switch result := new(big.Int); {
	case y.Sign() == 0 && operator != "div":
		return x
	case y.Sign() == 0 && x.Sign() < 0:
		return one
	case y.Sign() == 0:
		return result.Neg(one)
	case operator == "div":
		return result.Quo(x, y)
	case result.Rem(x, y).Sign() == -y.Sign() && operator == "mod":
		return result.Add(result, y)
	default:
		return result
	}
}

func holds(operator string, x, y *big.Int, bits int) bool {
	switch operator {
	case "redand":
		return strings.Count(x.Text(2), "1") == bits
	case "redor":
		return x.Sign() != 0
	case "redxor":
		return strings.Count(x.Text(2), "1")%2 == 1
	case "implies":
		return x.Cmp(y) <= 0
	case "iff", "eq", "neq":
		return (x.Cmp(y) == 0) == (operator != "neq")
	}
	fits := func(n *big.Int) bool { return wrap(n, bits).Cmp(n) == 0 }
	if operator[0] == 's' {
		x, y = asSigned(x, bits), asSigned(y, bits)
		fits = func(n *big.Int) bool { return asSigned(wrap(n, bits), bits).Cmp(n) == 0 }
	}
	switch relation := operator[1:]; relation {
	case "lt":
		return x.Cmp(y) < 0
	case "lte":
		return x.Cmp(y) <= 0
	case "gt":
		return x.Cmp(y) > 0
	case "gte":
		return x.Cmp(y) >= 0
	case "divo":
		return y.Sign() != 0 && !fits(new(big.Int).Quo(x, y))
	default:
		return !fits(calculate(strings.TrimSuffix(relation, "o"), x, y, bits))
	}
}

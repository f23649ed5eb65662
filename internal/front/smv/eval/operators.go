package eval

import (
	"cmp"
	"math/big"

	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/limit"
	"unroll/internal/front/smv/op"
)

// Apply returns the value of e's operator on the values of its operands. An undefined
// operand makes the result undefined, unless the other operands settle it.
func Apply(e *ir.Expr, args []ir.Value) ir.Value {
	switch {
	case e.Op == op.Case:
		return firstCase(args)
	case e.Op == op.Select:
		return element(args[0], args[1].Int, args[2:])
	case e.Type.Kind == ir.Boolean && e.Op == op.And:
		return connective(false, args...)
	case e.Type.Kind == ir.Boolean && e.Op == op.Or:
		return connective(true, args...)
	case e.Type.Kind == ir.Boolean && e.Op == op.Implies:
		return connective(true, negation(args[0]), args[1])
	}
	for i := range args {
		if !args[i].Defined() {
			return ir.Value{}
		}
	}
	switch {
	case e.Op == op.Alias:
		return args[0]
	case e.Op == op.Union:
		return ir.Value{Kind: e.Type.Kind, Set: ir.Union(args...)}
	case e.Type.IsWord():
		return word(e, args)
	case e.Type.Kind == ir.Boolean:
		return ir.Bool(predicate(e.Op, args[0], args[len(args)-1]))
	default:
		return integer(e.Op, args)
	}
}

func firstCase(args []ir.Value) ir.Value {
	for i := 0; i < len(args) && args[i].Defined(); i += 2 {
		if args[i].Is(true) {
			return args[i+1]
		}
	}
	return ir.Value{}
}

func element(index ir.Value, lowest int64, elements []ir.Value) ir.Value {
	if i := index.Int - lowest; index.Defined() && i >= 0 && i < int64(len(elements)) {
		return elements[i]
	}
	return ir.Value{}
}

// connective is the conjunction or disjunction that one operand with the value decisive settles.
func connective(decisive bool, args ...ir.Value) ir.Value {
	result := ir.Bool(!decisive)
	for i := range args {
		if args[i].Is(decisive) {
			return args[i]
		}
		if !args[i].Defined() {
			result = ir.Value{}
		}
	}
	return result
}

func negation(v ir.Value) ir.Value {
	v.Int = 1 - v.Int
	return v
}

func predicate(operator op.Op, a, b ir.Value) bool {
	switch operator {
	case op.Not:
		return a.Is(false)
	case op.Equal, op.Iff, op.Xnor:
		return a.Equal(b)
	case op.NotEqual, op.Xor:
		return !a.Equal(b)
	case op.Less:
		return compare(a, b) < 0
	case op.AtMost:
		return compare(a, b) <= 0
	case op.Greater:
		return compare(a, b) > 0
	case op.AtLeast:
		return compare(a, b) >= 0
	case op.In:
		return within(a, b)
	default: // op.ToBool
		return a.Int != 0 || a.Word != nil && a.Word.Sign() != 0
	}
}

// within reports whether a is b, or a member or a subset of it.
func within(a, b ir.Value) bool {
	switch {
	case b.Set != nil:
		return b.Set.Contains(a)
	case a.Set != nil:
		return ir.Union(b).Contains(a)
	}
	return a.Equal(b)
}

func compare(a, b ir.Value) int {
	if a.Word != nil {
		return a.Word.Cmp(b.Word)
	}
	return cmp.Compare(a.Int, b.Int)
}

func integer(operator op.Op, args []ir.Value) ir.Value {
	a, b := args[0].Int, args[len(args)-1].Int
	var n int64
	switch operator {
	case op.Negate:
		n = -a
	case op.Abs:
		n = max(a, -a)
	case op.Subtract:
		n = a - b
	case op.Min:
		n = min(a, b)
	case op.Max:
		n = max(a, b)
	case op.Multiply:
		if n = a * b; a != 0 && n/a != b {
			return ir.Value{}
		}
	case op.Divide, op.Remainder:
		if b == 0 {
			return ir.Value{}
		}
		if n = a / b; operator == op.Remainder {
			n = a % b
		}
	default: // op.Add, op.Count, op.ToInt
		for _, arg := range args {
			n += arg.Int
		}
		if w := args[0].Word; w != nil {
			if n = w.Int64(); !w.IsInt64() {
				return ir.Value{}
			}
		}
	}
	if n > limit.Integer || n < -limit.Integer {
		return ir.Value{}
	}
	return ir.Int(n)
}

func word(e *ir.Expr, args []ir.Value) ir.Value {
	a, b := number(args[0]), number(args[len(args)-1])
	n := new(big.Int)
	switch e.Op {
	case op.Not, op.And, op.Or, op.Xor, op.Xnor, op.Iff, op.Implies:
		n = bitwise(e.Op, args)
	case op.Negate, op.Abs, op.Add, op.Subtract, op.Multiply, op.Divide, op.Remainder, op.Min, op.Max:
		n = arithmetic(e.Op, a, b)
	case op.ShiftLeft, op.ShiftRight:
		if b.Sign() < 0 || b.Cmp(big.NewInt(int64(e.Type.Width))) > 0 {
			return ir.Value{}
		}
		if n.Rsh(a, uint(b.Int64())); e.Op == op.ShiftLeft {
			n.Lsh(a, uint(b.Int64()))
		}
	case op.Concat:
		low := ir.Type{Kind: ir.Unsigned, Width: e.Args[1].Type.Width}
		n.Add(n.Lsh(a, uint(low.Width)), ir.Word(low, b).Word)
	case op.Bits:
		n.Rsh(a, uint(args[2].Int))
	case op.Resize:
		if n.Set(a); e.Type.Kind == ir.Signed {
			n.SetBit(n, int(e.Type.Width)-1, a.Bit(int(max(e.Args[0].Type.Width, e.Type.Width))-1))
		}
	default: // the conversions, which keep the value or the bits
		n = a
	}
	if n == nil {
		return ir.Value{}
	}
	return ir.Word(e.Type, n)
}

func number(v ir.Value) *big.Int {
	if v.Word != nil {
		return v.Word
	}
	return big.NewInt(v.Int)
}

func bitwise(operator op.Op, args []ir.Value) *big.Int {
	n := new(big.Int).Set(args[0].Word)
	if operator == op.Not || operator == op.Implies || operator == op.Xnor || operator == op.Iff {
		n.Not(n)
	}
	for _, arg := range args[1:] {
		switch operator {
		case op.And:
			n.And(n, arg.Word)
		case op.Or, op.Implies:
			n.Or(n, arg.Word)
		default:
			n.Xor(n, arg.Word)
		}
	}
	return n
}

// arithmetic returns nil for a division by zero.
func arithmetic(operator op.Op, a, b *big.Int) *big.Int {
	n := new(big.Int)
	switch operator {
	case op.Negate:
		return n.Neg(a)
	case op.Abs:
		return n.Abs(a)
	case op.Add:
		return n.Add(a, b)
	case op.Subtract:
		return n.Sub(a, b)
	case op.Multiply:
		return n.Mul(a, b)
	case op.Min, op.Max:
		if (a.Cmp(b) < 0) == (operator == op.Min) {
			return a
		}
		return b
	}
	if b.Sign() == 0 {
		return nil
	}
	if operator == op.Divide {
		return n.Quo(a, b)
	}
	return n.Rem(a, b)
}

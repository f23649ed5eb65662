package eval

import (
	"math/big"
	"testing"

	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/limit"
	"unroll/internal/front/smv/op"
)

func apply(operator op.Op, t ir.Type, args ...ir.Value) ir.Value {
	return Apply(&ir.Expr{Op: operator, Type: t}, args)
}

var boolean = ir.Type{Kind: ir.Boolean}

func TestWordsAgreeWithGo(t *testing.T) {
	wordsAgreeWith[uint8](t, ir.Type{Kind: ir.Unsigned, Width: 8})
	wordsAgreeWith[int8](t, ir.Type{Kind: ir.Signed, Width: 8})
}

func wordsAgreeWith[N int8 | uint8](t *testing.T, sort ir.Type) {
	value := func(n N) ir.Value { return ir.Value{Kind: sort.Kind, Word: big.NewInt(int64(n))} }
	for i := range 256 {
		for _, j := range []int{0, 1, 2, 7, 8, 9, 85, 127, 128, 129, 254, 255, i} {
			a, b := N(i), N(j)
			want := map[op.Op]ir.Value{
				op.Add: value(a + b), op.Subtract: value(a - b), op.Multiply: value(a * b), op.Min: value(min(a, b)), op.Max: value(max(a, b)),
				op.And: value(a & b), op.Or: value(a | b), op.Xor: value(a ^ b), op.Xnor: value(^(a ^ b)), op.Implies: value(^a | b),
				op.Less: ir.Bool(a < b), op.AtMost: ir.Bool(a <= b), op.Greater: ir.Bool(a > b), op.AtLeast: ir.Bool(a >= b),
				op.Equal: ir.Bool(a == b), op.NotEqual: ir.Bool(a != b),
				op.Divide: {}, op.Remainder: {}, op.ShiftLeft: {}, op.ShiftRight: {},
			}
			if b != 0 {
				want[op.Divide], want[op.Remainder] = value(a/b), value(a%b)
			}
			if j <= 8 {
				want[op.ShiftLeft], want[op.ShiftRight] = value(a<<j), value(a>>j)
			}
			for operator, result := range want {
				resultType := sort
				if result.Kind == ir.Boolean {
					resultType = boolean
				}
				if got := apply(operator, resultType, value(a), value(b)); !got.Equal(result) {
					t.Fatalf("%d %s %d is %v, want %v", a, operator, b, got, result)
				}
			}
		}
		if a := N(i); !apply(op.Negate, sort, value(a)).Equal(value(-a)) || !apply(op.Not, sort, value(a)).Equal(value(^a)) {
			t.Errorf("the negation or complement of %d", a)
		}
	}
}

func TestIntegersAreExactOrHaveNoValue(t *testing.T) {
	exact := map[op.Op]func(z, x, y *big.Int) *big.Int{
		op.Add: (*big.Int).Add, op.Subtract: (*big.Int).Sub, op.Multiply: (*big.Int).Mul, op.Divide: (*big.Int).Quo, op.Remainder: (*big.Int).Rem,
	}
	numbers := []int64{0, 1, -1, 5, -5, 7, -7, 1 << 30, 1 << 32, -1 << 32, limit.Integer, -limit.Integer}
	for operator, compute := range exact {
		for _, a := range numbers {
			for _, b := range numbers {
				var want ir.Value
				if b != 0 || operator != op.Divide && operator != op.Remainder {
					if n := compute(new(big.Int), big.NewInt(a), big.NewInt(b)); n.CmpAbs(big.NewInt(limit.Integer)) <= 0 {
						want = ir.Int(n.Int64())
					}
				}
				if got := apply(operator, ir.Type{Kind: ir.Integer}, ir.Int(a), ir.Int(b)); !got.Equal(want) {
					t.Errorf("%d %s %d is %v, want %v", a, operator, b, got, want)
				}
			}
		}
	}
}

func TestAMissingOperandMattersOnlyIfItCouldChangeTheResult(t *testing.T) {
	readings := map[ir.Value][]bool{ir.Bool(false): {false}, ir.Bool(true): {true}, {}: {false, true}}
	for operator, meaning := range map[op.Op]func(a, b bool) bool{
		op.And: func(a, b bool) bool { return a && b }, op.Or: func(a, b bool) bool { return a || b },
		op.Implies: func(a, b bool) bool { return !a || b }, op.Xor: func(a, b bool) bool { return a != b },
	} {
		for a := range readings {
			for b := range readings {
				want := ir.Bool(meaning(readings[a][0], readings[b][0]))
				for _, x := range readings[a] {
					for _, y := range readings[b] {
						if !want.Is(meaning(x, y)) {
							want = ir.Value{}
						}
					}
				}
				if got := apply(operator, boolean, a, b); got.Defined() != want.Defined() || want.Defined() && got != want {
					t.Errorf("%v %s %v is %v, want %v", a, operator, b, got, want)
				}
			}
		}
	}
}

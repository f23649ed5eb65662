package types

import (
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/op"
)

// signature returns the type of an operation on a and b. An operator with one operand
// gets its type twice.
func signature(operator op.Op, a, b ir.Type) (ir.Type, bool) {
	numeric := a == b && (a == integer || a.IsWord())
	switch operator {
	case op.Not, op.And, op.Or, op.Xor, op.Xnor, op.Implies, op.Iff:
		return a, a == b && (a == boolean || a.IsWord())
	case op.Negate, op.Abs, op.Add, op.Subtract, op.Multiply, op.Divide, op.Remainder, op.Min, op.Max:
		return a, numeric
	case op.Less, op.AtMost, op.Greater, op.AtLeast:
		return boolean, numeric
	case op.Equal, op.NotEqual:
		return boolean, !a.Set && !b.Set && (fits(a, b) || fits(b, a))
	case op.In:
		return boolean, !a.IsWord() && (fits(a, b) || fits(b, a))
	case op.Union:
		t, ok := join(a, b)
		t.Set = true
		return t, ok && !t.IsWord()
	case op.Count:
		return integer, a == boolean && b == boolean
	case op.ShiftLeft, op.ShiftRight:
		return a, a.IsWord() && (b == integer || b.Kind == ir.Unsigned)
	case op.Concat:
		return ir.Type{Kind: ir.Unsigned, Width: a.Width + b.Width}, a.IsWord() && b.IsWord()
	default:
		return conversion(operator, a)
	}
}

func conversion(operator op.Op, from ir.Type) (ir.Type, bool) {
	bit := ir.Type{Kind: ir.Unsigned, Width: 1}
	switch operator {
	case op.ToWord:
		return bit, from == boolean
	case op.ToBool:
		return boolean, from == boolean || from == integer || from == bit
	case op.ToInt:
		return integer, from == boolean || from == integer || from.IsWord()
	case op.ToSigned:
		return ir.Type{Kind: ir.Signed, Width: from.Width}, from.Kind == ir.Unsigned
	default:
		return ir.Type{Kind: ir.Unsigned, Width: from.Width}, from.Kind == ir.Signed
	}
}

// fits reports whether the values of one type are among those of another, sets aside.
func fits(narrow, wide ir.Type) bool {
	return narrow.Kind == wide.Kind && narrow.Width == wide.Width || wide.Kind == ir.Mixed && isEnumerable(narrow)
}

func isEnumerable(t ir.Type) bool {
	return t.Kind == ir.Integer || t.Kind == ir.Symbolic || t.Kind == ir.Mixed
}

// join returns the least type that holds two others.
func join(a, b ir.Type) (ir.Type, bool) {
	t := ir.Type{Kind: a.Kind, Width: a.Width, Set: a.Set || b.Set}
	if a.Kind != b.Kind && isEnumerable(a) && isEnumerable(b) {
		t.Kind = ir.Mixed
	}
	return t, fits(b, t)
}

// joinAll returns the common type of expressions that have one.
func joinAll(exprs []*ir.Expr) ir.Type {
	t := exprs[0].Type
	for _, e := range exprs[1:] {
		t, _ = join(t, e.Type)
	}
	return t
}

const oldStyle = "since NuSMV 2.5.1 numbers and booleans do not mix: write TRUE for 1 and FALSE for 0, convert with bool() and toint(), or give --old"

// conversionHint says how to get from one type to another, if that is a common need.
func conversionHint(a, b ir.Type) string {
	either := func(x, y ir.Kind) bool { return a.Kind == x && b.Kind == y || a.Kind == y && b.Kind == x }
	switch {
	case either(ir.Boolean, ir.Integer):
		return oldStyle
	case either(ir.Integer, ir.Unsigned), either(ir.Integer, ir.Signed):
		return "write a word constant such as 0ud8_1, or convert the word with toint()"
	case either(ir.Boolean, ir.Unsigned):
		return "convert between a boolean and a word of one bit with word1() and bool()"
	case either(ir.Unsigned, ir.Signed):
		return "convert with signed() or unsigned()"
	case a.IsWord() && b.IsWord() && a.Width != b.Width:
		return "change a word's width with extend() or resize()"
	}
	return ""
}

func operatorHint(operator op.Op, a, b ir.Type) string {
	_, onBooleans := signature(operator, boolean, boolean)
	_, onIntegers := signature(operator, integer, integer)
	switch {
	case (a.Set || b.Set) && (operator == op.Equal || operator == op.NotEqual):
		return `test for a member of a set with "in"`
	case a == b && a.IsWord():
		return "there are no sets of words"
	case a == b && (a == integer && onBooleans || a == boolean && onIntegers):
		return oldStyle
	}
	return conversionHint(a, b)
}

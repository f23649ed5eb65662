package ir

import (
	"unroll/internal/core/diag"
	"unroll/internal/front/smv/op"
)

// Expr is a typed expression. It is never modified once it is an operand.
type Expr struct {
	Op    op.Op
	Reads Reads
	// Partial is set if some part of the expression may lack a value.
	Partial bool
	// ID is greater than that of each operand.
	ID   int32
	Type Type
	Span diag.Span
	Args []*Expr
	// Const is the value, whatever the Op, of an expression that is known to be constant.
	Const *Value
	// Variable is set for op.Variable and op.NextVariable.
	Variable *Variable
	// Name is set for an op.Alias that is a DEFINE.
	Name string
}

// The boolean constants, which every program shares.
var (
	False = &Expr{Op: op.Constant, ID: 0, Type: Type{Kind: Boolean}, Const: new(Bool(false))}
	True  = &Expr{Op: op.Constant, ID: 1, Type: Type{Kind: Boolean}, Const: new(Bool(true))}
)

// Reads says which parts of a step an expression depends on.
type Reads uint8

// The parts of a step.
const (
	ReadsState Reads = 1 << iota
	ReadsInput
	ReadsNext
	// ReadsNextOfFrozen is kept apart, since it is written as a next value but needs no step.
	ReadsNextOfFrozen
)

// OnSteps reports whether a state alone does not give e a value.
func (e *Expr) OnSteps() bool { return e.Reads&(ReadsInput|ReadsNext) != 0 }

// Is reports whether e is constant with the given truth value.
func (e *Expr) Is(truth bool) bool { return e.Const != nil && !e.Type.Set && e.Const.Is(truth) }

// Walk goes through the expressions under root depth first, without recursion, since a
// chain of DEFINEs can be very long. enter returns the expressions that must come
// before e, and whether to go on at all; if so, leave is called after them.
func Walk(root *Expr, enter func(e *Expr) ([]*Expr, bool), leave func(e *Expr)) {
	type frame struct {
		e       *Expr
		pending []*Expr
	}
	first, ok := enter(root)
	if !ok {
		return
	}
	stack := append(make([]frame, 0, 16), frame{root, first})
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		if len(top.pending) == 0 {
			leave(top.e)
			stack = stack[:len(stack)-1]
			continue
		}
		e := top.pending[0]
		top.pending = top.pending[1:]
		if before, ok := enter(e); ok {
			stack = append(stack, frame{e, before})
		}
	}
}

// Cone returns each expression under roots once, operands first. It leaves out the
// operands of constants.
func Cone(roots ...*Expr) []*Expr {
	var cone []*Expr
	seen := map[*Expr]bool{}
	for _, root := range roots {
		Walk(root, func(e *Expr) ([]*Expr, bool) {
			if e.Const != nil {
				return nil, !seen[e]
			}
			return e.Args, !seen[e]
		}, func(e *Expr) {
			seen[e] = true
			cone = append(cone, e)
		})
	}
	return cone
}

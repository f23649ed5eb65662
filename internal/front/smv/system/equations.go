package system

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/bitvec"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/op"
)

// extractEquations turns each conjunct of TRANS that fixes the next value of a free
// variable into that variable's function. It returns the other conjuncts.
func (b *Builder) extractEquations(constraints []*ir.Expr) (remaining []*ir.Expr) {
	seen := map[*ir.Expr]bool{}
	for _, constraint := range constraints {
		ir.Walk(constraint, func(e *ir.Expr) ([]*ir.Expr, bool) {
			if b.guard.Tick(); seen[e] {
				return nil, false
			}
			seen[e] = true
			if (e.Op == op.And || e.Op == op.Alias) && e.Reads&ir.ReadsNext != 0 {
				return e.Args, true
			}
			if !b.extractEquation(e) {
				remaining = append(remaining, e)
			}
			return nil, false
		}, func(*ir.Expr) {})
	}
	return remaining
}

func (b *Builder) extractEquation(e *ir.Expr) bool {
	switch e.Op {
	case op.Equal, op.Iff, op.Xnor:
		return b.equate(e.Args[0], e.Args[1]) || b.equate(e.Args[1], e.Args[0])
	case op.In:
		return b.equate(e.Args[0], e.Args[1])
	case op.Not:
		return b.equate(e.Args[0], ir.False)
	default:
		return b.equate(e, ir.True)
	}
}

func (b *Builder) equate(left, right *ir.Expr) bool {
	if left.Op != op.NextVariable || right.Reads&ir.ReadsNext != 0 {
		return false
	}
	v := b.variables[left.Variable]
	if v.Role != ir.State || v.Always != nil || len(v.Steps) > 0 || v.equation != nil {
		return false
	}
	// A set that is partly outside the type would make some choices illegal and others not.
	if right.Type.Set && b.Escapes(v.layout, right) != aig.False {
		return false
	}
	v.equation = right
	return true
}

// solveEquation keeps the variable where its equation has no solution. There is no such
// step, but the facts must hold even after it.
func (w *view) solveEquation(v *variable) bitvec.Vector {
	next := w.encoder.Assign(v.layout, v.equation, w.choices(v))
	if valid := w.Valid(v.layout, next); v.equation.Partial || w.encoder.Escapes(v.layout, v.equation) != aig.False {
		return w.Mux(valid, next, v.now)
	}
	return next
}

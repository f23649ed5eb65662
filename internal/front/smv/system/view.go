package system

import (
	"unroll/internal/core/bitvec"
	"unroll/internal/front/smv/blast"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/op"
)

// view is the variables as they are on a step of one process, or on ir.EveryStep. Each
// process has its own, since next(x) may depend on next(y) in one and the reverse in another.
type view struct {
	*Builder
	process int
	encoder *blast.Encoder
}

func (b *Builder) everyStep() *view {
	return &view{Builder: b, process: ir.EveryStep, encoder: b.Encoder}
}

// Definition implements blast.Leaves.
func (w *view) Definition(leaf *ir.Expr) *ir.Expr {
	v := w.variables[leaf.Variable]
	if leaf.Op == op.NextVariable {
		if a := v.NextIn(w.process); a != nil {
			return a.NextValue
		}
		return v.equation
	}
	if v.Always != nil && !v.hasLatches() {
		return v.Always.Value
	}
	return nil
}

// Bits implements blast.Leaves.
func (w *view) Bits(leaf *ir.Expr) bitvec.Vector {
	v := w.variables[leaf.Variable]
	if leaf.Op == op.NextVariable {
		return w.next(v)
	}
	if definition := w.Definition(leaf); definition != nil {
		return w.assign(v, definition, nil)
	}
	return v.now
}

func (w *view) next(v *variable) bitvec.Vector {
	switch a := v.NextIn(w.process); {
	case a != nil:
		return w.assign(v, a.NextValue, w.choices(v))
	case v.equation != nil:
		return w.solveEquation(v)
	case len(v.Steps) > 0 && w.process == ir.EveryStep:
		return v.merged
	case len(v.Steps) > 0 || v.Role == ir.Frozen:
		return v.now
	default:
		return w.Any(v.layout, w.choices(v))
	}
}

// assign gives some value of the type even where the assignment fails, so that the facts hold.
func (w *view) assign(v *variable, e *ir.Expr, choices blast.Choices) bitvec.Vector {
	bits := w.encoder.Assign(v.layout, e, choices)
	if !v.suspect {
		return bits
	}
	return w.Mux(w.Valid(v.layout, bits), bits, make(bitvec.Vector, len(bits)))
}

package eval

import (
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/op"
)

// Blame returns text that has the same truth value as the atom at that step.
func (s *source) Blame(t *trace.Trace, property *model.Property, atom, step int) string {
	atoms := s.atoms(property)
	if atom < 0 || atom >= len(atoms) {
		return ""
	}
	root := atoms[atom]
	r, err := s.newRun(t)
	defer r.end()
	if err != nil || step < 0 || step >= len(t.States) || r.moveTo(step) != nil {
		return root.String()
	}
	r.compute(ir.Cone(root))
	culprit := root
	for e := root; e != nil && e.Const == nil; {
		operand, narrower := r.decisiveOperand(e)
		// A DEFINE is opened only for a part that says more than the DEFINE's name.
		if narrower || e == culprit && operand != nil && e.Name == "" {
			culprit = operand
		}
		e = operand
	}
	if !r.values[culprit.ID].Equal(r.values[root.ID]) {
		culprit = &ir.Expr{Op: op.Not, Args: []*ir.Expr{culprit}}
	}
	return culprit.String()
}

// decisiveOperand returns the operand that alone gives a boolean its value, if there is
// one, and whether the boolean has others.
func (r *run) decisiveOperand(e *ir.Expr) (operand *ir.Expr, narrower bool) {
	switch e.Op {
	case op.Alias, op.Not:
		return e.Args[0], false
	case op.And, op.Or:
		for _, arg := range e.Args {
			if r.values[arg.ID].Is(e.Op == op.Or) {
				return arg, true
			}
		}
	case op.Implies:
		if r.values[e.Args[0].ID].Is(false) {
			return e.Args[0], true
		}
		if r.values[e.Args[1].ID].Is(true) {
			return e.Args[1], true
		}
	}
	return nil, false
}

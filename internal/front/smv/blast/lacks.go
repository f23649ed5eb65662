package blast

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/bitvec"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/op"
)

// Lacks returns where e has no value.
func (c *Encoder) Lacks(root *ir.Expr) aig.Lit {
	ir.Walk(root, func(e *ir.Expr) ([]*ir.Expr, bool) {
		if !e.Partial {
			return nil, false
		}
		_, done := c.lacks[e]
		return e.Args, !done
	}, func(e *ir.Expr) {
		c.Poll()
		c.lacks[e] = c.lacksGivenOperands(e)
	})
	return c.lacks[root]
}

func (c *Encoder) lacksGivenOperands(e *ir.Expr) aig.Lit {
	if e.Op == op.Case {
		lacks := aig.True
		for i := len(e.Args) - 2; i >= 0; i -= 2 {
			if own := c.lacks[e.Args[i+1]]; own != lacks {
				lacks = c.Ite(c.Truth(e.Args[i]), own, lacks)
			}
			lacks = c.Or(c.lacks[e.Args[i]], lacks)
		}
		return lacks
	}
	if e.Op == op.Select {
		return c.selectionLacks(e)
	}
	some := aig.False
	for _, arg := range e.Args {
		some = c.Or(some, c.lacks[arg])
	}
	switch e.Op {
	case op.Divide, op.Remainder:
		return c.Or(some, c.IsZero(e.Args[1]))
	case op.ShiftLeft, op.ShiftRight:
		return c.Or(some, c.InRange(e.Args[1], ir.Interval{High: int64(e.Type.Width)}).Not())
	}
	for i, arg := range e.Args {
		if decisive, ok := Settles(e, i); ok && some != aig.False {
			some = c.And(some, c.Or(c.lacks[arg], c.Truth(arg).NotIf(decisive)))
		}
	}
	return some
}

func (c *Encoder) selectionLacks(e *ir.Expr) aig.Lit {
	var elements []bitvec.Vector
	for _, element := range Branches(e) {
		elements = append(elements, bitvec.Vector{c.lacks[element]})
	}
	return c.OrAll(c.lacks[e.Args[0]], c.InRange(e.Args[0], Indices(e)).Not(), c.Taken(e, elements)[0])
}

// Indices returns those that an array access allows.
func Indices(selection *ir.Expr) ir.Interval {
	lowest := selection.Args[1].Const.Int
	return ir.Interval{Low: lowest, High: lowest + int64(len(selection.Args)) - 3}
}

// Settles returns the value with which an operand of e makes the others irrelevant.
func Settles(e *ir.Expr, operand int) (truth, ok bool) {
	ok = e.Type.Kind == ir.Boolean && (e.Op == op.And || e.Op == op.Or || e.Op == op.Implies)
	return e.Op == op.Or || e.Op == op.Implies && operand == 1, ok
}

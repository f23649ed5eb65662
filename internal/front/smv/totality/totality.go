// Package totality refuses a model in which an expression can lack a value, or an
// assignment can leave its variable's type.
//
// Like NuSMV, it considers every combination of values of the variables, reachable or
// not. That is what lets assignments be functions with no constraint beside them.
package totality

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/front/smv/bitvec"
	"unroll/internal/front/smv/blast"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/limit"
	"unroll/internal/front/smv/op"
	"unroll/internal/front/smv/syntax"
)

// checker has a circuit of its own, in which every variable is free.
type checker struct {
	*blast.Encoder
	guard   *limit.Guard
	program *ir.Program
	leaves  map[*ir.Expr]bitvec.Vector
	// valid maps each bit of a leaf that has unused codes to the test that it holds none.
	valid map[aig.Node]aig.Lit
	lacks map[*ir.Expr]aig.Lit
	// values is the latest example, by ID.
	values []ir.Value
}

// Check lists an error, with an example, for each expression at fault.
func Check(guard *limit.Guard, program *ir.Program) {
	graph := aig.New()
	c := &checker{
		guard: guard, program: program,
		leaves: map[*ir.Expr]bitvec.Vector{}, valid: map[aig.Node]aig.Lit{}, lacks: map[*ir.Expr]aig.Lit{},
	}
	c.Encoder = blast.New(guard, graph, c)
	c.Reserve(program)
	for _, a := range program.Assignments {
		c.assignment(a)
	}
	roots := slices.Concat(program.Init, program.Invar, program.Trans)
	for _, condition := range slices.Concat(program.Fairness, program.Compassion) {
		roots = append(roots, condition.Args...)
	}
	for _, spec := range program.Specs {
		roots = append(roots, spec.Atoms...)
	}
	for _, root := range roots {
		if c.findExample(root, c.lacksValue(root)) {
			c.explainLack(root)
		}
	}
}

func (c *checker) assignment(a *ir.Assignment) {
	c.guard.Tick()
	inForce := aig.True
	if selector := c.program.Selector; selector != nil && a.Time == syntax.Next && a.Process != ir.EveryStep && a.Value.Reads&ir.ReadsInput != 0 {
		code, _ := c.Layout(selector).Code(c.program.Processes[a.Process])
		inForce = c.Between(c.Bits(selector.Now), code, code)
	}
	if c.findExample(a.Value, c.And(inForce, c.lacksValue(a.Value))) {
		c.explainLack(a.Value)
	} else if c.findExample(a.Value, c.And(inForce, c.Escapes(c.Layout(a.Variable), a.Value))) {
		c.explainEscape(a)
	}
}

// Definition is nil, since even an assigned variable counts as free.
func (c *checker) Definition(*ir.Expr) *ir.Expr { return nil }

// Bits makes free bits for a leaf when it is first read.
func (c *checker) Bits(leaf *ir.Expr) bitvec.Vector {
	if leaf.Variable.Role == ir.Frozen {
		leaf = leaf.Variable.Now
	}
	bits, made := c.leaves[leaf]
	if !made {
		layout := c.Layout(leaf.Variable)
		for range layout.Width {
			bits = append(bits, c.NewLeaf())
		}
		c.leaves[leaf] = bits
		if valid := c.Valid(layout, bits); valid != aig.True {
			for _, bit := range bits {
				c.valid[bit.Node()] = valid
			}
		}
	}
	return bits
}

// lacksValue returns where e has no value.
func (c *checker) lacksValue(root *ir.Expr) aig.Lit {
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

func (c *checker) lacksGivenOperands(e *ir.Expr) aig.Lit {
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
		if decisive, ok := settles(e, i); ok && some != aig.False {
			some = c.And(some, c.Or(c.lacks[arg], c.Truth(arg).NotIf(decisive)))
		}
	}
	return some
}

func (c *checker) selectionLacks(e *ir.Expr) aig.Lit {
	var elements []bitvec.Vector
	for _, element := range blast.Branches(e) {
		elements = append(elements, bitvec.Vector{c.lacks[element]})
	}
	return c.OrAll(c.lacks[e.Args[0]], c.InRange(e.Args[0], indices(e)).Not(), c.Taken(e, elements)[0])
}

func indices(selection *ir.Expr) ir.Interval {
	lowest := selection.Args[1].Const.Int
	return ir.Interval{Low: lowest, High: lowest + int64(len(selection.Args)) - 3}
}

// settles returns the value with which an operand of e makes the others irrelevant.
func settles(e *ir.Expr, operand int) (truth, ok bool) {
	ok = e.Type.Kind == ir.Boolean && (e.Op == op.And || e.Op == op.Or || e.Op == op.Implies)
	return e.Op == op.Or || e.Op == op.Implies && operand == 1, ok
}

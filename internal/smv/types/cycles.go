package types

import (
	"cmp"
	"slices"

	"unroll/internal/smv/ir"
	"unroll/internal/smv/op"
	"unroll/internal/smv/syntax"
)

// dependencies searches the equations that hold at one moment for a cycle.
type dependencies struct {
	*Checker
	// reads is the part of a step that the equations define.
	reads ir.Reads
	// equation returns the assignment that defines a variable, or nil.
	equation func(*ir.Variable) *ir.Assignment
	// finished is false for an expression on the present path.
	finished map[*ir.Expr]bool
	path     []*ir.Expr
	// order lists assignments after those that they depend on.
	order  []*ir.Assignment
	cyclic bool
}

func (d *dependencies) visit(leaf *ir.Expr) { ir.Walk(leaf, d.enter, d.leave) }

func (d *dependencies) enter(e *ir.Expr) ([]*ir.Expr, bool) {
	if e.Reads&d.reads == 0 {
		return nil, false
	}
	d.guard.Tick()
	if finished, seen := d.finished[e]; seen {
		if !finished {
			d.report(d.path[slices.Index(d.path, e):])
		}
		return nil, false
	}
	d.finished[e], d.path = false, append(d.path, e)
	if e.Variable == nil {
		return e.Args, true
	}
	switch a := d.equation(e.Variable); {
	case a == nil:
		return nil, true
	case e.Op == op.NextVariable:
		return []*ir.Expr{a.NextValue}, true
	default:
		return []*ir.Expr{a.Value}, true
	}
}

func (d *dependencies) leave(e *ir.Expr) {
	d.finished[e], d.path = true, d.path[:len(d.path)-1]
	if e.Variable != nil && e.Variable.Initial != nil {
		d.order = append(d.order, e.Variable.Initial)
	}
}

func (d *dependencies) report(cycle []*ir.Expr) {
	d.cyclic = true
	var names []string
	var first *ir.Assignment
	for _, e := range cycle {
		if e.Variable != nil {
			a := d.equation(e.Variable)
			name := a.Left()
			if e.Op == op.NextVariable {
				name = e.String()
			}
			first, names = cmp.Or(first, a), append(names, name)
		}
	}
	d.guard.Add(first.Target, "%s depends on itself", names[0]).Note = describeCycle(names)
}

// orderInitialValues sets InitialOrder, and reports whether there is one.
func (c *Checker) orderInitialValues() bool {
	d := &dependencies{Checker: c, reads: ir.ReadsState, finished: map[*ir.Expr]bool{}}
	d.equation = func(v *ir.Variable) *ir.Assignment { return cmp.Or(v.Always, v.Initial) }
	for _, a := range c.program.Assignments {
		if a.Time != syntax.Next {
			d.visit(a.Variable.Now)
		}
	}
	c.program.InitialOrder = slices.DeleteFunc(d.order, func(a *ir.Assignment) bool { return a.Variable.Ghost != c.ghost })
	return !d.cyclic
}

// checkNextValues looks at each process alone, since only one moves at a time.
func (c *Checker) checkNextValues() {
	searches := map[int]*dependencies{}
	for _, a := range c.program.Assignments {
		if a.Time != syntax.Next || a.Value.Reads&ir.ReadsNext == 0 {
			continue
		}
		if searches[a.Process] == nil {
			searches[a.Process] = &dependencies{
				Checker: c, reads: ir.ReadsNext, finished: map[*ir.Expr]bool{},
				equation: func(v *ir.Variable) *ir.Assignment { return v.NextIn(a.Process) },
			}
		}
		searches[a.Process].visit(a.Variable.Next)
	}
}

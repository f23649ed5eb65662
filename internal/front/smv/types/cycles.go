package types

import (
	"cmp"
	"slices"

	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/op"
	"unroll/internal/front/smv/syntax"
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
	// reached lists variables after those that they depend on.
	reached []*ir.Variable
	// quiet keeps a cycle from being an error.
	quiet, cyclic bool
}

func (d *dependencies) visit(leaf *ir.Expr) { ir.Walk(leaf, d.enter, d.leave) }

func (d *dependencies) enter(e *ir.Expr) ([]*ir.Expr, bool) {
	if e.Reads&d.reads == 0 {
		return nil, false
	}
	d.guard.Tick()
	if finished, seen := d.finished[e]; seen {
		if d.cyclic = d.cyclic || !finished; !finished && !d.quiet {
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
	if e.Variable != nil {
		d.reached = append(d.reached, e.Variable)
	}
}

func (d *dependencies) report(cycle []*ir.Expr) {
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
	for _, v := range d.reached {
		if v.Initial != nil && v.Ghost == c.ghost {
			c.program.InitialOrder = append(c.program.InitialOrder, v.Initial)
		}
	}
	return !d.cyclic
}

// checkNextValues reports the cycles among next values.
//
// NuSMV overlooks one that passes through an assignment y := e, and reads that as INVAR y in e.
// A model with such a cycle gets the same reading here, at the price of constraints.
func (c *Checker) checkNextValues() {
	if !c.ghost {
		for _, d := range c.searchNextValues(true) {
			if d.cyclic {
				c.turnIntoConstraints(d.reached)
			}
		}
	}
	c.searchNextValues(false)
}

func (c *Checker) turnIntoConstraints(variables []*ir.Variable) {
	for _, v := range variables {
		if a := v.Always; a != nil {
			relation := op.Equal
			if a.Value.Type.Set {
				relation = op.In
			}
			v.Always, c.program.Invar = nil, append(c.program.Invar, c.build(relation, boolean, a.Target, v.Now, a.Value))
		}
	}
}

// searchNextValues looks at each process alone, since only one moves at a time.
func (c *Checker) searchNextValues(quiet bool) (searches []*dependencies) {
	byProcess := map[int]*dependencies{}
	for _, a := range c.program.Assignments {
		if a.Time != syntax.Next || a.Value.Reads&ir.ReadsNext == 0 {
			continue
		}
		if byProcess[a.Process] == nil {
			byProcess[a.Process] = &dependencies{
				Checker: c, reads: ir.ReadsNext, quiet: quiet, finished: map[*ir.Expr]bool{},
				equation: func(v *ir.Variable) *ir.Assignment { return v.NextIn(a.Process) },
			}
			searches = append(searches, byProcess[a.Process])
		}
		byProcess[a.Process].visit(a.Variable.Next)
	}
	return searches
}

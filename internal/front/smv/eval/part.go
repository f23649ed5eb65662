package eval

import (
	"maps"
	"slices"

	"unroll/internal/core/model"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/op"
)

// catalogue finds the pieces of a program by the variables that they read.
type catalogue struct {
	byName map[string]*ir.Variable
	// constraints has each conjunct under the first variable that it reads.
	constraints map[*ir.Variable][]conjunct
}

type conjunct struct {
	*ir.Expr
	reads []*ir.Variable
	// section is the conjunct's list in a program.
	section func(*ir.Program) *[]*ir.Expr
}

func newCatalogue(program *ir.Program) *catalogue {
	c := &catalogue{byName: map[string]*ir.Variable{}, constraints: map[*ir.Variable][]conjunct{}}
	for _, v := range program.Variables {
		c.byName[v.Name] = v
	}
	for _, section := range []func(*ir.Program) *[]*ir.Expr{
		func(p *ir.Program) *[]*ir.Expr { return &p.Init },
		func(p *ir.Program) *[]*ir.Expr { return &p.Invar },
		func(p *ir.Program) *[]*ir.Expr { return &p.Trans },
	} {
		for open := slices.Clone(*section(program)); len(open) > 0; open = open[1:] {
			if e := open[0]; e.Op == op.And {
				open = append(open, e.Args...)
			} else if reads := variablesOf(program, e); len(reads) > 0 {
				c.constraints[reads[0]] = append(c.constraints[reads[0]], conjunct{e, reads, section})
			}
		}
	}
	return c
}

// variablesOf returns the variables that the expressions read, in declaration order.
func variablesOf(program *ir.Program, roots ...*ir.Expr) []*ir.Variable {
	read := map[*ir.Variable]bool{}
	for _, e := range ir.Cone(roots...) {
		if e.Variable != nil && e.Variable != program.Selector {
			read[e.Variable] = true
		}
	}
	return slices.SortedFunc(maps.Keys(read), func(a, b *ir.Variable) int { return int(a.Now.ID - b.Now.ID) })
}

// Part implements model.Divisible.
func (s *source) Part(names []string) model.Source {
	c, part := s.catalogue(), *s.program
	part.Variables, part.Assignments, part.Init, part.Invar, part.Trans = nil, nil, nil, nil, nil
	inside := map[*ir.Variable]bool{}
	for _, name := range names {
		inside[c.byName[name]], part.Variables = true, append(part.Variables, c.byName[name])
	}
	for _, v := range part.Variables {
		for _, a := range append([]*ir.Assignment{v.Always, v.Initial}, v.Steps...) {
			if a != nil {
				part.Assignments = append(part.Assignments, a)
			}
		}
		for _, constraint := range c.constraints[v] {
			if !slices.ContainsFunc(constraint.reads, func(v *ir.Variable) bool { return !inside[v] }) {
				section := constraint.section(&part)
				*section = append(*section, constraint.Expr)
			}
		}
	}
	return newSource(&part, s.scratch)
}

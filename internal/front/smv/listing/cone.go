package listing

import (
	"slices"
	"sync"

	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/op"
)

// cones counts the variables that a property depends on, by NuSMV's rules. They go by the
// text: a variable depends on all that its assignments mention, and on all that shares a
// conjunct of a constraint with it. Every property depends on the fairness conditions.
type cones struct {
	program *ir.Program
	// conjuncts are those that mention a variable.
	conjuncts map[*ir.Variable][]*ir.Expr
	fair      int

	mutex sync.Mutex
	// seen has, by expression, the last search that met it.
	seen   []int32
	search int32
}

// fairSearch marks what every cone has.
const fairSearch = -1

func newCones(program *ir.Program) *cones {
	c := &cones{program: program, conjuncts: map[*ir.Variable][]*ir.Expr{}, seen: make([]int32, program.Size)}
	for open := slices.Concat(program.Init, program.Invar, program.Trans); len(open) > 0; open = open[1:] {
		if e := open[0]; e.Op == op.And {
			open = append(open, e.Args...)
		} else {
			c.search++
			c.walk([]*ir.Expr{e}, func(v *ir.Variable) []*ir.Expr {
				c.conjuncts[v] = append(c.conjuncts[v], e)
				return nil
			})
		}
	}
	var conditions []*ir.Expr
	for _, condition := range slices.Concat(program.Fairness, program.Compassion) {
		conditions = append(conditions, condition.Args...)
	}
	last := c.search
	c.search = fairSearch
	c.fair, c.search = c.count(conditions), last
	return c
}

func (c *cones) size(spec int) int {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.search++
	return c.fair + c.count(c.program.Specs[spec].Atoms)
}

func (c *cones) count(roots []*ir.Expr) (variables int) {
	c.walk(roots, func(v *ir.Variable) []*ir.Expr {
		variables++
		needed := slices.Clone(c.conjuncts[v])
		for _, a := range append([]*ir.Assignment{v.Always, v.Initial}, v.Steps...) {
			if a != nil {
				needed = append(needed, a.Value)
			}
		}
		if len(v.Steps) > 0 && c.program.Selector != nil {
			needed = append(needed, c.program.Selector.Now)
		}
		return needed
	})
	return variables
}

// walk calls visit once for each variable under roots, and under what visit returns.
func (c *cones) walk(roots []*ir.Expr, visit func(*ir.Variable) []*ir.Expr) {
	for open := slices.Clone(roots); len(open) > 0; {
		e := open[len(open)-1]
		if open = open[:len(open)-1]; e.Variable != nil {
			e = e.Variable.Now
		}
		// A variable with one value counts as a constant.
		if mark := &c.seen[e.ID]; *mark != c.search && *mark != fairSearch && e.Reads != 0 {
			if *mark, open = c.search, append(open, e.Args...); e.Variable != nil {
				open = append(open, visit(e.Variable)...)
			}
		}
	}
}

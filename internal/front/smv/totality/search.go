package totality

import (
	"maps"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/front/smv/ir"
	"unroll/internal/solving/cnf"
	"unroll/sat"
)

// findExample looks for values of the variables that make fault true, and evaluates root on them.
//
// Most faults are impossible for a reason close at hand. So the solver first gets only the
// gates nearest to fault, and many queries over one deep circuit do not each pay for all of it.
func (c *checker) findExample(root *ir.Expr, fault aig.Lit) bool {
	if fault == aig.False {
		return false
	}
	for budget := 48; ; budget *= 8 {
		q := c.newQuery(fault, budget)
		possible, err := q.solver.Possible(c.guard.Context())
		switch {
		case err != nil:
			c.guard.Stop(err)
		case !possible:
			return false
		case q.exact:
			c.evaluate(root, func(bit aig.Lit) bool { return q.image(bit) != aig.False && q.solver.Value(q.image(bit)) })
			return true
		}
	}
}

// query is a copy of part of the circuit, in a solver of its own.
type query struct {
	solver *cnf.Encoder
	images map[aig.Node]aig.Lit
	// exact is set if no gate was replaced by a free signal.
	exact bool
}

// image returns False for a node that the query lacks.
func (q *query) image(l aig.Lit) aig.Lit { return q.images[l.Node()].NotIf(l.Negated()) }

func (c *checker) newQuery(fault aig.Lit, budget int) *query {
	roots, queue := []aig.Lit{fault}, []aig.Lit{fault}
	opened := map[aig.Node]bool{} // false for a leaf, and for a gate beyond the budget
	q := &query{images: map[aig.Node]aig.Lit{}, exact: true}
	for ; len(queue) > 0; queue = queue[1:] {
		n := queue[0].Node()
		if _, seen := opened[n]; seen || n == 0 {
			continue
		}
		c.guard.Tick()
		opened[n] = c.IsGate(n) && len(opened) < budget
		if valid, limited := c.valid[n]; limited {
			roots, queue = append(roots, valid), append(queue, valid)
		} else if opened[n] {
			left, right := c.Fanins(n)
			queue = append(queue, left, right)
		} else if c.IsGate(n) {
			q.exact = false
		}
	}
	graph := aig.New()
	for _, n := range slices.Sorted(maps.Keys(opened)) {
		if left, right := c.Fanins(n); opened[n] {
			q.images[n] = graph.And(q.image(left), q.image(right))
		} else {
			q.images[n] = graph.NewLeaf()
		}
	}
	q.solver = cnf.NewEncoder(graph, sat.New())
	for _, root := range roots {
		q.solver.Assert(q.image(root))
	}
	return q
}

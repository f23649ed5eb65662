package solving

import "unroll/sat"

// Options are the user's limits and choices.
type Options struct {
	// Bound is the greatest depth to unroll, or Unbounded.
	Bound int
	// Memory is how many bytes this engine should keep to.
	Memory int64
	// Proofs asks for a proof also from an engine that needs extra work to give one.
	Proofs bool
	// NewSolver returns an empty solver.
	NewSolver func() sat.Solver
}

// Unbounded is the Bound that lets engines go on until they are stopped.
const Unbounded = -1

// Allows reports whether depth is within the bound.
func (o Options) Allows(depth int) bool { return o.Bound == Unbounded || depth <= o.Bound }

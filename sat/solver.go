package sat

import "context"

// Lit is a literal as in DIMACS: variable v is v, and its negation is -v.
// Variables are numbered from 1, and exist once they are mentioned.
type Lit int32

// Status is the answer to a query.
type Status uint8

// The answers. Unknown comes only together with an error.
const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
)

// Solver is an incremental SAT solver. It is not safe for concurrent use.
type Solver interface {
	// Add adds a clause for good. It does not keep the slice.
	Add(clause ...Lit)
	// Solve decides the clauses together with the assumptions, which hold for this
	// call only. It stops promptly, with the context's error, when ctx is done.
	Solve(ctx context.Context, assumptions ...Lit) (Status, error)
	// Value reports whether lit is true in the model that the last Solve found.
	// It is valid until the next Add or Solve.
	Value(lit Lit) bool
	// Failed returns assumptions that suffice to make the last Solve unsatisfiable.
	// It is valid until the next Solve.
	Failed() []Lit
}

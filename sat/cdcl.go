package sat

import "context"

// cdcl is the built-in solver. Each technique keeps its state in a struct of its
// own, declared in the file that uses it.
type cdcl struct {
	variables int  // the highest variable mentioned
	refuted   bool // the empty clause has been derived

	trail   trail
	clauses arena
	watches watchLists
	effort  effort

	query    query
	focus    focus
	analysis analysis
	scores   scores
	queue    queue
	phases   phases
	mode     mode
	restarts restarts
	reducer  reducer
	proof    proofLog

	eliminated eliminated
	plans      struct{ eliminate, vivify schedule }

	adding []literal // the clause that Add is working on
}

// New returns the built-in solver, without clauses. It panics on the literal 0
// and on variables from 2^30 up.
func New() Solver {
	s := &cdcl{}
	s.clauses.words = emptyWords(0)
	s.scores.increment = 1
	s.query.conflictLimit = noLimit
	s.growTo(0)
	return s
}

// importLiteral translates l and makes sure that its variable takes part in the search.
func (s *cdcl) importLiteral(l Lit) literal {
	imported := internalLiteral(l)
	if v := imported.variable(); int(v) > s.variables {
		s.growTo(int(v))
	} else if s.eliminated.has(v) {
		s.restore(v)
	}
	return imported
}

func (s *cdcl) growTo(last int) {
	first := s.variables + 1
	s.variables = last
	if last >= len(s.trail.origins) {
		s.growTables(last + 1 + max(last/8, 15))
	}
	for v := variable(first); int(v) <= last; v++ {
		s.activate(v)
	}
}

// activate makes an unassigned variable a candidate for decisions.
func (s *cdcl) activate(v variable) {
	s.queue.append(v)
	s.queue.next = v
	if s.scores.filled && !s.focus.active {
		s.scores.insert(v)
	}
}

func (s *cdcl) growTables(size int) {
	s.trail.values = extend(s.trail.values, 2*size, isFree)
	s.trail.origins = extend(s.trail.origins, size, origin{})
	s.trail.literals = reserve(s.trail.literals, size-len(s.trail.literals))
	s.watches.spans = extend(s.watches.spans, 2*size, span{})
	s.focus.member = extend(s.focus.member, size, false)
	s.analysis.marks = extend(s.analysis.marks, size, 0)
	s.scores.of = extend(s.scores.of, size, score{})
	s.queue.links = extend(s.queue.links, size, link{})
	s.queue.stamps = extend(s.queue.stamps, size, 0)
	s.eliminated.position = extend(s.eliminated.position, size, absent)
	s.phases.saved = extend(s.phases.saved, size, negativePhase)
	s.phases.target = extend(s.phases.target, size, noPhase)
}

func (s *cdcl) Solve(ctx context.Context, assumptions ...Lit) (Status, error) {
	defer s.query.expire()
	s.query.failed = s.query.failed[:0]
	if err := ctx.Err(); err != nil {
		return Unknown, err
	}
	s.eliminated.extended = false
	s.assume(assumptions)
	s.applyPreferences()
	return s.search(ctx)
}

func (s *cdcl) Value(lit Lit) bool {
	l := internalLiteral(lit)
	if int(l.variable()) > s.variables {
		return l.negated()
	}
	return s.holds(l)
}

// Fixed reports whether the solver knows that the clauses imply lit.
func (s *cdcl) Fixed(lit Lit) bool {
	l := internalLiteral(lit)
	return int(l.variable()) <= s.variables && s.trail.fixed(l)
}

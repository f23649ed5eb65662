package sat

// Assumption i is the decision of level i+1, and the levels that a query shares
// with the one before it stay on the trail. A constraint is met by one more
// decision rather than by an activation literal, so that nothing learnt depends
// on it and nothing has to be cleaned up afterwards.

const noLimit = -1

// query holds what belongs to a single call of Solve.
type query struct {
	assumptions   []literal
	previous      []literal
	constraint    []literal
	constrained   bool
	conflictLimit int64
	failed        []Lit
}

func (q *query) expire() {
	q.constraint, q.constrained, q.conflictLimit = q.constraint[:0], false, noLimit
}

// Constrain adds a clause for the next Solve only, in place of any earlier one.
func (s *cdcl) Constrain(clause ...Lit) {
	q := &s.query
	q.constraint, q.constrained = q.constraint[:0], true
	for _, l := range clause {
		q.constraint = append(q.constraint, internalLiteral(l))
	}
}

// LimitConflicts makes the next Solve give up after n conflicts.
func (s *cdcl) LimitConflicts(n int) { s.query.conflictLimit = int64(max(n, 0)) }

func (s *cdcl) Failed() []Lit { return s.query.failed }

func (s *cdcl) assume(assumptions []Lit) {
	q := &s.query
	s.backtrack(len(q.assumptions))
	q.previous, q.assumptions = q.assumptions, q.previous[:0]
	shared := 0
	for i, lit := range assumptions {
		l := s.importLiteral(lit)
		q.assumptions = append(q.assumptions, l)
		if shared == i && i < len(q.previous) && q.previous[i] == l {
			shared++
		}
	}
	for _, l := range q.constraint {
		s.importLiteral(l.external())
	}
	s.backtrack(shared)
	s.focusOnQuery()
	s.effort.ticks += 16 + int64(len(assumptions))
}

// decideAssumption opens the next assumption's level, or reports that it is false.
func (s *cdcl) decideAssumption() bool {
	l := s.query.assumptions[s.trail.level()]
	switch s.trail.values[l] {
	case isFalse:
		s.query.failed = append(s.query.failed, l.external())
		s.explainFailure(l)
		return false
	case isTrue:
		s.trail.openLevel()
	default:
		s.trail.decide(l)
	}
	return true
}

// constraintChoice returns the most active unassigned literal of the constraint,
// unless the constraint is satisfied or falsified.
func (s *cdcl) constraintChoice() (choice literal, satisfied bool) {
	for _, l := range s.query.constraint {
		switch v := s.trail.values[l]; {
		case v == isTrue:
			return noLiteral, true
		case v == isFalse:
		case choice == noLiteral || s.scores.of[l.variable()].activity > s.scores.of[choice.variable()].activity:
			choice = l
		}
	}
	return choice, false
}

// explainFailure adds to the failed assumptions those that make all of lits false.
func (s *cdcl) explainFailure(lits ...literal) {
	s.analysis.learnt = s.appendCauses(s.analysis.learnt[:0], lits)
	for _, l := range s.analysis.learnt {
		s.query.failed = append(s.query.failed, l.not().external())
	}
}

// appendCauses appends the negations of the decisions from which the values of lits follow.
func (s *cdcl) appendCauses(clause, lits []literal) []literal {
	a := &s.analysis
	s.markAboveRoot(lits)
	for i := 0; i < len(a.marked); i++ { //nolint:intrange // the list grows
		v := a.marked[i]
		if from := s.trail.origins[v]; from.reason != noClause {
			s.markAboveRoot(s.antecedents(from.reason))
		} else {
			clause = append(clause, s.trail.literals[s.trail.starts[from.level-1]].not())
		}
	}
	s.effort.ticks += int64(len(a.marked))
	a.unmarkFrom(0)
	return clause
}

func (s *cdcl) markAboveRoot(lits []literal) {
	for _, l := range lits {
		if v := l.variable(); s.analysis.marks[v] == 0 && s.trail.levelOf(l) > 0 {
			s.analysis.mark(v, seenMark)
		}
	}
}

package sat

import "slices"

// decide opens the next level, or returns the answer if there is one.
func (s *cdcl) decide() Status {
	assumed := len(s.query.assumptions)
	for s.trail.level() < assumed {
		if !s.decideAssumption() {
			return Unsatisfiable
		}
		if s.trail.propagated < len(s.trail.literals) {
			return Unknown
		}
	}
	if s.query.constrained && s.trail.level() == assumed {
		choice, satisfied := s.constraintChoice()
		if choice != noLiteral {
			s.trail.decide(choice)
			return Unknown
		}
		if !satisfied {
			s.explainFailure(s.query.constraint...)
			return Unsatisfiable
		}
	}
	if s.allAssigned() {
		return Satisfiable
	}
	s.trail.decide(s.inPhase(s.nextVariable()))
	return Unknown
}

func (s *cdcl) allAssigned() bool {
	if s.focus.active {
		return len(s.trail.literals)-s.trail.settled+s.focus.fixed == len(s.focus.members)
	}
	return len(s.trail.literals) == s.variables-s.eliminated.count
}

// usesScores tells which of the two orders of variables is in charge. The queue
// cannot be confined to a focus.
func (s *cdcl) usesScores() bool { return s.mode.stable || s.focus.active }

// nextVariable returns the most promising unassigned variable. There must be one.
func (s *cdcl) nextVariable() variable {
	values := s.trail.values
	if !s.usesScores() {
		v := s.queue.next
		for values[v.positive()].assigned() {
			v = s.queue.links[v].older
		}
		s.queue.next = v
		return v
	}
	if !s.scores.filled {
		s.fillScores()
	}
	for {
		v := s.scores.top()
		if !values[v.positive()].assigned() {
			return v
		}
		s.scores.remove(v)
	}
}

// fillScores waits for the first decision, which many small queries never reach.
func (s *cdcl) fillScores() {
	s.scores.open()
	offer := func(v variable) {
		if !s.trail.values[v.positive()].assigned() && !s.eliminated.has(v) {
			s.scores.insert(v)
		}
	}
	if s.focus.active {
		for _, v := range slices.Backward(s.focus.members) {
			offer(v)
		}
		return
	}
	for v := variable(1); int(v) <= s.variables; v++ {
		offer(v)
	}
}

// offerAgain makes the variables of lits candidates for decisions.
func (s *cdcl) offerAgain(lits []literal) {
	switch {
	case !s.usesScores():
		s.queue.offer(lits)
	case s.scores.filled:
		for _, l := range lits {
			if !s.scores.of[l.variable()].listed {
				s.scores.insert(l.variable())
			}
		}
	}
}

// bump favours the variables of a conflict.
func (s *cdcl) bump(involved []variable) {
	if s.usesScores() {
		s.scores.bump(involved)
	} else {
		s.queue.bump(involved)
	}
}

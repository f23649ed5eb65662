package sat

func (s *cdcl) Add(clause ...Lit) {
	s.backtrack(len(s.query.assumptions))
	lits := s.adding[:0]
	for _, l := range clause {
		lits = append(lits, s.importLiteral(l))
	}
	s.adding = lits
	s.addOriginal(lits)
}

// addOriginal adds a clause of the formula, and may reorder lits.
func (s *cdcl) addOriginal(lits []literal) {
	if s.refuted {
		return
	}
	s.effort.ticks += int64(len(lits))
	kept, satisfied := s.normalize(lits)
	if satisfied {
		return
	}
	if len(kept) == 0 {
		s.refute()
		return
	}
	if len(kept) < len(lits) {
		s.proof.derive(kept...)
	}
	// The levels of the assumptions stay for the next query unless the clause bears on them.
	if s.trail.level() > 0 && !s.moveOpenPairFirst(kept) {
		s.backtrack(0)
	}
	if len(kept) == 1 {
		s.assignUnit(kept[0])
	} else {
		s.attach(kept, false)
	}
}

// normalize drops repeated literals and those false at the root, in place.
func (s *cdcl) normalize(lits []literal) (kept []literal, satisfied bool) {
	marks := s.analysis.marks
	kept = lits[:0]
	for _, l := range lits {
		switch {
		case s.trail.fixed(l) || marks[l.variable()] == signMark(l.not()):
			satisfied = true
		case !s.trail.fixed(l.not()) && marks[l.variable()] == 0:
			marks[l.variable()] = signMark(l)
			kept = append(kept, l)
		}
	}
	s.analysis.unmarkSigns(kept)
	return kept, satisfied
}

// moveOpenPairFirst starts lits with two literals that are not false, if it can.
func (s *cdcl) moveOpenPairFirst(lits []literal) bool {
	open := 0
	for i, l := range lits {
		if s.trail.values[l] != isFalse {
			lits[i], lits[open] = lits[open], l
			if open++; open == 2 {
				return true
			}
		}
	}
	return false
}

// attach stores a clause and watches its first two literals. It returns the
// clause as a reason for the first.
func (s *cdcl) attach(lits []literal, learnt bool) clauseRef {
	if len(lits) > 2 {
		c := s.clauses.store(lits, learnt)
		s.watches.watchPair(lits[0], lits[1], c)
		return c
	}
	tag := binaryTag
	if learnt {
		tag = learntBinary
	}
	s.watches.watchPair(lits[0], lits[1], tag)
	return binaryTag | clauseRef(lits[1])
}

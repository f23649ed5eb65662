package sat

import "slices"

// During elimination the watch lists list every original clause of a literal, with
// the clause's signature in place of the blocker, and binary clauses lie in the
// arena. Units found meanwhile are propagated only afterwards.

type occurrences struct {
	solver      *cdcl
	touched     []bool // by variable: its clauses have changed since it was last tried
	learntPairs [][2]literal
	around      []watch
}

// signature has a bit for each variable, so that most tests of inclusion need not read a clause.
func signature(lits []literal) (bits literal) {
	for _, l := range lits {
		bits |= 1 << (l.variable() % 32)
	}
	return bits
}

func (s *cdcl) listOccurrences() *occurrences {
	o := &occurrences{solver: s, touched: slices.Repeat([]bool{true}, s.variables+1)}
	for i := range s.watches.spans {
		l := literal(i)
		for _, w := range s.watches.of(l) {
			switch {
			case w.blocker < l:
			case w.clause == learntBinary:
				o.learntPairs = append(o.learntPairs, [2]literal{l, w.blocker})
			case w.clause == binaryTag:
				s.clauses.store([]literal{l, w.blocker}, false)
			}
		}
	}
	s.watches.reset(func(expect func(...literal)) {
		for _, c := range s.clauses.original {
			expect(s.clauses.literals(c)...)
		}
	})
	for _, c := range s.clauses.original {
		o.list(c)
	}
	return o
}

func (o *occurrences) list(c clauseRef) {
	lits := o.solver.clauses.literals(c)
	bits := signature(lits)
	for _, l := range lits {
		// Dropping deleted clauses usually makes room, and a list that moves leaves its old place unused.
		if list := o.solver.watches.spans[l]; list.size == list.capacity {
			o.of(l)
		}
		o.solver.watches.push(l, watch{bits, c})
		o.touched[l.variable()] = true
	}
}

// of returns the live clauses of l. They are valid until the next clause is added.
func (o *occurrences) of(l literal) []watch {
	s := o.solver
	s.effort.ticks += 1 + int64(s.watches.spans[l].size)
	s.watches.filter(l, func(entry watch) bool { return !s.clauses.has(entry.clause, deletedFlag) })
	return s.watches.of(l)
}

// remove takes c out of the formula, but not out of the proof.
func (o *occurrences) remove(c clauseRef) {
	for _, l := range o.solver.clauses.literals(c) {
		o.touched[l.variable()] = true
	}
	o.solver.clauses.delete(c)
}

// addDerived adds a resolvent of two clauses as an original clause.
func (o *occurrences) addDerived(lits []literal) {
	s := o.solver
	lits, satisfied := s.normalize(lits)
	if satisfied || s.refuted {
		return
	}
	if len(lits) == 0 {
		s.refute()
		return
	}
	s.proof.derive(lits...)
	if len(lits) == 1 {
		s.trail.assign(lits[0], noClause)
		return
	}
	o.list(s.clauses.store(lits, false))
}

// resumeWatching returns to watches, without the learnt clauses of eliminated variables.
func (o *occurrences) resumeWatching() {
	s, a := o.solver, &o.solver.clauses
	gone := func(l literal) bool { return s.eliminated.has(l.variable()) }
	for _, c := range a.learnt {
		if slices.ContainsFunc(a.literals(c), gone) {
			s.deleteClause(c)
		}
	}
	live := a.withoutDeleted(slices.Concat(a.original, a.learnt))
	s.watches.reset(func(expect func(...literal)) {
		for _, c := range live {
			expect(a.literals(c)[:2]...)
		}
	})
	for _, pair := range o.learntPairs {
		if slices.ContainsFunc(pair[:], gone) {
			s.proof.delete(pair[:]...)
		} else {
			s.watches.watchPair(pair[0], pair[1], learntBinary)
		}
	}
	for _, c := range live {
		lits := a.literals(c)
		if len(lits) == 2 {
			s.watches.watchPair(lits[0], lits[1], binaryTag)
			a.delete(c)
		} else {
			s.watches.watchPair(lits[0], lits[1], c)
		}
	}
	s.collect()
	s.propagateRoot()
}

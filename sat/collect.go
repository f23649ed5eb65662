package sat

import "slices"

// Passes over the whole solver: clean removes what the root has made useless,
// and collect reclaims the room.

func (a *arena) withoutDeleted(list []clauseRef) []clauseRef {
	return slices.DeleteFunc(list, func(c clauseRef) bool { return a.has(c, deletedFlag) })
}

// collect moves the live clauses to a new arena, and drops the watches of the others.
func (s *cdcl) collect() {
	a := &s.clauses
	a.original, a.learnt = a.withoutDeleted(a.original), a.withoutDeleted(a.learnt)
	live := len(a.words) - a.wasted
	words := emptyWords(live + live/2)
	for _, list := range [...][]clauseRef{a.original, a.learnt} {
		for i, c := range list {
			list[i] = clauseRef(len(words))
			words = append(words, a.words[c:int(c)+headerWords+a.size(c)]...)
			a.words[c+cursorWord] = literal(list[i])
		}
	}
	moved := func(c clauseRef) clauseRef {
		if c == noClause || c.binary() {
			return c
		}
		return clauseRef(a.words[c+cursorWord])
	}
	for l := range s.watches.spans {
		list, kept := s.watches.of(literal(l)), uint32(0)
		for _, w := range list {
			if w.clause.binary() || !a.has(w.clause, deletedFlag) {
				list[kept] = watch{w.blocker, moved(w.clause)}
				kept++
			}
		}
		s.watches.spans[l].size = kept
	}
	for _, l := range s.trail.literals[s.trail.settled:] {
		from := &s.trail.origins[l.variable()]
		from.reason = moved(from.reason)
	}
	a.words, a.wasted = words, 0
	s.watches.pack()
}

func (s *cdcl) cleanDue() bool {
	r := &s.reducer
	return s.trail.settled > r.cleanedUnits && s.effort.ticks-r.cleanedAt > 20*s.sweepCost()
}

// clean removes satisfied clauses and false literals. The trail must be at the
// root, and settled.
func (s *cdcl) clean() {
	s.reducer.cleanedUnits, s.reducer.cleanedAt = s.trail.settled, s.effort.ticks
	values := s.trail.values
	for _, list := range [...][]clauseRef{s.clauses.original, s.clauses.learnt} {
		for _, c := range list {
			if !s.clauses.has(c, deletedFlag) {
				s.cleanClause(c)
			}
		}
	}
	for l := range s.watches.spans {
		if values[l].assigned() {
			s.watches.spans[l].size = 0
			continue
		}
		s.watches.filter(literal(l), func(w watch) bool { return values[w.blocker] != isTrue })
	}
	s.collect()
}

// cleanClause relies on an unsatisfied clause having no false watch.
func (s *cdcl) cleanClause(c clauseRef) {
	lits, open := s.clauses.literals(c), s.analysis.learnt[:0]
	for _, l := range lits {
		switch s.trail.values[l] {
		case isTrue:
			s.deleteClause(c)
			return
		case isFalse:
		default:
			open = append(open, l)
		}
	}
	s.analysis.learnt = open
	if len(open) == len(lits) {
		return
	}
	s.proof.derive(open...)
	if len(open) == 2 {
		s.attach(open, s.clauses.has(c, learntFlag))
		s.deleteClause(c)
		return
	}
	s.proof.delete(lits...)
	s.clauses.truncate(c, copy(lits, open))
}

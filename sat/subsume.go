package sat

import "slices"

// Subsumption removes a clause that contains another. A clause that contains
// another but for one negated literal loses that literal.

// subsumeAround compares the clauses of v with each other, which shortens its lists
// just before elimination counts them.
func (o *occurrences) subsumeAround(v variable) {
	s := o.solver
	o.around = append(append(o.around[:0], o.of(v.positive())...), o.of(v.positive().not())...)
	all := o.around
	if len(all) > 2*maxOccurrences {
		return
	}
	for _, small := range all {
		// A clause has its turn at its highest variable only.
		if slices.Max(s.clauses.literals(small.clause)).variable() != v {
			continue
		}
		s.effort.ticks += int64(len(all) / 8)
		for _, large := range all {
			if small.blocker&^large.blocker == 0 && small.clause != large.clause {
				o.subsume(small.clause, large.clause)
			}
		}
	}
}

func (o *occurrences) subsume(small, large clauseRef) {
	s, a := o.solver, &o.solver.clauses
	if a.size(small) > a.size(large) || a.has(small, deletedFlag) || a.has(large, deletedFlag) {
		return
	}
	s.effort.ticks++
	s.analysis.markSigns(a.literals(small))
	same, opposite, rest := 0, 0, s.analysis.learnt[:0]
	for _, l := range a.literals(large) {
		switch s.analysis.marks[l.variable()] {
		case signMark(l.not()):
			opposite++
			continue
		case signMark(l):
			same++
		}
		rest = append(rest, l)
	}
	s.analysis.unmarkSigns(a.literals(small))
	s.analysis.learnt = rest
	if same+opposite < a.size(small) || opposite > 1 {
		return
	}
	if opposite == 1 {
		o.addDerived(rest)
	}
	s.proof.delete(a.literals(large)...)
	o.remove(large)
}

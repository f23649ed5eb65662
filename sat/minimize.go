package sat

// Minimisation drops the literals of a learnt clause that its other literals
// imply through their reasons.

const maxMinimizeDepth = 1000

// minimize needs the levels of the learnt clause to have been counted last.
func (s *cdcl) minimize() {
	a := &s.analysis
	kept := a.learnt[:1]
	for _, l := range a.learnt[1:] {
		from := s.trail.origins[l.variable()]
		if a.levels[from.level].count == 1 || !s.followsFromClause(l.variable(), 0) {
			kept = append(kept, l)
		}
	}
	a.learnt = kept
}

// followsFromClause reports whether all antecedents of v are in the learnt
// clause or follow from it.
func (s *cdcl) followsFromClause(v variable, depth int) bool {
	a := &s.analysis
	reason := s.trail.origins[v].reason
	if reason == noClause || depth > maxMinimizeDepth {
		return false
	}
	for _, l := range s.antecedents(reason) {
		u := l.variable()
		m := a.marks[u]
		if u == v || m == seenMark || m == removableMark {
			continue
		}
		level := s.trail.origins[u].level
		if level == 0 {
			continue
		}
		if m == poisonMark || a.levels[level].stamp != a.stamp {
			return false
		}
		if !s.followsFromClause(u, depth+1) {
			a.mark(u, poisonMark)
			return false
		}
		a.mark(u, removableMark)
	}
	return true
}

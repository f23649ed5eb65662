package sat

// origin says when and why a variable was assigned.
type origin struct {
	level  int32
	reason clauseRef
}

// trail is the current partial assignment, in the order in which it was made.
type trail struct {
	values     []value  // by literal
	origins    []origin // by variable
	literals   []literal
	starts     []int32 // where in literals each level above the root begins
	propagated int     // how many of the literals have had their watches visited
	settled    int     // how many literals of the root have been through settleRoot
}

func (t *trail) level() int              { return len(t.starts) }
func (t *trail) levelOf(l literal) int32 { return t.origins[l.variable()].level }
func (t *trail) openLevel()              { t.starts = append(t.starts, int32(len(t.literals))) }

func (t *trail) decide(l literal) {
	t.openLevel()
	t.assign(l, noClause)
}

// fixed reports whether l is true at the root.
func (t *trail) fixed(l literal) bool { return t.values[l] == isTrue && t.levelOf(l) == 0 }

// backtrack undoes the levels above level, and remembers their phases.
func (s *cdcl) backtrack(level int) {
	if level >= s.trail.level() {
		return
	}
	for _, l := range s.trail.literals[s.trail.starts[level]:] {
		s.phases.saved[l.variable()] = phaseOf(l)
	}
	s.undo(level)
}

// undo is backtrack for assignments whose phases mean nothing.
func (s *cdcl) undo(level int) {
	t := &s.trail
	if level >= t.level() {
		return
	}
	start := int(t.starts[level])
	undone, values, unassigned := t.literals[start:], t.values, isFree
	if s.focus.active {
		unassigned = inFocus
	}
	for _, l := range undone {
		values[l], values[l.not()] = unassigned, unassigned
	}
	s.offerAgain(undone)
	t.literals, t.starts, t.propagated = t.literals[:start], t.starts[:level], start
}

// assignUnit fixes l, which is unassigned, and its consequences.
func (s *cdcl) assignUnit(l literal) {
	s.trail.assign(l, noClause)
	s.propagateRoot()
}

func (s *cdcl) propagateRoot() {
	if s.propagate() != noClause {
		s.refute()
		return
	}
	s.settleRoot()
}

// settleRoot turns new consequences at the root into units of their own, so
// that their reasons may be deleted.
func (s *cdcl) settleRoot() {
	t := &s.trail
	for _, l := range t.literals[t.settled:] {
		if from := &t.origins[l.variable()]; from.reason != noClause {
			from.reason = noClause
			s.proof.derive(l)
		}
		s.queue.remove(l.variable())
		if s.focus.member[l.variable()] {
			s.focus.fixed++
		}
	}
	t.settled = len(t.literals)
}

// refute records that the clauses are unsatisfiable whatever is assumed.
func (s *cdcl) refute() {
	if !s.refuted {
		s.refuted = true
		s.proof.derive()
	}
}

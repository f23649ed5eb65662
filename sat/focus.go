package sat

// A focus confines the search to some variables, so that a query about a small
// cone of a large circuit costs only that cone. A clause with an unassigned
// literal outside the focus counts as satisfied.

type focus struct {
	active  bool
	member  []bool // by variable
	members []variable
	chosen  int // how many members the caller named; the others come from the query
	fixed   int // how many members are assigned at the root

	requested bool // Focus was called since the last Solve
	wanted    bool
	request   []Lit
}

// Focus confines later queries to the variables of vars, or to none in
// particular if vars is nil.
func (s *cdcl) Focus(vars []Lit) {
	f := &s.focus
	f.requested, f.wanted, f.request = true, vars != nil, append(f.request[:0], vars...)
}

// focusOnQuery brings the focus up to date, with the variables of the
// assumptions and the constraint in it.
func (s *cdcl) focusOnQuery() {
	f := &s.focus
	if f.requested {
		s.refocus()
	}
	if !f.active {
		return
	}
	if len(f.members) > f.chosen {
		s.narrowFocus(f.chosen)
	}
	for _, lits := range [...][]literal{s.query.assumptions, s.query.constraint} {
		for _, l := range lits {
			if !f.member[l.variable()] {
				s.narrowFocus(len(f.members))
				s.admit(l.variable())
			}
		}
	}
}

func (s *cdcl) refocus() {
	f := &s.focus
	f.requested = false
	if !f.active && !f.wanted {
		return
	}
	s.narrowFocus(0)
	s.KeepVariables()
	s.restoreAll()
	// Stable mode without a focus would list every variable before its first decision.
	f.active, s.mode.stable = f.wanted, false
	s.queue.next = s.queue.last
	for _, l := range f.request {
		if v := s.importLiteral(l).variable(); !f.member[v] {
			s.admit(v)
		}
	}
	f.chosen = len(f.members)
	s.effort.ticks += int64(f.chosen / 4)
}

// narrowFocus keeps the first size members. The watches above the root are right
// only for the focus they were visited under, so it also returns to the root.
func (s *cdcl) narrowFocus(size int) {
	f, values := &s.focus, s.trail.values
	s.scores.empty()
	s.backtrack(0)
	for _, v := range f.members[size:] {
		f.member[v] = false
		if l := v.positive(); values[l].assigned() {
			f.fixed--
		} else {
			values[l], values[l.not()] = isFree, isFree
		}
	}
	f.members = f.members[:size]
}

func (s *cdcl) admit(v variable) {
	f, values := &s.focus, s.trail.values
	f.member[v] = true
	f.members = append(f.members, v)
	if l := v.positive(); values[l].assigned() {
		f.fixed++
	} else {
		values[l], values[l.not()] = inFocus, inFocus
	}
}

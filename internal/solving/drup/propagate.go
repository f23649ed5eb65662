package drup

// state is what is known of a literal.
type state uint8

const (
	holds state = 1 << iota
	fails
	outsideFocus
)

func (s state) skips(skipped state) bool { return s&holds != 0 || s == skipped }

func (s *store) isTrue(l literal) bool { return s.state[l]&holds != 0 }

// assign makes l true. It must not be false.
func (s *store) assign(l literal) {
	if !s.isTrue(l) {
		s.state[l] |= holds
		s.state[l.not()] |= fails
		s.trail = append(s.trail, l)
	}
}

func (s *store) backtrack(size int) {
	for _, l := range s.trail[size:] {
		s.state[l] &^= holds
		s.state[l.not()] &^= fails
	}
	s.trail, s.propagated = s.trail[:size], size
}

// propagate assigns every unit. It returns false on a conflict. With outsideFocus, which is never
// for the root, it passes over the clauses that have an unassigned literal there.
func (s *store) propagate(skipped state) bool {
	for ; s.propagated < len(s.trail); s.propagated++ {
		if !s.visit(s.trail[s.propagated].not(), skipped) {
			return false
		}
	}
	return true
}

// visit looks at the clauses that watch a literal which has become false.
func (s *store) visit(falsified literal, skipped state) bool {
	watches := s.watches[falsified]
	kept := watches[:0]
	for i, w := range watches {
		if s.state[w.blocker].skips(skipped) {
			kept = append(kept, w)
			continue
		}
		if s.arena[w.clause]&deleted != 0 {
			continue
		}
		clause := s.literals(w.clause)
		other := clause[0] ^ clause[1] ^ falsified
		clause[0], clause[1], w.blocker = other, falsified, other
		if s.state[other].skips(skipped) {
			kept = append(kept, w)
			continue
		}
		if s.rewatch(clause, w) {
			continue
		}
		kept = append(kept, w)
		if s.isTrue(other.not()) {
			s.watches[falsified] = append(kept, watches[i+1:]...)
			return false
		}
		s.assign(other)
	}
	s.watches[falsified] = kept
	return true
}

// rewatch moves the clause's second watch to a literal that is not false, if there is one.
func (s *store) rewatch(clause []literal, w watch) bool {
	for i := 2; i < len(clause); i++ {
		if l := clause[i]; !s.isTrue(l.not()) {
			clause[1], clause[i] = l, clause[1]
			s.watches[l] = append(s.watches[l], w)
			return true
		}
	}
	return false
}

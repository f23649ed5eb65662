package drup

import "slices"

// literal is twice its variable, plus one if it is negative.
type literal uint32

func literalOf(external int32) literal {
	if external < 0 {
		return literal(-external)<<1 | 1
	}
	return literal(external) << 1
}

func (l literal) not() literal { return l ^ 1 }

// A clause in the arena is a header, which is its size and the deleted flag, and then
// its literals, of which the first two are watched.
const deleted = 1 << 31

// watch is a clause, with one of its literals that spares the visit if it is true.
type watch struct {
	clause  uint32
	blocker literal
}

// store holds clauses of two or more literals, and an assignment.
type store struct {
	arena   []literal
	garbage int
	// byHash finds clauses to delete. Copies of a clause take the next free keys.
	byHash map[uint64]uint32

	// These have an entry for each literal.
	watches [][]watch
	state   []state
	marked  []bool

	trail      []literal
	propagated int
}

func (s *store) makeRoom(l literal) {
	for len(s.state) <= int(l|1) {
		s.watches, s.state, s.marked = append(s.watches, nil), append(s.state, outsideFocus), append(s.marked, false)
	}
}

func (s *store) mark(clause []literal, value bool) {
	for _, l := range clause {
		s.marked[l] = value
	}
}

func (s *store) literals(at uint32) []literal { return s.arena[at+1:][:s.arena[at]&^deleted] }

// hash does not depend on the order of the literals.
func hash(clause []literal) (sum uint64) {
	for _, l := range clause {
		mixed := uint64(l) * 0x9E3779B97F4A7C15
		sum += (mixed ^ mixed>>29) * 0xBF58476D1CE4E5B9
	}
	return sum
}

func (s *store) attach(clause []literal) {
	at := uint32(len(s.arena))
	s.arena = append(append(s.arena, literal(len(clause))), clause...)
	s.watches[clause[0]] = append(s.watches[clause[0]], watch{at, clause[1]})
	s.watches[clause[1]] = append(s.watches[clause[1]], watch{at, clause[0]})
	if s.byHash == nil {
		s.byHash = map[uint64]uint32{}
	}
	s.byHash[s.endOfRun(hash(clause))] = at
}

// endOfRun returns the first free key from key on.
func (s *store) endOfRun(key uint64) uint64 {
	for ; ; key++ {
		if _, taken := s.byHash[key]; !taken {
			return key
		}
	}
}

func (s *store) remove(clause []literal) {
	first := hash(clause)
	end := s.endOfRun(first)
	if end == first {
		return
	}
	at := s.byHash[end-1]
	s.mark(clause, true)
	stored := s.literals(at)
	same := len(stored) == len(clause) && !slices.ContainsFunc(stored, func(l literal) bool { return !s.marked[l] })
	s.mark(clause, false)
	if !same {
		return
	}
	delete(s.byHash, end-1)
	s.arena[at] |= deleted
	if s.garbage += 1 + len(clause); 2*s.garbage > len(s.arena)+len(s.watches) {
		s.compact()
	}
}

// compact stores the live clauses afresh.
func (s *store) compact() {
	old := store{arena: s.arena}
	s.arena, s.garbage = make([]literal, 0, len(old.arena)-s.garbage), 0
	clear(s.byHash)
	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	for at := uint32(0); int(at) < len(old.arena); at += 1 + uint32(len(old.literals(at))) {
		if old.arena[at]&deleted == 0 {
			s.attach(old.literals(at))
		}
	}
}

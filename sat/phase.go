package sat

// A decision repeats the variable's last value. In stable mode it prefers the
// value from the longest assignment without a conflict, which draws the search
// towards models.

type phase uint8

const (
	positivePhase phase = iota
	negativePhase
	noPhase
)

func phaseOf(l literal) phase { return phase(l & 1) }

type phases struct {
	saved      []phase // by variable
	target     []phase // by variable
	targetSize int
	preferred  []Lit // for the next Solve
}

// Prefer makes lit the first choice for its variable.
func (s *cdcl) Prefer(lit Lit) { s.phases.preferred = append(s.phases.preferred, lit) }

// applyPreferences waits for Solve because backtracking overwrites saved phases.
func (s *cdcl) applyPreferences() {
	p := &s.phases
	for _, lit := range p.preferred {
		l := s.importLiteral(lit)
		p.saved[l.variable()], p.target[l.variable()] = phaseOf(l), noPhase
	}
	p.preferred = p.preferred[:0]
}

func (s *cdcl) usesTarget() bool { return s.mode.stable && !s.focus.active }

func (s *cdcl) inPhase(v variable) literal {
	if s.usesTarget() && s.phases.target[v] != noPhase {
		return v.positive() | literal(s.phases.target[v])
	}
	return v.positive() | literal(s.phases.saved[v])
}

// updateTarget is called at a conflict, when all levels but the last are free of one.
func (s *cdcl) updateTarget() {
	size := int(s.trail.starts[s.trail.level()-1])
	if !s.usesTarget() || size <= s.phases.targetSize {
		return
	}
	s.phases.targetSize = size
	for _, l := range s.trail.literals[s.trail.settled:size] {
		s.phases.target[l.variable()] = phaseOf(l)
	}
}

package sat

// The search alternates between two modes with equal effort. The agile mode
// (often called focused) restarts whenever recent clauses are worse than usual,
// which suits refutations. The stable mode restarts rarely, which suits models.

const (
	firstModeConflicts = 1000
	restartMargin      = 1.25
	stableRestartUnit  = 1024
	focusRestartUnit   = 100
)

type mode struct {
	stable   bool
	switches int64
	unit     int64 // the ticks that the first mode took
	since    effort
}

// average is an exponential moving average that starts as a plain one.
type average struct{ value, samples float64 }

func (a *average) add(sample, window float64) {
	a.samples = min(a.samples+1, window)
	a.value += (sample - a.value) / a.samples
}

// luby yields 1, 1, 2, 1, 1, 2, 4, … by reluctant doubling.
type luby struct{ index, term int64 }

func (l *luby) advance() {
	if l.index&-l.index == l.term {
		l.index, l.term = l.index+1, 1
	} else {
		l.term *= 2
	}
}

type restarts struct {
	recentGlue, usualGlue average
	conflicts             int64 // since the last restart
	sequence              luby
}

func (r *restarts) record(glue int) {
	r.conflicts++
	r.recentGlue.add(float64(glue), 33)
	r.usualGlue.add(float64(glue), 1e4)
}

func (s *cdcl) beginSearch() {
	s.restarts.conflicts, s.restarts.sequence = 0, luby{1, 1}
	s.phases.targetSize = 0
}

func (s *cdcl) restartDue() bool {
	r := &s.restarts
	switch {
	case r.conflicts < 2:
		return false
	case s.focus.active:
		return r.conflicts >= focusRestartUnit*r.sequence.term
	case s.mode.stable:
		return r.conflicts >= stableRestartUnit*r.sequence.term || s.switchDue()
	}
	return r.recentGlue.value > restartMargin*r.usualGlue.value
}

func (s *cdcl) restart() {
	s.restarts.conflicts = 0
	s.restarts.sequence.advance()
	if !s.focus.active && s.switchDue() {
		s.switchMode()
		return
	}
	s.backtrack(s.reusableLevel())
}

// reusableLevel returns how many levels a restart would only decide again.
func (s *cdcl) reusableLevel() int {
	t := &s.trail
	level := len(s.query.assumptions)
	if level >= t.level() || s.allAssigned() {
		return t.level()
	}
	next := s.nextVariable()
	for ; level < t.level(); level++ {
		v := t.literals[t.starts[level]].variable()
		if s.usesScores() && s.scores.of[v].activity <= s.scores.of[next].activity ||
			!s.usesScores() && s.queue.stamps[v] < s.queue.stamps[next] {
			break
		}
	}
	return level
}

func (s *cdcl) switchDue() bool {
	m := &s.mode
	spent := s.effort.ticks - m.since.ticks
	if m.switches == 0 {
		return s.effort.conflicts >= firstModeConflicts && spent > 10*s.sweepCost()
	}
	round := (m.switches + 1) / 2
	return spent > max(m.unit*round*round, 10*s.sweepCost())
}

func (s *cdcl) switchMode() {
	m := &s.mode
	s.scores.empty()
	s.backtrack(0)
	if m.switches == 0 {
		m.unit = s.effort.ticks
	}
	m.stable, m.since = !m.stable, s.effort
	m.switches++
	s.queue.next = s.queue.last
	s.beginSearch()
}

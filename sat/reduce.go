package sat

import (
	"cmp"
	"math"
	"slices"
)

// Learnt clauses fall into three tiers by glue, the number of levels they span.
// The lower the tier, the more reductions a clause survives without taking part
// in a conflict. A reduction costs time in the number of learnt clauses only.

const (
	coreGlue       = 2
	middleGlue     = 6
	reduceInterval = 300
)

type reducer struct {
	rounds     int
	last       int64 // conflicts at the last reduction
	interval   int64
	candidates []clauseRef
	stale      []literal // literals whose lists may watch deleted clauses

	cleanedUnits int   // the size of the root at the last clean
	cleanedAt    int64 // and the ticks
}

func lifeFor(glue int) int {
	if glue <= middleGlue {
		return 2
	}
	return 1
}

// noteUse prolongs the life of a learnt clause that takes part in a conflict.
func (s *cdcl) noteUse(c clauseRef) {
	glue := s.clauses.glue(c)
	if glue > coreGlue {
		glue = min(glue, s.countLevels(s.clauses.literals(c))-1)
		s.clauses.setGlue(c, glue)
	}
	s.clauses.setLife(c, lifeFor(glue))
}

func (s *cdcl) reduceDue() bool {
	return s.effort.conflicts-s.reducer.last > s.reducer.interval+reduceInterval
}

func (s *cdcl) reduce() {
	r, a := &s.reducer, &s.clauses
	r.rounds++
	r.last, r.interval = s.effort.conflicts, int64(reduceInterval*math.Sqrt(float64(r.rounds)))
	candidates := r.candidates[:0]
	for _, c := range a.learnt {
		if life := a.life(c); life > 0 {
			a.setLife(c, life-1)
		} else if a.glue(c) > coreGlue && !a.has(c, deletedFlag) && !s.isReason(c) {
			candidates = append(candidates, c)
		}
	}
	slices.SortFunc(candidates, func(c, d clauseRef) int {
		return cmp.Or(a.glue(d)-a.glue(c), a.size(d)-a.size(c), cmp.Compare(c, d))
	})
	s.deleteWatched(candidates[:len(candidates)*3/4])
	r.candidates = candidates
	a.learnt = a.withoutDeleted(a.learnt)
	if a.wasted > int(s.sweepCost()) {
		s.collect()
	}
}

func (s *cdcl) isReason(c clauseRef) bool {
	for _, l := range s.clauses.literals(c)[:2] {
		if s.trail.values[l] == isTrue && s.trail.origins[l.variable()].reason == c {
			return true
		}
	}
	return false
}

// deleteClause leaves the clause's watches for the caller to drop.
func (s *cdcl) deleteClause(c clauseRef) {
	s.proof.delete(s.clauses.literals(c)...)
	s.clauses.delete(c)
}

func (s *cdcl) deleteWatched(clauses []clauseRef) {
	for _, c := range clauses {
		s.reducer.stale = append(s.reducer.stale, s.clauses.literals(c)[:2]...)
		s.deleteClause(c)
	}
	slices.Sort(s.reducer.stale)
	for _, l := range slices.Compact(s.reducer.stale) {
		s.watches.filter(l, func(w watch) bool {
			return w.clause.binary() || !s.clauses.has(w.clause, deletedFlag)
		})
	}
	s.reducer.stale = s.reducer.stale[:0]
}

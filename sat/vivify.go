package sat

import (
	"cmp"
	"context"
	"slices"
)

// Vivification falsifies the literals of a good learnt clause one by one. If
// propagation contradicts that early, or makes some of the steps needless, the
// clause can be shortened. Clauses with the same first literals share the work.

type vivifyCandidate struct {
	clause clauseRef
	lits   []literal // the most frequent first
}

// vivify works at the root until the ticks reach deadline.
func (s *cdcl) vivify(ctx context.Context, deadline int64) error {
	var replaced []clauseRef
	var err error
	for _, candidate := range s.vivifyCandidates() {
		if err = s.effort.poll(ctx); err != nil || s.refuted || s.effort.ticks > deadline {
			break
		}
		s.clauses.set(candidate.clause, vivifiedFlag)
		if s.vivifyClause(candidate) {
			replaced = append(replaced, candidate.clause)
		}
	}
	s.undo(0)
	s.deleteWatched(replaced)
	return err
}

func (s *cdcl) vivifyCandidates() []vivifyCandidate {
	a := &s.clauses
	var candidates []vivifyCandidate
	frequency := make([]int32, len(s.trail.values))
	for _, c := range a.learnt {
		if a.glue(c) > middleGlue || a.life(c) == 0 || a.has(c, deletedFlag|vivifiedFlag) {
			continue
		}
		candidates = append(candidates, vivifyCandidate{c, slices.Clone(a.literals(c))})
		for _, l := range a.literals(c) {
			frequency[l]++
		}
	}
	byFrequency := func(k, l literal) int { return cmp.Or(int(frequency[l]-frequency[k]), cmp.Compare(k, l)) }
	for _, candidate := range candidates {
		slices.SortFunc(candidate.lits, byFrequency)
	}
	slices.SortFunc(candidates, func(c, d vivifyCandidate) int { return slices.CompareFunc(c.lits, d.lits, byFrequency) })
	return candidates
}

// vivifyClause reports whether the clause has become needless.
func (s *cdcl) vivifyClause(candidate vivifyCandidate) bool {
	if slices.ContainsFunc(candidate.lits, s.trail.fixed) {
		return true
	}
	shorter := s.analysis.learnt[:0]
	conflict, implied := s.falsify(candidate.lits)
	switch {
	case implied != noLiteral:
		shorter = s.appendCauses(append(shorter, implied), []literal{implied})
	case conflict != noClause:
		shorter = s.appendCauses(shorter, s.clauses.literals(conflict))
		s.undo(s.trail.level() - 1)
	}
	s.analysis.learnt = shorter
	if len(shorter) == 0 || len(shorter) >= len(candidate.lits) {
		return false
	}
	s.proof.derive(shorter...)
	if len(shorter) == 1 {
		s.undo(0)
		s.assignUnit(shorter[0])
		return true
	}
	for !s.moveOpenPairFirst(shorter) {
		s.undo(s.trail.level() - 1)
	}
	if c := s.attach(shorter, true); !c.binary() {
		s.clauses.setGlue(c, min(s.clauses.glue(candidate.clause), len(shorter)-1))
		s.clauses.setLife(c, s.clauses.life(candidate.clause))
		s.clauses.set(c, vivifiedFlag)
	}
	return true
}

// falsify decides against lits until there is a conflict or one of them is implied.
// It keeps the levels that it would only decide again.
func (s *cdcl) falsify(lits []literal) (conflict clauseRef, implied literal) {
	t := &s.trail
	level := 0
	for _, l := range lits {
		if level < t.level() && t.literals[t.starts[level]] == l.not() {
			level++
			continue
		}
		if t.values[l] == isFalse && int(t.levelOf(l)) <= level {
			continue
		}
		s.undo(level)
		if t.values[l] == isTrue {
			return noClause, l
		}
		t.decide(l.not())
		level++
		if conflict := s.propagate(); conflict != noClause {
			return conflict, noLiteral
		}
	}
	return noClause, noLiteral
}

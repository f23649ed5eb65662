package sat

// Conflict analysis resolves the falsified clause with the reasons of its
// literals until one literal of the last level is left, learns the result, and
// jumps back to where that clause is unit.

type mark uint8

const (
	seenMark      mark = iota + 1 // in the learnt clause, or resolved out of it
	removableMark                 // implied by the learnt clause's other literals
	poisonMark                    // known not to be
)

// signMark tells the two literals of a variable apart, outside conflict analysis.
func signMark(l literal) mark { return mark(1 + l&1) }

// levelUse describes a level's part in the clause at hand.
type levelUse struct {
	stamp int64
	count int32
}

type analysis struct {
	marks  []mark // by variable; all zero between uses
	marked []variable
	learnt []literal
	levels []levelUse
	stamp  int64
}

func (a *analysis) mark(v variable, m mark) {
	a.marks[v] = m
	a.marked = append(a.marked, v)
}

// unmarkFrom keeps only the first marks.
func (a *analysis) unmarkFrom(kept int) {
	for _, v := range a.marked[kept:] {
		a.marks[v] = 0
	}
	a.marked = a.marked[:kept]
}

func (a *analysis) markSigns(lits []literal) {
	for _, l := range lits {
		a.marks[l.variable()] = signMark(l)
	}
}

func (a *analysis) unmarkSigns(lits []literal) {
	for _, l := range lits {
		a.marks[l.variable()] = 0
	}
}

// antecedents returns the false literals of a reason, perhaps along with the
// implied one. They are valid until the next call.
func (s *cdcl) antecedents(reason clauseRef) []literal {
	if reason.binary() {
		one := s.clauses.words[:1]
		one[0] = literal(reason &^ binaryTag)
		return one
	}
	return s.clauses.literals(reason)
}

func (s *cdcl) learnFrom(conflict clauseRef) {
	s.effort.conflicts++
	if s.trail.level() == 0 {
		s.refute()
		return
	}
	a := &s.analysis
	s.updateTarget()
	s.resolveToFirstUIP(conflict)
	involved := len(a.marked)
	glue := s.countLevels(a.learnt) - 1
	s.minimize()
	s.effort.ticks += int64(len(a.marked))
	a.unmarkFrom(involved)
	s.markReasonSide()
	s.bump(a.marked)
	a.unmarkFrom(0)
	s.restarts.record(glue)
	s.backtrack(s.moveDeepestSecond(a.learnt))
	s.proof.derive(a.learnt...)
	if len(a.learnt) == 1 {
		s.assignUnit(a.learnt[0])
		return
	}
	reason := s.attach(a.learnt, true)
	if !reason.binary() {
		s.clauses.setGlue(reason, glue)
		s.clauses.setLife(reason, lifeFor(glue))
	}
	s.trail.assign(a.learnt[0], reason)
}

// resolveToFirstUIP leaves the learnt clause in the analysis, asserting literal first.
func (s *cdcl) resolveToFirstUIP(conflict clauseRef) {
	a, t := &s.analysis, &s.trail
	marks, origins, level := a.marks, t.origins, int32(t.level())
	a.learnt = append(a.learnt[:0], noLiteral)
	learnt := a.learnt
	open, index := 0, len(t.literals)
	for reason := conflict; ; {
		if !reason.binary() && s.clauses.has(reason, learntFlag) {
			s.noteUse(reason)
		}
		for _, l := range s.antecedents(reason) {
			v := l.variable()
			if marks[v] != 0 || origins[v].level == 0 {
				continue
			}
			a.mark(v, seenMark)
			if origins[v].level == level {
				open++
			} else {
				learnt = append(learnt, l)
			}
		}
		for index--; marks[t.literals[index].variable()] == 0; {
			index--
		}
		if open--; open == 0 {
			break
		}
		reason = origins[t.literals[index].variable()].reason
	}
	learnt[0] = t.literals[index].not()
	a.learnt = learnt
}

// markReasonSide adds the causes of the learnt clause's literals to the variables
// of the conflict. It pays in long searches.
func (s *cdcl) markReasonSide() {
	if s.focus.active {
		return
	}
	for _, l := range s.analysis.learnt[1:] {
		if reason := s.trail.origins[l.variable()].reason; reason != noClause {
			s.markAboveRoot(s.antecedents(reason))
		}
	}
}

// countLevels returns on how many levels lits are assigned, and records each level's share.
func (s *cdcl) countLevels(lits []literal) int {
	a := &s.analysis
	if len(a.levels) <= s.trail.level() {
		a.levels = extend(a.levels, s.trail.level()+1, levelUse{})
	}
	a.stamp++
	count := 0
	for _, l := range lits {
		use := &a.levels[s.trail.levelOf(l)]
		if use.stamp != a.stamp {
			*use = levelUse{stamp: a.stamp}
			count++
		}
		use.count++
	}
	return count
}

// moveDeepestSecond prepares a learnt clause for watching, and returns the level
// at which it is unit.
func (s *cdcl) moveDeepestSecond(lits []literal) int {
	deepest := int32(0)
	for i := 1; i < len(lits); i++ {
		if level := s.trail.levelOf(lits[i]); level > deepest {
			deepest, lits[1], lits[i] = level, lits[i], lits[1]
		}
	}
	return int(deepest)
}

package sat

import (
	"context"
	"slices"
)

// Bounded variable elimination replaces the clauses of a variable by their
// resolvents when that makes few more clauses. It removes most of the auxiliary
// variables of an encoded circuit. The replaced clauses are kept (see restore.go).

const (
	maxOccurrences = 100
	maxResolvent   = 20
	maxGrowth      = 16
	passesPerRound = 3
	// eliminationSweeps is the effort that a round may take beyond its share.
	eliminationSweeps = 100
)

// eliminator is the state of one round.
type eliminator struct {
	*occurrences
	frozen     []bool    // by variable
	resolvents []literal // each ends with noLiteral
}

// eliminate works at the root until the ticks reach deadline.
func (s *cdcl) eliminate(ctx context.Context, deadline int64) error {
	s.clean()
	s.eliminated.forgetRestored()
	e := eliminator{occurrences: s.listOccurrences(), frozen: make([]bool, s.variables+1)}
	for _, l := range slices.Concat(s.query.assumptions, s.query.constraint) {
		e.frozen[l.variable()] = true
	}
	err := e.run(ctx, deadline+eliminationSweeps*s.sweepCost())
	s.scores.empty()
	e.resumeWatching()
	return err
}

func (e *eliminator) run(ctx context.Context, deadline int64) error {
	s := e.solver
	for range passesPerRound {
		for _, v := range e.candidates() {
			if err := s.effort.poll(ctx); err != nil || s.refuted || s.effort.ticks > deadline {
				return err
			}
			e.touched[v] = false
			e.subsumeAround(v)
			e.try(v)
		}
	}
	s.eliminated.growth = min(max(2*s.eliminated.growth, 1), maxGrowth)
	return nil
}

// candidates returns the touched variables, the cheapest first.
func (e *eliminator) candidates() []variable {
	var keys []uint64
	for v := variable(1); int(v) <= e.solver.variables; v++ {
		if l := v.positive(); e.touched[v] && !e.frozen[v] && !e.solver.eliminated.has(v) {
			positive, negative := uint64(len(e.of(l))), uint64(len(e.of(l.not())))
			keys = append(keys, min(positive*negative+positive+negative, 1<<31)<<32|uint64(v))
		}
	}
	slices.Sort(keys)
	candidates := make([]variable, len(keys))
	for i, key := range keys {
		candidates[i] = variable(key)
	}
	return candidates
}

func (e *eliminator) try(v variable) {
	s, pivot := e.solver, v.positive()
	positive, negative := e.of(pivot), e.of(pivot.not())
	if s.trail.values[pivot].assigned() || max(len(positive), len(negative)) > maxOccurrences || !e.resolveAll(pivot, positive, negative) {
		return
	}
	s.eliminated.begin(v)
	s.queue.remove(v)
	for _, list := range [...][]watch{positive, negative} {
		for _, entry := range list {
			s.eliminated.keep(s.clauses.literals(entry.clause))
			e.remove(entry.clause)
		}
	}
	for clause := range terminated(e.resolvents) {
		e.addDerived(clause)
	}
}

// resolveAll collects the resolvents on pivot, unless they are too many or too long.
// If some clauses define pivot, the others need not be resolved with each other.
func (e *eliminator) resolveAll(pivot literal, positive, negative []watch) bool {
	s := e.solver
	allowed := len(positive) + len(negative) + s.eliminated.growth
	definingPositive, definingNegative := e.findDefinition(pivot, positive, negative)
	e.resolvents = e.resolvents[:0]
	for i, first := range positive {
		partners := negative
		if i >= definingPositive {
			partners = negative[:definingNegative]
		}
		lits := s.clauses.literals(first.clause)
		s.analysis.markSigns(lits)
		for _, second := range partners {
			if size := e.resolve(pivot.variable(), lits, s.clauses.literals(second.clause)); size > maxResolvent {
				allowed = -1
			} else if size >= 0 {
				allowed--
			}
		}
		s.analysis.unmarkSigns(lits)
		s.effort.ticks += int64(len(partners))
		if allowed < 0 {
			return false
		}
	}
	return true
}

// resolve appends the resolvent of first, whose signs are marked, and second. It
// returns the resolvent's size, or -1 for a tautology.
func (e *eliminator) resolve(pivot variable, first, second []literal) int {
	marks, start := e.solver.analysis.marks, len(e.resolvents)
	for _, l := range second {
		switch m := marks[l.variable()]; {
		case m == 0:
			e.resolvents = append(e.resolvents, l)
		case m != signMark(l) && l.variable() != pivot:
			e.resolvents = e.resolvents[:start]
			return -1
		}
	}
	for _, l := range first {
		if l.variable() != pivot {
			e.resolvents = append(e.resolvents, l)
		}
	}
	e.resolvents = append(e.resolvents, noLiteral)
	return len(e.resolvents) - start - 1
}

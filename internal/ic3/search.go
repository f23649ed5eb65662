package ic3

import (
	"context"

	"unroll/internal/engine"
	"unroll/internal/model"
	"unroll/sat"
)

// search is one run of IC3 on one relation.
type search struct {
	relation  *relation
	initial   *initialStates
	frames    frames
	agenda    agenda
	activity  activity
	lifter    lifter
	witnesses witnesses
	cleared   int // how many frames are known to have no bad state

	ordered, primed, clause []sat.Lit // of the last query
	failed                  []bool    // by literal, offset by the number of variables
}

// bytesPerVariable estimates what a frame's solver takes for each variable of the relation.
const bytesPerVariable = 300

func newSearch(r *relation, options engine.Options) *search {
	s := &search{relation: r, initial: newInitialStates(r, options.NewSolver), failed: make([]bool, 2*r.Len())}
	s.frames = frames{relation: r, newSolver: options.NewSolver, levels: make([]frame, 1), changed: 1, maxSolvers: 1 << 30}
	if options.Memory > 0 {
		s.frames.maxSolvers = max(4, int(options.Memory/2/int64(bytesPerVariable*r.Len())))
	}
	s.activity = activity{of: make([]float64, r.firstInput()), increment: 1}
	s.lifter = lifter{relation: r, activity: &s.activity, notes: make([]note, r.Len())}
	s.witnesses = newWitnesses(r)
	return s
}

// blockBadStates strengthens the frames until the last has no bad state, or
// returns a path to one.
func (s *search) blockBadStates(ctx context.Context) (*model.Path, error) {
	top, bad := s.frames.top(), []sat.Lit{s.relation.bad}
	for {
		if path, err := s.discharge(ctx); path != nil || err != nil {
			return path, err
		}
		solver := s.frames.solverAt(top)
		solver.focusOn(bad)
		if found, err := solver.possible(ctx, bad...); !found {
			return nil, err
		}
		s.agenda.add(newObligation(s.lifter.lift(solver, bad, s.relation.always), top, nil))
	}
}

// discharge works off the obligations up to the last frame, or returns a path.
func (s *search) discharge(ctx context.Context) (*model.Path, error) {
	for {
		o := s.agenda.next(s.frames.top())
		if o == nil {
			return nil, nil
		}
		reached, err := s.initial.meets(ctx, o.cube)
		if reached {
			return o.path(s.relation, s.initial.stateIn(o.cube)), nil
		}
		if err == nil {
			err = s.attempt(ctx, o)
		}
		if err != nil {
			return nil, err
		}
	}
}

// attempt blocks o and postpones it, or puts a predecessor on the agenda before it.
// Keeping blocked obligations finds paths that are longer than there are frames.
func (s *search) attempt(ctx context.Context, o *obligation) error {
	if level := s.frames.highestExcluding(&o.signedCube, o.level); level >= 0 {
		o.postpone(level + 1)
		s.agenda.add(o)
		return nil
	}
	o.effort++
	core, err := s.blocked(ctx, o.level, o.cube, false)
	if err != nil {
		return err
	}
	if core == nil {
		s.agenda.add(newObligation(s.predecessor(o.level), o.level-1, o))
		s.agenda.add(o)
		return nil
	}
	level, err := s.learn(ctx, o.level, core, persistenceFor(o))
	o.postpone(level + 1)
	s.agenda.add(o)
	return err
}

// blocked asks whether c, which has no initial state, has no predecessor in the
// frame before level. If inductive is set, predecessors inside c do not count. It
// returns nil if there is one, and otherwise enough literals of c to make a lemma.
func (s *search) blocked(ctx context.Context, level int, c cube, inductive bool) (cube, error) {
	solver := s.frames.solverAt(level - 1)
	solver.focusOnStep(c, 1)
	s.ordered = append(s.ordered[:0], c...)
	s.activity.sort(s.ordered)
	s.primed = s.relation.appendPrimed(s.primed[:0], s.ordered)
	if inductive {
		s.clause = c.appendNegation(s.clause[:0])
		solver.Constrain(s.clause...)
	}
	if found, err := solver.possible(ctx, s.primed...); found || err != nil {
		if found {
			s.witnesses.record(solver, level-1)
		}
		return nil, err
	}
	return s.initial.separate(ctx, s.core(solver.Failed()), s.ordered)
}

// core returns literals of the last query's cube whose primed forms are failed.
func (s *search) core(failed []sat.Lit) cube {
	offset := sat.Lit(s.relation.Len())
	for _, l := range failed {
		s.failed[offset+l] = true
	}
	core := make(cube, 0, len(failed)+1)
	for i, l := range s.primed {
		if s.failed[offset+l] {
			s.failed[offset+l] = false
			core = append(core, s.ordered[i])
		}
	}
	return core
}

// predecessor lifts the model that blocked has just found.
func (s *search) predecessor(level int) region {
	return s.lifter.lift(s.frames.solverAt(level-1), s.primed, s.relation.always, s.relation.step)
}

// learn generalises c, which is blocked at level, and adds it as far up as it
// holds. It returns that level.
func (s *search) learn(ctx context.Context, level int, c cube, effort persistence) (int, error) {
	c, err := s.generalize(ctx, level, c, effort)
	if err != nil {
		return level, err
	}
	for ; level < s.frames.top(); level++ {
		if s.knownToEnter(level+1, c, c) {
			break
		}
		core, err := s.blocked(ctx, level+1, c, true)
		if err != nil {
			return level, err
		}
		if core == nil {
			break
		}
		c = core
	}
	s.addLemma(level, c)
	return level, nil
}

func (s *search) addLemma(level int, c cube) {
	s.frames.add(level, c)
	s.witnesses.exclude(level, c)
}

// knownToEnter reports whether a remembered step leads into c from a state that is
// in the frame before level and outside avoided.
func (s *search) knownToEnter(level int, c, avoided cube) bool {
	s.primed = s.relation.appendPrimed(s.primed[:0], c)
	return s.witnesses.has(level-1, avoided, s.primed)
}

package ic3

import (
	"context"
	"slices"

	"unroll/internal/core/pace"
)

// push moves each lemma to the next frame if it holds there. If that empties a
// frame, the frames above it are an inductive invariant, and push returns its
// level; otherwise it returns 0.
func (s *search) push(ctx context.Context) (int, error) {
	f := &s.frames
	for level := f.changed; level < f.top(); level++ {
		lemmas := slices.Clone(f.levels[level].lemmas)
		slices.SortStableFunc(lemmas, func(a, b lemma) int { return len(a.cube) - len(b.cube) })
		for i := range lemmas {
			if err := s.pushLemma(ctx, level, &lemmas[i]); err != nil {
				return 0, err
			}
		}
		if len(f.levels[level].lemmas) == 0 {
			return level, nil
		}
	}
	f.changed = f.top()
	return 1 + slices.IndexFunc(f.levels[1:f.top()], func(at frame) bool { return len(at.lemmas) == 0 }), nil
}

func (s *search) pushLemma(ctx context.Context, level int, l *lemma) error {
	if err := pace.Poll(ctx); err != nil {
		return err
	}
	if present, _ := s.frames.excluding(l, level, level); present == nil {
		return nil // one that went before has subsumed it
	}
	if s.knownToEnter(level+1, l.cube, l.cube) {
		return nil
	}
	core, err := s.blocked(ctx, level+1, l.cube, false)
	if core != nil {
		s.addLemma(level+1, core)
	}
	return err
}

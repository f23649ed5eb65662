package randomwalk

import "math/bits"

// A queue fills only if it is pushed, not popped and not reset for many steps in a row, and then
// drains only if that changes. So a walk can have habits: each input of each lane keeps its
// value for a time of its own order of magnitude.

// habit has the lanes in which an input changes about every 16, 128 and 1024 steps.
type habit [3]uint64

// FormHabits gives the inputs new habits, for the rest of the walk.
func (w *Walk) FormHabits() {
	w.habits = w.habits[:0]
	for range w.system.Inputs {
		a, b := w.rng.Uint64(), w.rng.Uint64()
		w.habits = append(w.habits, habit{a &^ b, b &^ a, a & b})
	}
}

// keepHabits returns for each habit the lanes that now stick to it. Inputs share them, turned.
func (w *Walk) keepHabits() (keep habit) {
	change := w.rng.Uint64()
	for i := range keep {
		change &= w.rng.Uint64() & w.rng.Uint64() & w.rng.Uint64()
		keep[i] = ^change
	}
	return keep
}

// kept returns the lanes in which the input keeps its value.
func (h habit) kept(keep habit, turn int) (lanes uint64) {
	for i := range h {
		lanes |= h[i] & bits.RotateLeft64(keep[i], turn)
	}
	return lanes
}

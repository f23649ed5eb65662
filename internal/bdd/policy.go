package bdd

const (
	// Tables up to this size grow without a collection, which would cost more than it saves.
	smallTable = 1 << 15
)

var firstReorder = Tune("first", 8000)

// policy decides when to collect, grow and reorder. It counts steps, not time, so
// that a run can be repeated.
type policy struct {
	// steps counts the work of operations, and sifted that of reordering, in the same unit.
	steps, siftedAt int64
	// Reordering is due when the live nodes or the steps reach these.
	reorderAtNodes int
	reorderAtSteps int64
	postponed      bool
	// grownAt is steps when the tables last grew.
	grownAt int64
}

func newPolicy() policy { return policy{reorderAtNodes: firstReorder, reorderAtSteps: 1 << 22} }

// maintain makes room for the steps until the next tick.
func (w *Workspace) maintain() {
	if stress {
		w.shake()
	}
	p, capacity := &w.policy, w.capacity()
	// Many steps between two growths suggest that the cache is too small for them.
	busy := capacity < 1<<Tune("busycap", 19) && p.steps-p.grownAt > int64(Tune("busy", 16))*int64(capacity)
	if w.used < capacity && !busy && (!p.postponed || w.saturation != nil && w.saturation.exhausted()) {
		return
	}
	if capacity < smallTable {
		w.grow(4 * capacity)
		if w.used < w.capacity() {
			return
		}
	}
	w.collect()
	due := p.postponed || w.used >= p.reorderAtNodes || p.steps >= p.reorderAtSteps
	// Reordering would make a saturation start over, so it first gets to return what it has.
	if p.postponed = due && !p.postponed && w.saturation != nil; p.postponed {
		w.saturation.stop = 0
		return
	}
	if due {
		w.reorder()
	}
	if busy || 3*w.used > capacity {
		p.grownAt = p.steps
		w.grow(max(2*capacity, 2*w.used))
	}
	if 8*w.used > 7*w.capacity() {
		w.check(ErrMemory)
	}
}

// reorder sifts for as long as the work done so far justifies.
func (w *Workspace) reorder() {
	p, before := &w.policy, w.used
	allowance := (p.steps-p.siftedAt)*int64(Tune("share", 25))/100 + int64(Tune("base", 20000))
	if Tune("nosift", 0) == 1 {
		return
	}
	spent, err := w.sift(allowance)
	Debug("sift %d -> %d spent %d of %d at %d cap %d", before, w.used, spent, allowance, p.steps, w.capacity())
	p.siftedAt = p.steps
	p.reorderAtNodes = max(firstReorder, 2*w.used)
	if 10*w.used > 8*before {
		p.reorderAtNodes *= 2
	}
	p.reorderAtSteps = 2*p.steps + 4*spent
	w.check(err)
}

// shake collects at every tick, and reorders at ever longer intervals, so that operations still finish.
func (w *Workspace) shake() {
	w.collect()
	if ticks := w.policy.steps / tickSteps; ticks&(ticks-1) == 0 {
		_, err := w.sift(Turn)
		w.check(err)
	}
}

package bdd

const (
	// Tables up to smallTable grow without a collection, which would cost more than it saves.
	smallTable = 1 << 15
	// Tables up to busyTable also grow when many steps suggest that the cache is too small.
	busyTable        = 1 << 19
	busyStepsPerNode = 16
	// firstReorder is the number of live nodes below which the order does not matter.
	firstReorder = 8000
)

// policy decides when to collect, grow and reorder. It counts steps, not time, so that
// its choices do not depend on the machine.
type policy struct {
	// steps counts the work of operations. grownAt and siftedAt are earlier readings of it.
	steps, grownAt, siftedAt int64
	// Reordering is due when the live nodes or the steps reach these.
	reorderAtNodes int
	reorderAtSteps int64
	// postponed is set while reordering waits for a saturation to return.
	postponed bool
}

func newPolicy() policy { return policy{reorderAtNodes: firstReorder, reorderAtSteps: 1 << 22} }

// maintain makes room for the steps until the next tick.
func (w *Workspace) maintain() {
	if stress {
		w.shake()
	}
	p, capacity := &w.policy, w.capacity()
	busy := capacity < busyTable && p.steps-p.grownAt > busyStepsPerNode*int64(capacity)
	overdue := p.postponed && (w.saturation == nil || !w.saturation.exhausted())
	if w.used < capacity && !busy && !overdue {
		return
	}
	if capacity < smallTable {
		if w.grow(4 * capacity); w.used < w.capacity() && w.capacity() > capacity {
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
		w.grow(2 * max(capacity, w.used))
	}
	if w.used > w.capacity()/8*7 {
		w.check(ErrMemory)
	}
}

// reorder sifts, and may waste on it about a quarter of the work done since the last time.
func (w *Workspace) reorder() {
	const leastPatience = 20_000
	p, before := &w.policy, w.used
	spent, err := w.sift(leastPatience + (p.steps-p.siftedAt)/4)
	p.siftedAt, p.reorderAtSteps = p.steps, 2*p.steps+4*spent
	if p.reorderAtNodes = max(firstReorder, 2*w.used); w.used > before/5*4 {
		p.reorderAtNodes *= 2
	}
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

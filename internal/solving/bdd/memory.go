package bdd

import (
	"errors"
	"sync/atomic"
	"unroll/internal/core/decision"
)

// ErrMemory says that the live nodes do not fit in the budget.
var ErrMemory = errors.New(decision.Reason{Cause: decision.BDDsTooLarge}.String())

const (
	initialNodes = 1 << 10
	maxNodes     = 1 << 29
	// bytesPerNode covers a node, its bucket and its cache entry, and half as much again
	// for reordering and for the old tables while they grow.
	bytesPerNode = (16 + 4 + 16) * 3 / 2
)

// Budget is an amount of memory that managers share.
type Budget struct {
	limit int64
	used  atomic.Int64
}

// NewBudget returns a budget of the given number of bytes, or without a limit for 0.
func NewBudget(bytes int64) *Budget { return &Budget{limit: bytes} }

// take grants as many of the bytes as are left to a manager that has some already. A large
// manager leaves a reserve, so that it does not starve the small ones.
func (b *Budget) take(bytes, owned int64) int64 {
	used, limit := b.used.Add(bytes), b.limit
	if owned+bytes > limit/64 {
		limit -= limit / 16
	}
	if b.limit <= 0 || used <= limit {
		return bytes
	}
	refused := min(bytes, used-limit)
	b.used.Add(-refused)
	return bytes - refused
}

// capacity is how many nodes the tables are sized for.
func (m *Manager) capacity() int { return len(m.buckets) }

// grow sizes the tables for the given number of nodes, or as near to it as the budget allows.
func (m *Manager) grow(nodes int) {
	m.charged += m.budget.take(max(0, int64(min(nodes, maxNodes))*bytesPerNode-m.charged), m.charged)
	nodes = int(m.charged / bytesPerNode)
	if nodes <= m.capacity() {
		return
	}
	// Operations overshoot the capacity until their next tick.
	if room := nodes + 2*tickSteps; room > cap(m.nodes) {
		m.nodes = append(newTable[node](room)[:0], m.nodes...)
	}
	m.buckets = newTable[uint32](nodes)
	m.rehash()
	m.resizeCache(nodes)
}

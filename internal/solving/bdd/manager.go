// Package bdd is a library of reduced ordered binary decision diagrams with
// complement edges, garbage collection and dynamic reordering.
//
// A Manager owns the nodes. Goroutines compute in Workspaces, which take turns
// on the manager, even in the middle of an operation. A workspace holds every
// result that it returns until Release; what must outlive it is pinned.
package bdd

import (
	"math"
	"sync/atomic"

	"unroll/internal/core/pace"
)

// Ref is a boolean function: a node, or its complement. Equal functions have equal
// Refs, and reordering keeps the meaning of every Ref that is held or pinned.
type Ref uint32

// The constant functions.
const (
	False Ref = 0
	True  Ref = 1
)

// Not returns the complement of f, which is held for as long as f is.
func (f Ref) Not() Ref { return f ^ 1 }

// NotIf complements f when negate is set.
func (f Ref) NotIf(negate bool) Ref {
	if negate {
		return f ^ 1
	}
	return f
}

func (f Ref) index() uint32 { return uint32(f >> 1) }

// node tests the variable at its level. Its low edge is never complemented.
type node struct {
	level     uint32
	low, high Ref
	// next chains a bucket or the free list. During reordering it counts references.
	next uint32
}

const (
	// constantLevel is below every variable.
	constantLevel = math.MaxUint32
	noNode        = math.MaxUint32
)

// Manager holds the nodes and the variable order that its workspaces share.
type Manager struct {
	nodes   []node
	buckets []uint32
	free    uint32
	newest  uint32
	used    int
	cache   []cacheEntry
	tags    uint32

	variables []variable
	order     []Var
	// epoch changes whenever levels do.
	epoch int

	pins       map[Ref]int
	workspaces map[*Workspace]struct{}
	turn       pace.Mutex
	waiting    atomic.Int32

	budget  *Budget
	charged int64
	policy  policy

	// seen and queue are scratch space for walk.
	seen  bitset
	queue []uint32
}

// New returns a manager without variables, whose tables are charged to budget.
func New(budget *Budget) *Manager {
	m := &Manager{
		nodes:      make([]node, 1, initialNodes),
		buckets:    make([]uint32, initialNodes),
		cache:      make([]cacheEntry, initialNodes),
		newest:     noNode,
		tags:       firstFreeTag,
		pins:       map[Ref]int{},
		workspaces: map[*Workspace]struct{}{},
		budget:     budget,
		policy:     newPolicy(),
	}
	m.nodes[0].level = constantLevel
	return m
}

// Close gives the manager's memory back to its budget. No workspace may use it afterwards.
func (m *Manager) Close() {
	m.budget.used.Add(-m.charged)
	m.nodes, m.buckets, m.cache, m.charged = nil, nil, nil, 0
}

func (m *Manager) level(f Ref) uint32 { return m.nodes[f>>1].level }

// branches returns the two cofactors of f by its own top variable.
func (m *Manager) branches(f Ref) (low, high Ref) {
	n := &m.nodes[f>>1]
	return n.low ^ f&1, n.high ^ f&1
}

// cofactors returns the two cofactors of f by a level that is not below its top.
func (m *Manager) cofactors(f Ref, level uint32) (low, high Ref) {
	if n := &m.nodes[f>>1]; n.level == level {
		return n.low ^ f&1, n.high ^ f&1
	}
	return f, f
}

func hash(a, b Ref, c uint32) uint32 {
	return uint32(((uint64(a)<<32|uint64(b))*0x9E3779B97F4A7C15 + uint64(c)*0xC2B2AE3D27D4EB4F) >> 32)
}

// slot maps a hash to a table by its high bits, which are the well mixed ones.
func slot(hash uint32, size int) int { return int(uint64(hash) * uint64(size) >> 32) }

// branch returns the function that is high where the variable at level holds, and low elsewhere.
func (m *Manager) branch(level uint32, low, high Ref) Ref {
	if low == high {
		return low
	}
	sign := low & 1
	low, high = low^sign, high^sign
	bucket := &m.buckets[slot(hash(low, high, level), len(m.buckets))]
	// The newest node has no parent yet, which spares the search.
	for i := *bucket; i != 0 && high.index() != m.newest && low.index() != m.newest; {
		n := &m.nodes[i]
		if n.low == low && n.high == high && n.level == level {
			return Ref(i<<1) | sign
		}
		i = n.next
	}
	i := m.allocate(node{level, low, high, *bucket})
	*bucket, m.newest = i, i
	return Ref(i<<1) | sign
}

func (m *Manager) allocate(n node) uint32 {
	m.used++
	i := m.free
	if i == 0 {
		m.nodes = append(m.nodes, n)
		return uint32(len(m.nodes) - 1)
	}
	m.free = m.nodes[i].next
	m.nodes[i] = n
	return i
}

func (m *Manager) discard(i uint32) {
	m.nodes[i] = node{next: m.free}
	m.free = i
}

// isFree relies on no live node having equal edges.
func (n *node) isFree() bool { return n.low == n.high }

// rehash rebuilds the buckets and the free list from the nodes.
func (m *Manager) rehash() {
	clear(m.buckets)
	m.free, m.used, m.newest = 0, 0, noNode
	for i := uint32(len(m.nodes) - 1); i > 0; i-- {
		n := &m.nodes[i]
		if n.isFree() {
			n.next, m.free = m.free, i
			continue
		}
		bucket := &m.buckets[slot(hash(n.low, n.high, n.level), len(m.buckets))]
		n.next, *bucket = *bucket, i
		m.used++
	}
}

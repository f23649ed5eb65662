package bdd

type bitset []uint64

// cover returns the set with room for the numbers below n.
func (b bitset) cover(n int) bitset { return append(b, make(bitset, max(0, n/64+1-len(b)))...) }

func (b bitset) has(i uint32) bool { return b[i/64]>>(i%64)&1 == 1 }

// add reports whether i is new.
func (b bitset) add(i uint32) bool {
	if b.has(i) {
		return false
	}
	b[i/64] |= 1 << (i % 64)
	return true
}

// roots yields all that is pinned or held.
func (m *Manager) roots(yield func(Ref)) {
	for f := range m.pins {
		yield(f)
	}
	for w := range m.workspaces {
		if w.ended.Load() {
			delete(m.workspaces, w)
			continue
		}
		for _, f := range w.held {
			yield(f)
		}
	}
}

// collect frees the nodes that no root reaches, and forgets the results that mention them.
func (m *Manager) collect() {
	live := bitset(nil).cover(len(m.nodes))
	live.add(0)
	m.roots(func(f Ref) { m.markLive(live, f.index()) })
	for i := range m.nodes {
		if !live.has(uint32(i)) {
			m.nodes[i] = node{}
		}
	}
	for i := range m.cache {
		if e := &m.cache[i]; !live.has(e.f.index()) || !live.has(e.g.index()) || !live.has(e.result.index()) {
			*e = cacheEntry{}
		}
	}
	m.rehash()
}

func (m *Manager) markLive(live bitset, i uint32) {
	for live.add(i) {
		m.markLive(live, m.nodes[i].low.index())
		i = m.nodes[i].high.index()
	}
}

package bdd

// cacheEntry remembers one result. The tag names the operation; zero marks an empty entry.
type cacheEntry struct {
	f, g   Ref
	tag    uint32
	result Ref
}

const (
	tagAnd = iota + 1
	tagXor
	tagRestrict
	tagIntersects
	firstFreeTag
)

// newTags reserves tags for operations that carry parameters of their own.
func (m *Manager) newTags(count int) (first uint32) {
	first = m.tags
	m.tags += uint32(count)
	return first
}

func (m *Manager) lookup(f, g Ref, tag uint32) (Ref, bool) {
	e := &m.cache[slot(hash(f, g, tag), len(m.cache))]
	return e.result, e.f == f && e.g == g && e.tag == tag
}

func (m *Manager) remember(f, g Ref, tag uint32, result Ref) Ref {
	m.cache[slot(hash(f, g, tag), len(m.cache))] = cacheEntry{f, g, tag, result}
	return result
}

func (m *Manager) resizeCache(size int) {
	old := m.cache
	m.cache = newTable[cacheEntry](size)
	for _, e := range old {
		if e.tag != 0 {
			m.remember(e.f, e.g, e.tag, e.result)
		}
	}
}

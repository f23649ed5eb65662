package sat

import (
	"math"
	"math/bits"
)

// Exponential VSIDS: a conflict adds to the activity of its variables, and later
// conflicts add more. Candidates are kept in buckets of nearly equal activity rather
// than in a heap, because queries with few conflicts would spend most of their
// time on the heap.

const (
	scoreGrowth = 1 / 0.95
	maxActivity = 1e30
	// bucketShift keeps the exponent of an activity and three bits of its fraction.
	bucketShift = 20
	bucketCount = 1 << (31 - bucketShift)
)

type score struct {
	activity    float32
	next, prior variable // in the bucket
	listed      bool
}

func (s *score) bucket() uint32 { return math.Float32bits(s.activity) >> bucketShift % bucketCount }

type scores struct {
	of        []score // by variable
	first     *[bucketCount]variable
	occupied  [bucketCount / 64]uint64
	highest   uint32     // no later word of occupied has a bit set
	filled    bool       // every candidate is listed; otherwise none is
	active    []variable // those with an activity above zero
	increment float32
}

// top returns a variable of the highest bucket, or 0 if there is none.
func (h *scores) top() variable {
	for h.occupied[h.highest] == 0 {
		if h.highest == 0 {
			return 0
		}
		h.highest--
	}
	return h.first[64*h.highest+uint32(bits.Len64(h.occupied[h.highest]))-1]
}

// open prepares for the candidates to be inserted.
func (h *scores) open() {
	if h.filled = true; h.first == nil {
		h.first = new([bucketCount]variable)
	}
}

func (h *scores) empty() {
	for v := h.top(); v != 0; v = h.top() {
		b := h.of[v].bucket()
		h.first[b] = 0
		h.occupied[b/64] &^= 1 << (b % 64)
		for ; v != 0; v = h.of[v].next {
			h.of[v].listed = false
		}
	}
	h.filled = false
}

func (h *scores) insert(v variable) {
	entry := &h.of[v]
	b := entry.bucket()
	entry.next, entry.prior, entry.listed = h.first[b], 0, true
	h.of[entry.next].prior, h.first[b] = v, v
	h.occupied[b/64] |= 1 << (b % 64)
	h.highest = max(h.highest, b/64)
}

func (h *scores) remove(v variable) {
	entry := &h.of[v]
	entry.listed = false
	h.of[entry.next].prior = entry.prior
	if entry.prior != 0 {
		h.of[entry.prior].next = entry.next
		return
	}
	b := entry.bucket()
	if h.first[b] = entry.next; entry.next == 0 {
		h.occupied[b/64] &^= 1 << (b % 64)
	}
}

// bump takes assigned variables, which are inserted again when they are unassigned.
func (h *scores) bump(involved []variable) {
	for _, v := range involved {
		entry := &h.of[v]
		if entry.activity == 0 {
			h.active = append(h.active, v)
		}
		if entry.listed {
			h.remove(v)
		}
		entry.activity += h.increment
	}
	if h.increment *= scoreGrowth; h.increment > maxActivity {
		h.rescale()
	}
}

// rescale keeps activities finite. It visits only the variables of recent
// conflicts, so that its cost does not grow with the solver.
func (h *scores) rescale() {
	h.increment /= maxActivity
	kept := h.active[:0]
	for _, v := range h.active {
		entry := &h.of[v]
		listed := entry.listed
		if listed {
			h.remove(v)
		}
		if entry.activity /= maxActivity; entry.activity > 0 {
			kept = append(kept, v)
		}
		if listed {
			h.insert(v)
		}
	}
	h.active = kept
}

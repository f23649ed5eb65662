package sat

// Exponential VSIDS: a conflict adds to the activity of its variables, later
// conflicts add more, and a binary heap yields the most active variable.

const (
	absent      = -1
	scoreGrowth = 1 / 0.95
	maxActivity = 1e30
)

type scored struct {
	activity float32
	variable variable
}

type scores struct {
	activity  []float32 // by variable
	position  []int32   // by variable: the index in heap, or absent
	heap      []scored
	filled    bool       // the heap holds every candidate; otherwise it is empty
	active    []variable // those with an activity above zero
	increment float32
}

func (h *scores) top() variable { return h.heap[0].variable }

func (h *scores) empty() {
	for _, entry := range h.heap {
		h.position[entry.variable] = absent
	}
	h.heap, h.filled = h.heap[:0], false
}

func (h *scores) appendUnordered(v variable) {
	h.position[v] = int32(len(h.heap))
	h.heap = append(h.heap, scored{h.activity[v], v})
}

func (h *scores) order() {
	for i := len(h.heap)/2 - 1; i >= 0; i-- {
		h.sink(i, h.heap[i])
	}
	h.filled = true
}

func (h *scores) insert(v variable) {
	h.appendUnordered(v)
	h.raise(len(h.heap) - 1)
}

func (h *scores) pop() {
	h.position[h.top()] = absent
	last := h.heap[len(h.heap)-1]
	if h.heap = h.heap[:len(h.heap)-1]; len(h.heap) > 0 {
		h.sink(0, last)
	}
}

func (h *scores) raise(i int) {
	heap, entry := h.heap, h.heap[i]
	for i > 0 {
		parent := (i - 1) / 2
		if heap[parent].activity >= entry.activity {
			break
		}
		h.place(i, heap[parent])
		i = parent
	}
	h.place(i, entry)
}

func (h *scores) sink(i int, entry scored) {
	heap := h.heap
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].activity > heap[child].activity {
			child++
		}
		if heap[child].activity <= entry.activity {
			break
		}
		h.place(i, heap[child])
		i = child
	}
	h.place(i, entry)
}

func (h *scores) place(i int, entry scored) {
	h.heap[i], h.position[entry.variable] = entry, int32(i)
}

func (h *scores) bump(involved []variable) {
	for _, v := range involved {
		if h.activity[v] == 0 {
			h.active = append(h.active, v)
		}
		h.activity[v] += h.increment
		if i := h.position[v]; i != absent {
			h.heap[i].activity = h.activity[v]
			h.raise(int(i))
		}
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
		if h.activity[v] /= maxActivity; h.activity[v] > 0 {
			kept = append(kept, v)
		}
		if i := h.position[v]; i != absent {
			h.heap[i].activity = h.activity[v]
		}
	}
	h.active = kept
}

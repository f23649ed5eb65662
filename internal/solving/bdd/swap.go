package bdd

// swapper exchanges adjacent levels in place, so that every node keeps its function.
// While it works, a node's level field keeps naming the variable that was at that level
// to begin with, its next field counts its references, and the buckets are stale.
type swapper struct {
	*Manager
	// nodesOf lists the nodes of each variable, by its name.
	nodesOf [][]uint32
	// names has the variable now at each level.
	names []uint32
	// visits counts the nodes looked at.
	visits int64

	moving []uint32
	table  []uint32
}

// newSwapper needs a manager without dead nodes.
func newSwapper(m *Manager) *swapper {
	s := &swapper{Manager: m, nodesOf: make([][]uint32, len(m.order)), names: make([]uint32, len(m.order))}
	for level := range s.names {
		s.names[level] = uint32(level)
	}
	for i := range m.nodes {
		if n := &m.nodes[i]; !n.isFree() {
			n.next = 0
			s.nodesOf[n.level] = append(s.nodesOf[n.level], uint32(i))
		}
	}
	for i := range m.nodes {
		if n := &m.nodes[i]; !n.isFree() {
			s.reference(n.low)
			s.reference(n.high)
		}
	}
	m.roots(s.reference)
	return s
}

// finish hands the manager back in the new order.
func (s *swapper) finish() {
	order := make([]Var, len(s.names))
	for level, name := range s.names {
		order[level] = s.order[name]
	}
	s.adopt(order)
	clear(s.cache)
}

func (s *swapper) reference(f Ref)   { s.nodes[f>>1].next++ }
func (s *swapper) dereference(f Ref) { s.nodes[f>>1].next-- }

// swap exchanges a level with the one below it.
func (s *swapper) swap(level int) {
	x, y := s.names[level], s.names[level+1]
	s.names[level], s.names[level+1] = y, x
	s.visits++
	if len(s.nodesOf[y]) == 0 || !s.separate(x, y) {
		return
	}
	s.index(x)
	for _, i := range s.moving {
		n := s.nodes[i]
		f00, f01 := s.cofactors(n.low, y)
		f10, f11 := s.cofactors(n.high, y)
		low, high := s.lower(x, f00, f10), s.lower(x, f01, f11)
		s.dereference(n.low)
		s.dereference(n.high)
		s.nodes[i] = node{y, low, high, n.next}
	}
	s.visits += int64(len(s.nodesOf[x]) + 4*len(s.moving) + len(s.nodesOf[y]))
	s.nodesOf[y] = append(s.sweep(s.nodesOf[y]), s.moving...)
}

// separate moves the nodes of x that have a child of y to s.moving, and reports whether there are any.
func (s *swapper) separate(x, y uint32) bool {
	nodes, staying, moving := s.nodes, s.nodesOf[x][:0], s.moving[:0]
	s.visits += int64(len(s.nodesOf[x]))
	for _, i := range s.nodesOf[x] {
		if n := &nodes[i]; nodes[n.low>>1].level == y || nodes[n.high>>1].level == y {
			moving = append(moving, i)
		} else {
			staying = append(staying, i)
		}
	}
	s.nodesOf[x], s.moving = staying, moving
	return len(moving) > 0
}

// index builds a unique table for the nodes of x alone, small enough to stay in the processor's cache.
func (s *swapper) index(x uint32) {
	size := 2*len(s.nodesOf[x]) + 4*len(s.moving)
	s.table = append(s.table[:0], make([]uint32, size)...)
	for _, i := range s.nodesOf[x] {
		at := slot(hash(s.nodes[i].low, s.nodes[i].high, 0), size)
		for s.table[at] != 0 {
			at = s.after(at)
		}
		s.table[at] = i
	}
}

func (s *swapper) after(at int) int {
	if at+1 == len(s.table) {
		return 0
	}
	return at + 1
}

// lower returns a new reference to the function that branches on x.
func (s *swapper) lower(x uint32, low, high Ref) Ref {
	if low == high {
		s.reference(low)
		return low
	}
	sign := low & 1
	low, high = low^sign, high^sign
	at := slot(hash(low, high, 0), len(s.table))
	for ; s.table[at] != 0; at = s.after(at) {
		if n := &s.nodes[s.table[at]]; n.low == low && n.high == high {
			n.next++
			return Ref(s.table[at]<<1) | sign
		}
	}
	i := s.allocate(node{x, low, high, 1})
	s.reference(low)
	s.reference(high)
	s.table[at] = i
	s.nodesOf[x] = append(s.nodesOf[x], i)
	return Ref(i<<1) | sign
}

// sweep frees the unreferenced nodes of a level. Their children live on under the new nodes.
func (s *swapper) sweep(level []uint32) []uint32 {
	alive := level[:0]
	for _, i := range level {
		n := &s.nodes[i]
		if n.next > 0 {
			alive = append(alive, i)
			continue
		}
		s.dereference(n.low)
		s.dereference(n.high)
		s.discard(i)
		s.used--
	}
	return alive
}

package sat

// All watch lists share one slice. A list that outgrows its place moves to the
// end, and collection packs the lists again.

// watch stands in the list of a literal whose falsity may make the clause unit.
type watch struct {
	blocker literal // another literal of the clause: while it is true, the clause need not be read
	clause  clauseRef
}

type span struct{ start, size, capacity uint32 }

type watchLists struct {
	spans []span // by literal
	pool  []watch
}

func (w *watchLists) of(l literal) []watch {
	list := w.spans[l]
	return w.pool[list.start : list.start+list.size]
}

func (w *watchLists) push(l literal, entry watch) {
	list := &w.spans[l]
	if list.size == list.capacity {
		w.enlarge(list)
	}
	w.pool[list.start+list.size] = entry
	list.size++
}

func (w *watchLists) enlarge(list *span) {
	capacity := max(2*list.capacity, 2)
	start := len(w.pool)
	if uint64(start)+uint64(capacity) >= 1<<32 {
		panic("sat: more than 32 GB of watches")
	}
	w.pool = reserve(w.pool, int(capacity))[:start+int(capacity)]
	copy(w.pool[start:], w.pool[list.start:list.start+list.size])
	list.start, list.capacity = uint32(start), capacity
}

// filter keeps the watches of l that keep accepts.
func (w *watchLists) filter(l literal, keep func(watch) bool) {
	list := w.of(l)
	size := uint32(0)
	for _, entry := range list {
		if keep(entry) {
			list[size] = entry
			size++
		}
	}
	w.spans[l].size = size
}

// reset empties all lists. It gives a list room for each time that count names its literal.
func (w *watchLists) reset(count func(expect func(...literal))) {
	clear(w.spans)
	count(func(lits ...literal) {
		for _, l := range lits {
			w.spans[l].capacity++
		}
	})
	total := uint32(0)
	for l := range w.spans {
		w.spans[l].start = total
		total += w.spans[l].capacity
	}
	w.pool = reserve(w.pool[:0], int(total))[:total]
}

// pack closes the gaps between the lists, and puts binary clauses first in each
// because they propagate without a visit to the arena.
func (w *watchLists) pack() {
	room := func(size uint32) uint32 { return size + (size+3)/4 }
	total := 0
	for _, list := range w.spans {
		total += int(room(list.size))
	}
	pool := make([]watch, 0, total+total/2)
	for l := range w.spans {
		list, start := w.of(literal(l)), uint32(len(pool))
		for _, binary := range [...]bool{true, false} {
			for _, entry := range list {
				if entry.clause.binary() == binary {
					pool = append(pool, entry)
				}
			}
		}
		size := uint32(len(list))
		w.spans[l] = span{start, size, room(size)}
		pool = pool[:start+room(size)]
	}
	w.pool = pool
}

func (w *watchLists) watchPair(first, second literal, c clauseRef) {
	w.push(first, watch{second, c})
	w.push(second, watch{first, c})
}

package sat

import (
	"math"
	"slices"
)

// Variable move-to-front: the variables of a conflict move to the new end of a
// list, and decisions take the newest unassigned one. It follows the conflicts
// more closely than scores do, and costs less.

type link struct{ older, newer variable }

type queue struct {
	links  []link   // by variable; links[0].newer is the oldest
	stamps []uint32 // by variable, rising along the list
	last   variable
	next   variable // every newer variable is assigned
	clock  uint32
	keys   []uint64
}

func (q *queue) append(v variable) {
	if q.clock == math.MaxUint32 {
		q.restamp()
	}
	q.clock++
	q.links[v], q.stamps[v] = link{older: q.last}, q.clock
	q.links[q.last].newer = v
	q.last = v
}

func (q *queue) remove(v variable) {
	around := q.links[v]
	q.links[around.older].newer = around.newer
	if around.newer == 0 {
		q.last = around.older
	} else {
		q.links[around.newer].older = around.older
	}
	if q.next == v {
		q.next = around.older
	}
}

func (q *queue) restamp() {
	q.clock = 0
	for v := q.links[0].newer; v != 0; v = q.links[v].newer {
		q.clock++
		q.stamps[v] = q.clock
	}
}

func (q *queue) offer(lits []literal) {
	stamps, next := q.stamps, q.next
	newest := stamps[next]
	for _, l := range lits {
		if stamp := stamps[l.variable()]; stamp > newest {
			next, newest = l.variable(), stamp
		}
	}
	q.next = next
}

// bump moves assigned variables to the new end, and keeps their order.
func (q *queue) bump(involved []variable) {
	keys := q.keys[:0]
	for _, v := range involved {
		keys = append(keys, uint64(q.stamps[v])<<32|uint64(v))
	}
	slices.Sort(keys)
	for _, key := range keys {
		q.remove(variable(key))
		q.append(variable(key))
	}
	q.keys = keys
}

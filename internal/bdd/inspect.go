package bdd

import (
	"math/big"
	"slices"
)

// walk calls visit once for each node under f, the constant aside.
func (m *Manager) walk(f Ref, visit func(*node)) {
	m.seen = m.seen.cover(len(m.nodes))
	m.queue = m.queue[:0]
	push := func(f Ref) {
		if i := f.index(); i != 0 && m.seen.add(i) {
			m.queue = append(m.queue, i)
		}
	}
	push(f)
	for at := 0; at != len(m.queue); at++ {
		n := &m.nodes[m.queue[at]]
		visit(n)
		push(n.low)
		push(n.high)
	}
	for _, i := range m.queue {
		m.seen[i/64] = 0
	}
}

// Size returns the number of nodes of f, the constant aside.
func (w *Workspace) Size(f Ref) int {
	w.walk(f, func(*node) {})
	return len(w.queue)
}

// Support returns the variables that f depends on, in ascending order.
func (w *Workspace) Support(f Ref) []Var {
	var support []Var
	levels := bitset(nil).cover(len(w.order))
	w.walk(f, func(n *node) {
		if levels.add(n.level) {
			support = append(support, w.order[n.level])
		}
	})
	slices.Sort(support)
	return support
}

// Pick returns a value for every variable under which f, which is not False, holds.
// It prefers false.
func (w *Workspace) Pick(f Ref) []bool {
	values := make([]bool, len(w.variables))
	for f > True {
		next, high := w.branches(f)
		if next == False {
			values[w.order[w.level(f)]], next = true, high
		}
		f = next
	}
	return values
}

// Count returns how many assignments satisfy f, over a set of the given number of
// variables that includes its support.
func (w *Workspace) Count(f Ref, variables int) *big.Int {
	all := new(big.Int).Lsh(big.NewInt(1), uint(variables))
	counts := map[Ref]*big.Int{False: new(big.Int)}
	var count func(Ref) *big.Int
	count = func(f Ref) *big.Int {
		if f&1 == 1 {
			return new(big.Int).Sub(all, count(f.Not()))
		}
		if counts[f] == nil {
			low, high := w.branches(f)
			sum := new(big.Int).Add(count(low), count(high))
			counts[f] = sum.Rsh(sum, 1)
		}
		return counts[f]
	}
	return count(f)
}

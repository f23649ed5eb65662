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

// Nearest is Pick for the values that differ from wanted in the fewest variables. Those that
// wanted leaves out count as false.
func (w *Workspace) Nearest(f Ref, wanted []Literal) []bool {
	values := make([]bool, len(w.variables))
	for _, literal := range wanted {
		values[literal.Var] = literal.Value
	}
	sides := func(f Ref) (kept, changed Ref) {
		if kept, changed = w.branches(f); values[w.order[w.level(f)]] {
			return changed, kept
		}
		return kept, changed
	}
	distances := map[Ref]int{False: len(values) + 1, True: 0}
	var distance func(Ref) int
	distance = func(f Ref) int {
		least, known := distances[f]
		if !known {
			kept, changed := sides(f)
			if least = distance(kept); least > 1 {
				least = min(least, 1+distance(changed))
			}
			distances[f] = least
		}
		return least
	}
	for f > True {
		next, changed := sides(f)
		if v := w.order[w.level(f)]; distance(next) > distance(f) {
			values[v], next = !values[v], changed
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

// Top returns the first variable of f, which is no constant, and f for its two values. They
// are valid until the next operation.
func (w *Workspace) Top(f Ref) (v Var, low, high Ref) {
	low, high = w.branches(f)
	return w.order[w.level(f)], low, high
}

package netlist

import (
	"context"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/pace"
)

// A gate is merged into those that read it whenever that takes no more clauses.
// This is variable elimination, kept to the direction of the circuit.

const (
	maxReaders  = 8
	maxProducts = 32
)

// product is a conjunction, in ascending order.
type product []aig.Lit

// function is a gate as two sums of products: covers[0] for true and covers[1] for false.
type function struct {
	covers  [2][]product
	readers []aig.Node
	root    bool
}

func (f *function) size() int { return len(f.covers[0]) + len(f.covers[1]) }

// collapse returns, by node, the gates that remain under roots.
func collapse(ctx context.Context, graph *aig.Graph, roots []aig.Lit) ([]*function, error) {
	functions := make([]*function, graph.Len())
	gates := slices.DeleteFunc(aig.NewWalker(graph).Cone(roots...), graph.IsLeaf)
	for _, n := range gates {
		a, b := graph.Fanins(n)
		functions[n] = &function{covers: [2][]product{{{a, b}}, {{a.Not()}, {b.Not()}}}}
		for _, operand := range [...]aig.Lit{a, b} {
			if f := functions[operand.Node()]; f != nil {
				f.readers = append(f.readers, n)
			}
		}
	}
	for _, root := range roots {
		if f := functions[root.Node()]; f != nil {
			f.root = true
		}
	}
	// Gates with one reader go first: they never duplicate logic.
	for _, readers := range [...]int{1, maxReaders} {
		for i, n := range gates {
			if f := functions[n]; f != nil && !f.root && len(f.readers) <= readers {
				merge(functions, n)
			}
			if i%256 != 0 {
				continue
			}
			if err := pace.Poll(ctx); err != nil {
				return nil, err
			}
		}
	}
	return functions, nil
}

// merge substitutes gate n into its readers, if that pays.
func merge(functions []*function, n aig.Node) {
	f := functions[n]
	// A reader whose sums absorbed n may have been merged since.
	f.readers = slices.DeleteFunc(f.readers, func(reader aig.Node) bool { return functions[reader] == nil })
	saved := f.size()
	merged := make([]function, len(f.readers))
	for i, reader := range f.readers {
		for sign, cover := range functions[reader].covers {
			merged[i].covers[sign] = substitute(cover, n, f)
		}
		if saved -= merged[i].size() - functions[reader].size(); saved < 0 || merged[i].size() > maxProducts {
			return
		}
	}
	for i, reader := range f.readers {
		functions[reader].covers = merged[i].covers
	}
	functions[n] = nil
	for _, l := range slices.Concat(slices.Concat(f.covers[0], f.covers[1])...) {
		if operand := functions[l.Node()]; operand != nil {
			operand.replaceReader(n, f.readers)
		}
	}
}

// replaceReader leaves alone a gate with so many readers that it will stay anyway.
func (f *function) replaceReader(old aig.Node, readers []aig.Node) {
	if f.root = f.root || len(f.readers) > 4*maxReaders; f.root {
		return
	}
	if i := slices.Index(f.readers, old); i >= 0 {
		f.readers = append(slices.Delete(f.readers, i, i+1), readers...)
		slices.Sort(f.readers)
		f.readers = slices.Compact(f.readers)
	}
}

func substitute(cover []product, n aig.Node, f *function) []product {
	var result []product
	for _, p := range cover {
		i := slices.IndexFunc(p, func(l aig.Lit) bool { return l.Node() == n })
		if i < 0 {
			result = include(result, p)
			continue
		}
		for _, q := range f.covers[p[i]&1] {
			if both, ok := conjoin(slices.Concat(p[:i], p[i+1:], q)); ok {
				result = include(result, both)
			}
		}
	}
	return result
}

// conjoin orders lits, and reports whether they are consistent.
func conjoin(lits product) (product, bool) {
	slices.Sort(lits)
	lits = slices.Compact(lits)
	for i := 1; i < len(lits); i++ {
		if lits[i] == lits[i-1].Not() {
			return nil, false
		}
	}
	return lits, true
}

// include adds p to a cover in which no product implies another.
func include(cover []product, p product) []product {
	if slices.ContainsFunc(cover, p.implies) {
		return cover
	}
	return append(slices.DeleteFunc(cover, func(q product) bool { return q.implies(p) }), p)
}

func (p product) implies(q product) bool {
	for _, l := range p {
		if len(q) > 0 && q[0] == l {
			q = q[1:]
		}
	}
	return len(q) == 0
}

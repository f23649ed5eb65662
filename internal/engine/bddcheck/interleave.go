package bddcheck

import (
	"cmp"
	"slices"

	"unroll/internal/core/aig"
)

// interleave merges words that are read together, bit by bit. Apart, each copy or comparison
// costs nodes exponential in their width; merged, their unrelated bits multiply. So narrow
// words are merged only if they are aligned, and no more than their width.
func (o *ordering) interleave() {
	const narrowest, alwaysWorthIt = 4, 8
	ties := slices.Concat(o.nexts, o.rules)
	for _, signal := range o.system.Graph.Conjuncts(slices.Concat(o.signals, o.system.Initial)...) {
		ties = append(ties, o.nearLeaves(o.walker, o.system.Graph, signal))
	}
	o.merge(o.relate(ties, alwaysWorthIt), func(int, int) bool { return true })
	o.merge(o.relate(o.alignedWords(narrowest), narrowest), func(words, width int) bool { return words <= width && width < alwaysWorthIt })
}

// classes is a union-find structure in which the least member names its class.
type classes []int

func (c classes) find(i int) int {
	for ; c[i] != i; i = c[i] {
		c[i] = c[c[i]]
	}
	return i
}

// relate puts groups of at least the given width in one class if ties connect them.
func (o *ordering) relate(ties [][]aig.Node, narrowest int) classes {
	related, groupOf := make(classes, len(o.groups)), o.groupOf()
	for i := range related {
		related[i] = i
	}
	for _, tie := range ties {
		words := slices.DeleteFunc(lookUp(groupOf, tie), func(i int) bool { return len(o.groups[i]) < narrowest })
		for _, word := range words {
			a, b := related.find(words[0]), related.find(word)
			related[max(a, b)] = min(a, b)
		}
	}
	return related
}

// merge makes one group of each class that is worth it.
func (o *ordering) merge(related classes, worthIt func(words, width int) bool) {
	members := make([][][]aig.Node, len(o.groups))
	for i, group := range o.groups {
		members[related.find(i)] = append(members[related.find(i)], group)
	}
	var groups [][]aig.Node
	for i, group := range o.groups {
		words := members[related.find(i)]
		width := len(slices.MaxFunc(words, func(a, b []aig.Node) int { return cmp.Compare(len(a), len(b)) }))
		if !worthIt(len(words), width) {
			groups = append(groups, group)
		} else if related.find(i) == i {
			groups = append(groups, zip(words, width))
		}
	}
	o.groups = groups
}

// zip interleaves words, with their least significant bits side by side.
func zip(words [][]aig.Node, width int) []aig.Node {
	var bits []aig.Node
	for rank := width; rank > 0; rank-- {
		for _, word := range words {
			if rank <= len(word) {
				bits = append(bits, word[len(word)-rank])
			}
		}
	}
	return bits
}

package bddcheck

import (
	"slices"

	"unroll/internal/core/aig"
)

// A copy, a comparison or a sum meets two words bit by bit. A table decodes each of them
// first, and is smaller if they lie apart. To tell the two, each gate keeps the nearest
// bit of a few words below it, and two words are aligned if many of their bits meet.

// nearBit is a place in a word, and the number of gates down to it.
type nearBit struct{ word, place, depth int }

// pairing is two words laid side by side, one of them shifted.
type pairing struct{ first, second, shift int }

// alignment has the places in the first word that meet their partners.
type alignment map[pairing][]int

// alignedWords returns a tie for each pair of aligned words of at least the given width.
func (o *ordering) alignedWords(narrowest int) (ties [][]aig.Node) {
	s, groupOf, met := o.system, o.groupOf(), alignment{}
	near := map[aig.Node][]nearBit{}
	nextOf := map[aig.Node][]nearBit{}
	roots := slices.Concat(s.Step, s.Always, s.Initial, o.signals)
	for _, latch := range o.latches {
		l := s.Latches[latch]
		roots = append(roots, l.Next)
		if word := groupOf[l.Lit.Node()]; len(o.groups[word]) >= narrowest && !l.Next.IsConst() {
			near[l.Lit.Node()] = []nearBit{{word: word, place: slices.Index(o.groups[word], l.Lit.Node())}}
			nextOf[l.Next.Node()] = append(nextOf[l.Next.Node()], near[l.Lit.Node()]...)
		}
	}
	if len(near) == 0 {
		return nil
	}
	cone := o.walker.Cone(roots...)
	for _, n := range cone {
		if s.Graph.IsGate(n) {
			left, right := s.Graph.Fanins(n)
			near[n] = met.join(near[left.Node()], near[right.Node()])
		}
		// Whoever reads a next value reads its latch.
		if latches := nextOf[n]; latches != nil {
			near[n] = met.join(near[n], latches)
		}
	}
	o.Charge(len(cone))
	for pair, places := range met {
		if first, second := o.groups[pair.first], o.groups[pair.second]; 2*len(places) > min(len(first), len(second)) {
			ties = append(ties, []aig.Node{first[0], second[0]})
		}
	}
	return ties
}

// join notes that the bits on the left meet those on the right, and returns the nearest of both.
func (met alignment) join(left, right []nearBit) []nearBit {
	const mostWords = 4
	for _, a := range left {
		for _, b := range right {
			met.note(a, b)
		}
	}
	all := slices.Concat(left, right)
	slices.SortStableFunc(all, func(a, b nearBit) int { return a.depth - b.depth })
	nearest := all[:0]
	for _, bit := range all {
		if len(nearest) < mostWords && !slices.ContainsFunc(nearest, func(kept nearBit) bool { return kept.word == bit.word }) {
			bit.depth++
			nearest = append(nearest, bit)
		}
	}
	return nearest
}

func (met alignment) note(a, b nearBit) {
	if a.word > b.word {
		a, b = b, a
	}
	if key := (pairing{a.word, b.word, a.place - b.place}); a.word != b.word {
		met[key] = unite(met[key], []int{a.place})
	}
}

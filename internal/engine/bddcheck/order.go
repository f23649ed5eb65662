package bddcheck

import (
	"cmp"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// wordsOf groups the latches of a model by source variable, most significant bit first.
func wordsOf(m *model.Model) [][]int {
	index := m.Index()
	var words [][]int
	for _, variable := range m.StateVariables {
		var word []int
		for _, bit := range slices.Backward(variable.Bits) {
			if latch, isLatch := index.Latch(bit.Node()); isLatch {
				word = append(word, latch)
			}
		}
		words = append(words, word)
	}
	return words
}

// ordering works out the static order of a machine's leaves.
type ordering struct {
	checker
	walker *aig.Walker
	// groups are the units that move: words, or words with their bits interleaved.
	groups [][]aig.Node
	// nexts has the leaves that each latch's next value reads, and last the latch itself.
	nexts [][]aig.Node
	// rules has the leaves that each piece of the constraints reads.
	rules [][]aig.Node
}

// staticOrder returns every leaf that the machine reads, in the order to start with.
func (c checker) staticOrder() []aig.Node {
	o := ordering{checker: c, walker: aig.NewWalker(c.system.Graph)}
	o.collectWords()
	for _, latch := range c.latches {
		l := c.system.Latches[latch]
		o.nexts = append(o.nexts, append(o.nearLeaves(o.walker, c.system.Graph, l.Next), l.Lit.Node()))
	}
	if rules := slices.Concat(c.system.Step, c.system.Always); len(rules) > 0 {
		graph := c.system.Graph.Clone()
		walker := aig.NewWalker(graph)
		for _, rule := range split(graph, rules) {
			o.rules = append(o.rules, o.nearLeaves(walker, graph, rule))
		}
	}
	o.interleave()
	o.arrange()
	return o.withOtherLeaves()
}

// nearLeaves returns the leaves under a signal, or some of them if its cone is huge.
func (o *ordering) nearLeaves(walker *aig.Walker, graph *aig.Graph, signal aig.Lit) []aig.Node {
	const mostGates = 4000
	var leaves []aig.Node
	visited := 0
	walker.Walk([]aig.Lit{signal}, func(n aig.Node) bool {
		if graph.IsLeaf(n) {
			leaves = append(leaves, n)
		}
		visited++
		return visited < mostGates
	})
	o.Charge(visited / gatesPerStep)
	slices.Sort(leaves)
	return leaves
}

// collectWords makes a group of the cone's bits of each word, in declaration order.
func (o *ordering) collectWords() {
	wordOf := map[int][]int{}
	for _, word := range o.words {
		for _, latch := range word {
			wordOf[latch] = word
		}
	}
	unplaced := make([]bool, len(o.system.Latches))
	for _, latch := range o.latches {
		unplaced[latch] = true
	}
	for _, first := range o.latches {
		var group []aig.Node
		for _, latch := range append(slices.Clip(wordOf[first]), first) {
			if unplaced[latch] {
				group, unplaced[latch] = append(group, o.system.Latches[latch].Lit.Node()), false
			}
		}
		if group != nil {
			o.groups = append(o.groups, group)
		}
	}
}

func (o *ordering) groupOf() map[aig.Node]int {
	groupOf := map[aig.Node]int{}
	for i, group := range o.groups {
		for _, leaf := range group {
			groupOf[leaf] = i
		}
	}
	return groupOf
}

// withOtherLeaves lists the groups' latches, with each input before the first latch whose next value
// reads it, and the scheduler's inputs on top.
func (o *ordering) withOtherLeaves() []aig.Node {
	latches := slices.Concat(o.groups...)
	position := map[aig.Node]int{}
	for i, leaf := range latches {
		position[leaf] = 2*i + 1
	}
	leaves := slices.Clone(latches)
	place := func(candidates []aig.Node, at int) {
		for _, leaf := range candidates {
			if _, placed := position[leaf]; !placed {
				position[leaf], leaves = at, append(leaves, leaf)
			}
		}
	}
	for _, process := range o.system.Processes {
		place(o.walker.Support(process.Select...), -1)
	}
	// Small functions first: they say most about where an input belongs.
	nexts := slices.Clone(o.nexts)
	slices.SortStableFunc(nexts, func(a, b []aig.Node) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(position[a[len(a)-1]], position[b[len(b)-1]]))
	})
	for _, tie := range nexts {
		place(tie, position[tie[len(tie)-1]]-1)
	}
	s, beside := o.system, 0
	roots := slices.Concat(s.Step, s.Always, s.Initial, o.conditions, o.signals)
	for _, latch := range o.latches {
		roots = append(roots, s.Latches[latch].Next)
	}
	// Any other leaf goes next to the one that a depth-first walk meets before it.
	o.walker.Walk(roots, func(n aig.Node) bool {
		if s.Graph.IsLeaf(n) {
			place([]aig.Node{n}, beside)
			beside = position[n]
		}
		return true
	})
	slices.SortStableFunc(leaves, func(a, b aig.Node) int { return cmp.Compare(position[a], position[b]) })
	return leaves
}

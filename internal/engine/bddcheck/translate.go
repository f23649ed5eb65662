package bddcheck

import (
	"unroll/internal/core/aig"
	"unroll/internal/solving/bdd"
)

// translation turns gates into BDDs. Where a gate has a stand-in, or grows too large, the
// gates above it read a variable instead, and a definition ties that variable to the gate.
type translation struct {
	checker
	graph       *aig.Graph
	leaves      map[aig.Node]bdd.Var
	standIns    map[aig.Node]standIn
	definitions []bdd.Ref
	// care has the states in which the functions must be right.
	care bdd.Ref
	cuts int

	values map[aig.Node]translated
}

// standIn is the primed variable of a latch, for the node that is its next value.
type standIn struct {
	bdd.Literal
	readsInput bool
}

type translated struct {
	function bdd.Ref
	// size bounds the number of nodes, roughly.
	size int
}

// translate returns the functions of roots. They and the definitions are held.
func (t *translation) translate(roots []aig.Lit) []bdd.Ref {
	cone := aig.NewWalker(t.graph).Cone(roots...)
	readers := make([]int32, t.graph.Len())
	for _, n := range cone {
		if t.graph.IsGate(n) {
			left, right := t.graph.Fanins(n)
			readers[left.Node()]++
			readers[right.Node()]++
		}
	}
	isRoot := map[aig.Node]bool{0: true}
	for _, root := range roots {
		isRoot[root.Node()] = true
	}
	t.values = map[aig.Node]translated{0: {function: bdd.False}}
	mark := t.Mark()
	for _, n := range cone {
		t.values[n] = t.abbreviate(n, t.evaluate(n), readers[n] > 0)
		if t.graph.IsGate(n) {
			left, right := t.graph.Fanins(n)
			for _, fanin := range []aig.Node{left.Node(), right.Node()} {
				if readers[fanin]--; readers[fanin] == 0 && !isRoot[fanin] {
					delete(t.values, fanin)
				}
			}
		}
		if int(t.Mark()-mark) > (len(t.values)+len(t.definitions))*9/8+8 {
			t.releaseUnread(mark)
		}
	}
	t.releaseUnread(mark)
	functions := make([]bdd.Ref, len(roots))
	for i, root := range roots {
		functions[i] = t.function(root)
	}
	return functions
}

func (t *translation) releaseUnread(mark bdd.Mark) {
	t.Release(mark, t.definitions...)
	for _, value := range t.values {
		t.Hold(value.function)
	}
}

func (t *translation) function(l aig.Lit) bdd.Ref {
	return t.values[l.Node()].function.NotIf(l.Negated())
}

// evaluate builds a node from its fanins. Where that takes too long, it cuts the larger one off.
func (t *translation) evaluate(n aig.Node) translated {
	if !t.graph.IsGate(n) {
		return translated{t.Var(t.leaves[n]), 1}
	}
	small, large := t.graph.Fanins(n)
	if t.values[small.Node()].size > t.values[large.Node()].size {
		small, large = large, small
	}
	var f bdd.Ref
	conjoin, before := func() { f = t.And(t.function(small), t.function(large)) }, t.Steps()
	if !t.Attempt(int64(4*t.limit()), conjoin) {
		t.values[large.Node()] = t.cut(t.values[large.Node()])
		conjoin()
	}
	size := t.values[small.Node()].size + t.values[large.Node()].size + int(t.Steps()-before)
	if size > t.limit() {
		size = t.Size(f)
	}
	if size > t.limit() && t.care != bdd.True {
		simpler := t.Restrict(f, t.care)
		if fewer := t.Size(simpler); fewer < size {
			return translated{simpler, fewer}
		}
	}
	return translated{f, size}
}

// limit is the size beyond which a gate is cut. A circuit that needs many cuts is arithmetic,
// and is better off with many small pieces than with nearly as many large ones.
func (t *translation) limit() int { return max(cutSize/16, cutSize>>(t.cuts/8)) }

// abbreviate replaces the value of n by a variable, if it needs a cut or its stand-in pays.
// With a stand-in, a constraint on next values reads no input, so an input that only chooses
// a next value is quantified away on the spot. And one next value that is a function of
// others does not multiply their sizes.
func (t *translation) abbreviate(n aig.Node, value translated, isRead bool) translated {
	if standIn, ok := t.standIns[n]; ok && (standIn.readsInput || isRead && t.Size(value.function) > inlineSize) {
		return t.define(standIn.Literal, value)
	}
	if value.size > t.limit() && isRead {
		return t.cut(value)
	}
	return value
}

func (t *translation) cut(value translated) translated {
	t.cuts++
	return t.define(bdd.Literal{Var: t.NewVarBelow(value.function), Value: true}, value)
}

func (t *translation) define(name bdd.Literal, value translated) translated {
	f := t.Var(name.Var).NotIf(!name.Value)
	t.definitions = append(t.definitions, t.Xor(f, value.function).Not())
	return translated{f, 1}
}

package aig

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomCircuit returns literals over four leaves, each with its truth table worked out apart from the graph.
func randomCircuit(rng *rand.Rand) (g *Graph, leaves []Lit, tables map[Lit]uint64, lits []Lit, consistent bool) {
	g, tables, consistent = New(), map[Lit]uint64{}, true
	note := func(l Lit, table uint64) {
		if earlier, seen := tables[l]; seen && earlier != table {
			consistent = false
		}
		tables[l], tables[l.Not()] = table, ^table
		lits = append(lits, l, l.Not())
	}
	note(False, 0)
	for _, table := range []uint64{0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00} {
		leaves = append(leaves, g.NewLeaf())
		note(leaves[len(leaves)-1], table)
	}
	for range 60 {
		a, b, c := lits[rng.IntN(len(lits))], lits[rng.IntN(len(lits))], lits[rng.IntN(len(lits))]
		switch rng.IntN(5) {
		case 0:
			note(g.Xor(a, b), tables[a]^tables[b])
		case 1:
			note(g.Ite(a, b, c), tables[a]&tables[b]|^tables[a]&tables[c])
		default:
			note(g.And(a, b), tables[a]&tables[b])
		}
	}
	return g, leaves, tables, lits, consistent
}

func TestGatesAndCopiesKeepTheirTruthTables(t *testing.T) {
	for seed := range uint64(2000) {
		g, leaves, tables, lits, consistent := randomCircuit(rand.New(rand.NewPCG(seed, 0)))
		if !consistent {
			t.Fatalf("seed %d: one literal has two meanings", seed)
		}
		// The copy has its first leaf negated.
		copier := NewCopier(g, g, Node.Lit)
		copier.Set(leaves[0], leaves[0].Not())
		copies := copier.CopyAll(lits)
		values := g.NewValues()
		for _, leaf := range leaves {
			values.SetWord(leaf, tables[leaf])
		}
		g.Simulate(values)
		for i, l := range lits {
			table := tables[l]
			swapped := table&0xAAAAAAAAAAAAAAAA>>1 | table&0x5555555555555555<<1
			if values.Word(l) != table || values.Word(copies[i]) != swapped {
				t.Fatalf("seed %d: literal %d or its copy is wrong", seed, l)
			}
			if cond, then, otherwise, ok := g.AsIte(l.Node()); ok {
				if c := values.Word(cond); values[l.Node()] != c&values.Word(then)|^c&values.Word(otherwise) {
					t.Fatalf("seed %d: node %d is no such multiplexer", seed, l.Node())
				}
			}
			if values.All(g.Conjuncts(l)) != table {
				t.Fatalf("seed %d: the conjuncts of %d are wrong", seed, l)
			}
		}
	}
}

func TestEqualGatesAreShared(t *testing.T) {
	g := New()
	a, b, c := g.NewLeaf(), g.NewLeaf(), g.NewLeaf()
	if g.And(a, b) != g.And(b, a) || g.Xor(a, b) != g.Iff(a.Not(), b) {
		t.Error("equal gates have different nodes")
	}
	if got := NewWalker(g).Support(g.And(c, g.Or(a, a))); !slices.Equal(got, []Node{a.Node(), c.Node()}) {
		t.Errorf("support %v", got)
	}
}

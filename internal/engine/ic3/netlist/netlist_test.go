package netlist

import (
	"math/rand/v2"
	"slices"
	"testing"

	"unroll/internal/core/aig"
	"unroll/sat"
)

// randomCircuit has six leaves, so that one word holds a truth table.
func randomCircuit(rng *rand.Rand) (graph *aig.Graph, leaves, roots []aig.Lit) {
	graph = aig.New()
	for range 6 {
		leaves = append(leaves, graph.NewLeaf())
	}
	signals := slices.Clone(leaves)
	pick := func() aig.Lit { return signals[len(signals)-1-rng.IntN(min(len(signals), 12))].NotIf(rng.IntN(2) == 0) }
	for range 80 {
		gate := graph.And(pick(), pick())
		if rng.IntN(3) == 0 {
			gate = graph.Ite(pick(), pick(), leaves[rng.IntN(len(leaves))])
		}
		if signals = append(signals, gate); rng.IntN(15) == 0 {
			roots = append(roots, gate)
		}
	}
	return graph, leaves, append(roots, pick(), aig.False)
}

func TestDefinitionsForceTheCircuitsValues(t *testing.T) {
	for seed := range uint64(300) {
		graph, leaves, roots := randomCircuit(rand.New(rand.NewPCG(seed, 1)))
		net, err := New(t.Context(), graph, leaves, roots)
		if err != nil {
			t.Fatal(err)
		}
		values, holds := graph.NewValues(), map[sat.Lit]uint64{}
		for i, leaf := range leaves {
			column := ^uint64(0) / (1<<(1<<i) + 1)
			values.SetWord(leaf, column)
			holds[net.Lit(leaf)], holds[-net.Lit(leaf)] = column, ^column
		}
		graph.Simulate(values)
		cone := net.AppendCone(nil, net.Lits(roots), make([]bool, net.Len()))
		for _, v := range slices.Sorted(slices.Values(cone)) {
			for _, clause := range net.Definition(v) {
				forced := ^uint64(0)
				for _, l := range clause[1:] {
					forced &= holds[-l]
				}
				holds[clause[0]] |= forced
			}
		}
		for _, root := range roots {
			if holds[net.Lit(root)] != values.Word(root) || holds[-net.Lit(root)] != ^values.Word(root) {
				t.Fatalf("seed %d: signal %d has the wrong truth table", seed, root)
			}
		}
	}
}

func TestMultiplexerBecomesOneGate(t *testing.T) {
	graph := aig.New()
	leaves := []aig.Lit{graph.NewLeaf(), graph.NewLeaf(), graph.NewLeaf()}
	net, err := New(t.Context(), graph, leaves, []aig.Lit{graph.Ite(leaves[0], leaves[1], leaves[2])})
	if gates := net.Len() - int(FirstLeaf) - len(leaves); err != nil || gates != 1 {
		t.Errorf("%d gates, %v", gates, err)
	}
}

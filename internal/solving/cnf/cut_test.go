package cnf

import (
	"math/rand/v2"
	"testing"

	"unroll/internal/core/aig"
	"unroll/sat"
)

func TestEveryVariableEqualsItsGate(t *testing.T) {
	for seed := range uint64(300) {
		rng, g := rand.New(rand.NewPCG(seed, 9)), aig.New()
		values := aig.Values{0}
		var leaves []aig.Lit
		for _, word := range operandTables {
			leaves, values = append(leaves, g.NewLeaf()), append(values, uint64(word))
		}
		roots := []aig.Lit{randomTree(rng, g, leaves, 5)}
		roots = append(roots, randomTree(rng, g, append(leaves, roots...), 4))
		values = append(values, make(aig.Values, g.Len()-len(values))...)
		g.Simulate(values)
		e := NewEncoder(g, sat.New())
		e.Lits(roots)
		for row := range 64 {
			holds := func(n aig.Node) aig.Lit { return n.Lit().NotIf(values[n]>>row&1 == 0) }
			var given, wrong []aig.Lit
			for n := range aig.Node(g.Len()) {
				if _, encoded := e.Encoded(n.Lit()); g.IsLeaf(n) {
					given = append(given, holds(n))
				} else if encoded {
					wrong = append(wrong, holds(n).Not())
				}
			}
			if possible, _ := e.Possible(t.Context(), given...); !possible {
				t.Fatalf("seed %d: the clauses exclude row %d", seed, row)
			}
			for _, l := range wrong {
				if possible, _ := e.Possible(t.Context(), append(given, l)...); possible {
					t.Fatalf("seed %d: node %d can be wrong in row %d", seed, l.Node(), row)
				}
			}
		}
	}
}

func randomTree(rng *rand.Rand, g *aig.Graph, leaves []aig.Lit, depth int) aig.Lit {
	if depth == 0 {
		return leaves[rng.IntN(len(leaves))].NotIf(rng.IntN(2) == 0)
	}
	a, b := randomTree(rng, g, leaves, depth-1), randomTree(rng, g, leaves, rng.IntN(depth))
	if rng.IntN(4) == 0 {
		return g.Ite(randomTree(rng, g, leaves, 0), a, b)
	}
	return g.And(a, b).NotIf(rng.IntN(2) == 0)
}

type clauseCounter struct {
	sat.Solver
	clauses int
}

func (c *clauseCounter) Add(...sat.Lit) { c.clauses++ }

func TestSmallFunctionsTakeOneVariableAndFewClauses(t *testing.T) {
	for name, c := range map[string]struct {
		build   func(g *aig.Graph, a, b, c aig.Lit) aig.Lit
		clauses int
	}{
		"multiplexer": {(*aig.Graph).Ite, 4},
		"and of or":   {func(g *aig.Graph, a, b, c aig.Lit) aig.Lit { return g.And(a, g.Or(b, c)) }, 4},
		"gated xor":   {func(g *aig.Graph, a, b, c aig.Lit) aig.Lit { return g.And(a, g.Xor(b, c)) }, 5},
		"majority":    {func(g *aig.Graph, a, b, c aig.Lit) aig.Lit { return g.OrAll(g.And(a, b), g.And(b, c), g.And(a, c)) }, 6},
	} {
		g, counter := aig.New(), &clauseCounter{}
		root := c.build(g, g.NewLeaf(), g.NewLeaf(), g.NewLeaf())
		e := NewEncoder(g, counter)
		e.Lit(root)
		// The constant has a variable and a clause too.
		if counter.clauses-1 != c.clauses || e.Variables() != 5 {
			t.Errorf("%s: %d clauses and %d variables, want %d and 5", name, counter.clauses-1, e.Variables(), c.clauses)
		}
	}
}

package bddcheck

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/solving/bdd"
	"unroll/internal/transform/goal"
)

// largestEvidence bounds the nodes of a set that is worth a place in a certificate.
const largestEvidence = 1 << 18

// evidence returns the reachable states as an inductive invariant that proves the safety goal
// of p, which is known to hold. It returns nil if they do not, or are too large.
func (c checker) evidence(m *model.Model, p *model.Property) *proof.Proof {
	g, ok := goal.Safety(m, p)
	if !ok || (!goal.IsInvariant(p) && len(g.Latches) > len(m.Latches)) {
		return nil
	}
	reached := c.exploreAll()
	if c.Size(reached) > largestEvidence {
		return nil
	}
	// CTL and LTL may hold only because no fair path goes on from a bad state.
	if !goal.IsInvariant(p) && c.pass(reached, c.filterOver(g.Graph, reached, []aig.Lit{g.Bad})) != bdd.False {
		return nil
	}
	latchOf := make(map[bdd.Var]aig.Lit, len(c.current))
	for i, v := range c.current {
		latchOf[v] = c.system.Latches[c.latches[i]].Lit
	}
	sys, signals := g.Clone().System, map[bdd.Ref]aig.Lit{bdd.False: aig.False, bdd.True: aig.True}
	var signal func(bdd.Ref) aig.Lit
	signal = func(f bdd.Ref) aig.Lit {
		if l, known := signals[f]; known {
			return l
		}
		v, low, high := c.Top(f)
		l := sys.Graph.Ite(latchOf[v], signal(high), signal(low))
		signals[f], signals[f.Not()] = l, l.Not()
		return l
	}
	invariants := []aig.Lit{signal(reached)}
	if len(g.Latches) > len(m.Latches) {
		invariants = append(invariants, g.Bad.Not())
	}
	return &proof.Proof{Steps: []proof.Step{{Rule: proof.Induction, K: 1, Formulas: proof.Capture(sys, invariants)}}}
}

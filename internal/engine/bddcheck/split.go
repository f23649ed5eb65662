package bddcheck

import (
	"slices"

	"unroll/internal/core/aig"
)

// split returns signals whose conjunction equals that of rules. It takes a guard into the
// long conjunction behind it, so that p -> (a & b & ...) becomes p -> a, p -> b, and so on,
// each of which reads few variables. It extends the graph.
func split(graph *aig.Graph, rules []aig.Lit) []aig.Lit {
	// Shared subformulas could otherwise be split an exponential number of times.
	s := splitter{graph: graph, effort: 4 * graph.Len()}
	for _, rule := range graph.Conjuncts(rules...) {
		s.add(aig.True, rule)
	}
	return s.pieces
}

type splitter struct {
	graph  *aig.Graph
	effort int
	pieces []aig.Lit
}

// add adds guard -> rule.
func (s *splitter) add(guard, rule aig.Lit) {
	const shortest = 5
	var conjuncts []aig.Lit
	premises, longest := s.graph.Conjuncts(rule.Not()), 0
	for i, premise := range premises {
		if s.effort <= 0 {
			break
		}
		candidate := s.graph.Conjuncts(premise.Not())
		if s.effort -= len(candidate); len(candidate) > len(conjuncts) {
			conjuncts, longest = candidate, i
		}
	}
	if len(conjuncts) < shortest {
		s.pieces = append(s.pieces, s.graph.Implies(guard, rule))
		return
	}
	guard = s.graph.And(guard, s.graph.AndAll(slices.Delete(premises, longest, longest+1)...))
	for _, conjunct := range conjuncts {
		s.add(guard, conjunct)
	}
}

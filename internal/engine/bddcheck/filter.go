package bddcheck

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/solving/bdd"
)

// filter is a conjunction of signals, kept in pieces. It passes the states in which
// the signals can hold together, for some values of the leaves that are not state.
type filter struct {
	conjuncts []bdd.Ref
	pipeline  bdd.Pipeline
}

// newFilter returns a filter for the states of care, whose BDDs are held.
func (c checker) newFilter(care bdd.Ref, signals []aig.Lit) *filter {
	return c.filterOver(c.system.Graph, care, signals)
}

// filterOver is newFilter for signals in a clone of the system's graph.
func (c checker) filterOver(graph *aig.Graph, care bdd.Ref, signals []aig.Lit) *filter {
	t := translation{checker: c, graph: graph, leaves: c.variableOf, care: care}
	conjuncts := append(t.translate(graph.Conjuncts(signals...)), t.definitions...)
	clusters := c.cluster(conjuncts, c.isHidden(nil))
	return &filter{conjuncts, c.schedule(clusters, c.isHidden(nil), nil)}
}

func (c checker) pinFilter(f *filter) *filter {
	c.pinAll(f.conjuncts, f.pipeline)
	return f
}

func (c checker) pinAll(functions []bdd.Ref, pipeline bdd.Pipeline) {
	for _, f := range functions {
		c.Pin(f)
	}
	for _, stage := range pipeline {
		c.Pin(stage.Relation)
	}
}

// isHidden marks the variables that are not state, other than those listed.
func (c checker) isHidden(except []bdd.Var) varSet {
	hidden := varSet(slices.Repeat([]bool{true}, c.Variables()))
	for _, v := range c.current {
		hidden[v], hidden[v.Primed()] = false, false
	}
	for _, v := range except {
		hidden[v] = false
	}
	return hidden
}

// pass returns the states of set that pass the filter.
func (c checker) pass(set bdd.Ref, f *filter) bdd.Ref { return c.Apply(set, f.pipeline) }

// where returns the states of set in which the signals can hold together.
func (c checker) where(set bdd.Ref, signals ...aig.Lit) bdd.Ref {
	mark := c.Mark()
	return c.Keep(mark, c.pass(set, c.newFilter(set, signals)))
}

// solve returns values for all variables that agree with known and meet the conjuncts.
func (c checker) solve(known []bdd.Literal, conjuncts []bdd.Ref) ([]bool, bool) {
	mark, assignment := c.Mark(), c.Assign(known)
	var open []bdd.Ref
	for _, conjunct := range conjuncts {
		switch f := c.Cofactor(conjunct, assignment); f {
		case bdd.False:
			c.Release(mark)
			return nil, false
		case bdd.True:
		default:
			open = append(open, f)
		}
	}
	solutions, inner := bdd.True, c.Mark()
	for _, f := range open {
		solutions = c.Keep(inner, c.And(solutions, f))
	}
	c.Release(mark)
	if solutions == bdd.False {
		return nil, false
	}
	return c.Pick(solutions), true
}

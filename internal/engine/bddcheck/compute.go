package bddcheck

import (
	"strconv"

	"unroll/internal/solving/bdd"
)

// The answers to a COMPUTE that are not numbers.
const (
	infinity  = "infinity"
	undefined = "undefined"
)

// minDistance returns the fewest steps from a state of from to one of to.
func (e evaluator) minDistance(from, to bdd.Ref) string {
	mark, visited := e.Mark(), from
	for steps := 0; from != bdd.False; steps++ {
		if e.Intersects(from, to) {
			return strconv.Itoa(steps)
		}
		from = e.And(e.Without(e.image(from), visited), e.universe)
		visited = e.Or(visited, from)
		e.Release(mark, from, visited)
	}
	return infinity
}

// maxDistance returns the most steps that a path from a state of from can take to its first state of to.
func (e evaluator) maxDistance(from, to bdd.Ref) string {
	if from == bdd.False || to == bdd.False {
		return undefined
	}
	// avoiding has the states with a path of the given steps that stays outside to.
	mark, avoiding := e.Mark(), e.Without(e.universe, to)
	for steps := 0; ; steps++ {
		if !e.Intersects(avoiding, from) {
			return strconv.Itoa(steps)
		}
		longer := e.Keep(mark, e.preimage(avoiding, avoiding))
		if longer == avoiding {
			return infinity
		}
		avoiding = longer
	}
}

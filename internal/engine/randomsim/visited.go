package randomsim

import (
	"context"
	"math/bits"
	"slices"

	"unroll/internal/core/model"
)

// visited is the graph of the states that the lanes went through. Its loops may be
// pieced together from several lanes, so it has far more than any one walk.
type visited struct {
	edges    []edge
	lastEdge []int32 // by state: the head of its list of edges, or none
	starts   [64]int32
	// fair has, by tick and fairness condition, the lanes that met it.
	fair       []uint64
	conditions int
}

const none = -1

// edge is the step that a lane took at a tick.
type edge struct {
	from, to, sibling int32
	tick              int32
	lane              uint8
}

// explore runs the walk to its end.
func explore(ctx context.Context, goal model.Goal, r *record) (*visited, error) {
	const workPerTick = 64 * 48 // the table of states costs about this many gates
	v := &visited{conditions: len(goal.Fairness)}
	numbers := map[uint64]int32{}
	var at [64]int32
	for tick := 0; ; tick++ {
		if more, err := r.advance(ctx); !more {
			return v, err
		}
		r.walk.Work += workPerTick
		for _, condition := range goal.Fairness {
			v.fair = append(v.fair, r.walk.Values.Word(condition))
		}
		hashes := stateHashes(goal.System, r.walk.Values)
		arrived := ^uint64(0)
		if tick > 0 {
			arrived = r.moving[tick-1]
		}
		for ; arrived != 0; arrived &= arrived - 1 {
			lane := bits.TrailingZeros64(arrived)
			state, known := numbers[hashes[lane]]
			if !known {
				state = int32(len(v.lastEdge))
				numbers[hashes[lane]], v.lastEdge = state, append(v.lastEdge, none)
			}
			if from := at[lane]; tick > 0 {
				v.edges = append(v.edges, edge{from: from, to: state, sibling: v.lastEdge[from], tick: int32(tick - 1), lane: uint8(lane)})
				v.lastEdge[from] = int32(len(v.edges) - 1)
			}
			at[lane] = state
		}
		if tick == 0 {
			v.starts = at
		}
	}
}

func (v *visited) meets(e edge, condition int) bool {
	return v.fair[int(e.tick)*v.conditions+condition]>>e.lane&1 == 1
}

// components labels each state with a state of its strongly connected component, by
// the path-based algorithm and without recursion.
func (v *visited) components() []int32 {
	component := slices.Repeat([]int32{none}, len(v.lastEdge))
	position := make([]int32, len(v.lastEdge)) // in open, from 1; 0 if not yet seen
	nextEdge := slices.Clone(v.lastEdge)
	var open, roots, calls []int32
	enter := func(state int32) {
		open, roots, calls = append(open, state), append(roots, state), append(calls, state)
		position[state] = int32(len(open))
	}
	for first := range int32(len(v.lastEdge)) {
		if position[first] == 0 {
			enter(first)
		}
		for len(calls) > 0 {
			state := calls[len(calls)-1]
			if nextEdge[state] == none {
				calls = calls[:len(calls)-1]
				if roots[len(roots)-1] == state {
					for _, member := range open[position[state]-1:] {
						component[member] = state
					}
					open, roots = open[:position[state]-1], roots[:len(roots)-1]
				}
				continue
			}
			e := v.edges[nextEdge[state]]
			nextEdge[state] = e.sibling
			if position[e.to] == 0 {
				enter(e.to)
			}
			for component[e.to] == none && position[roots[len(roots)-1]] > position[e.to] {
				roots = roots[:len(roots)-1]
			}
		}
	}
	return component
}

// route returns a shortest sequence of edges from one of the sources whose last edge
// is wanted. It is nil if there is none.
func (v *visited) route(sources []int32, wanted func(edge) bool) []edge {
	const source = none - 1
	via := slices.Repeat([]int32{none}, len(v.lastEdge))
	queue := slices.Clone(sources)
	for _, state := range sources {
		via[state] = source
	}
	for i := 0; i < len(queue); i++ {
		for at := v.lastEdge[queue[i]]; at != none; at = v.edges[at].sibling {
			e := v.edges[at]
			if wanted(e) {
				var route []edge
				for ; at != source; at = via[v.edges[at].from] {
					route = append(route, v.edges[at])
				}
				slices.Reverse(route)
				return route
			}
			if via[e.to] == none {
				via[e.to], queue = at, append(queue, e.to)
			}
		}
	}
	return nil
}

package smvtest

import "slices"

// arc is an edge of a graph in which to look for fair cycles. Its masks have a bit for
// each justice condition that it meets, and for each compassion constraint.
type arc struct {
	from, to                     int
	justice, triggers, responses uint
}

// reaching extends a set of nodes with those from which arcs lead into it.
func reaching(targets []bool, arcs []arc) []bool {
	sources := make([][]int, len(targets))
	for _, a := range arcs {
		sources[a.to] = append(sources[a.to], a.from)
	}
	found := slices.Clone(targets)
	var visit func(int)
	visit = func(node int) {
		for _, source := range sources[node] {
			if !found[source] {
				found[source] = true
				visit(source)
			}
		}
	}
	for node, target := range targets {
		if target {
			visit(node)
		}
	}
	return found
}

// fairNodes returns the nodes at which a path starts that meets each of so many justice
// conditions, and every compassion constraint.
func fairNodes(nodes int, arcs []arc, conditions int) []bool {
	onCycle := make([]bool, nodes)
	for pending := components(arcs); len(pending) > 0; pending = pending[1:] {
		var all arc
		for _, a := range pending[0] {
			all.justice, all.triggers, all.responses = all.justice|a.justice, all.triggers|a.triggers, all.responses|a.responses
		}
		switch unanswered := all.triggers &^ all.responses; {
		case all.justice != 1<<conditions-1:
		case unanswered == 0:
			onCycle[pending[0][0].from] = true
		default:
			pending = append(pending, components(slices.DeleteFunc(pending[0], func(a arc) bool { return a.triggers&unanswered != 0 }))...)
		}
	}
	return reaching(onCycle, arcs)
}

// components returns the arcs within each strongly connected component that has some.
func components(arcs []arc) [][]arc {
	nodes := 0
	for _, a := range arcs {
		nodes = max(nodes, a.from+1, a.to+1)
	}
	forward, backward := make([][]int, nodes), make([][]int, nodes)
	for _, a := range arcs {
		forward[a.from], backward[a.to] = append(forward[a.from], a.to), append(backward[a.to], a.from)
	}
	var finished []int
	var search func(node, mark int, edges [][]int, marks []int)
	search = func(node, mark int, edges [][]int, marks []int) {
		if marks[node] == 0 {
			marks[node] = mark
			for _, next := range edges[node] {
				search(next, mark, edges, marks)
			}
			finished = append(finished, node)
		}
	}
	seen, component := make([]int, nodes), make([]int, nodes)
	for node := range nodes {
		search(node, 1, forward, seen)
	}
	for _, node := range slices.Backward(slices.Clone(finished)) {
		search(node, node+1, backward, component)
	}
	inside := make([][]arc, nodes+1)
	for _, a := range arcs {
		if c := component[a.from]; c == component[a.to] {
			inside[c] = append(inside[c], a)
		}
	}
	return slices.DeleteFunc(inside, func(arcs []arc) bool { return arcs == nil })
}

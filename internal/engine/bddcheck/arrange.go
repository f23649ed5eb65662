package bddcheck

import (
	"cmp"
	"slices"

	"unroll/internal/core/aig"
)

// arrangeLimit is the number of groups beyond which they stay in declaration order.
const arrangeLimit = 1500

// arrange puts the groups that much else reads on top, where they select among small
// functions of the rest, and moves the others near to those that they are tied to.
func (o *ordering) arrange() {
	count := len(o.groups)
	if count > arrangeLimit {
		return
	}
	ties := o.affinity()
	attraction, readers := ties.attraction, ties.readers
	hubReaders := max(8, count/3)
	if len(o.system.Processes) > 0 {
		// A process that reads the top of the order gains nothing from saturation.
		hubReaders = max(8, count/2)
	}
	var hubs, others []int
	for group := range count {
		if readers[group] > hubReaders {
			hubs = append(hubs, group)
		} else {
			others = append(others, group)
		}
	}
	slices.SortStableFunc(hubs, func(a, b int) int { return cmp.Compare(readers[b], readers[a]) })
	// Declaration order knows of modules, and gives way only to a clearly better one.
	shorter := slices.Clone(others)
	o.shorten(shorter, attraction)
	if length(shorter, attraction) < 0.7*length(others, attraction) {
		others = shorter
	}
	groups := make([][]aig.Node, 0, count)
	for _, group := range append(hubs, others...) {
		groups = append(groups, o.groups[group])
	}
	o.groups = groups
}

// affinity says how the groups are tied to one another.
type affinity struct {
	// attraction is symmetric.
	attraction [][]float32
	reads      [][]bool
	// readers counts the other groups that read each.
	readers []int
}

func (a *affinity) tie(reader int, members []int, strength float32) {
	for _, group := range members {
		if group == reader {
			continue
		}
		a.attraction[reader][group] += strength / float32(len(members))
		a.attraction[group][reader] = a.attraction[reader][group]
		if !a.reads[reader][group] {
			a.reads[reader][group] = true
			a.readers[group]++
		}
	}
}

func (o *ordering) affinity() *affinity {
	const widestRule = 48
	count := len(o.groups)
	a := &affinity{make([][]float32, count), make([][]bool, count), make([]int, count)}
	for i := range count {
		a.attraction[i], a.reads[i] = make([]float32, count), make([]bool, count)
	}
	// In a rule, an input that chooses the next value of a latch stands for that latch.
	groupOf, chosenBy := o.groupOf(), map[aig.Node]int{}
	for _, next := range o.nexts {
		own, read := groupOf[next[len(next)-1]], next[:len(next)-1]
		a.tie(own, lookUp(groupOf, read), 1)
		for _, leaf := range read {
			if _, isLatch := groupOf[leaf]; !isLatch {
				chosenBy[leaf] = own
			}
		}
	}
	for _, rule := range o.rules {
		targets := unite(lookUp(chosenBy, rule), nil)
		members := unite(targets, lookUp(groupOf, rule))
		if len(members) > widestRule {
			continue
		}
		if len(targets) == 0 {
			targets = members
		}
		for _, target := range targets {
			a.tie(target, members, 1/float32(len(targets)))
		}
	}
	return a
}

func lookUp(groupOf map[aig.Node]int, leaves []aig.Node) (groups []int) {
	for _, leaf := range leaves {
		if group, ok := groupOf[leaf]; ok {
			groups = append(groups, group)
		}
	}
	return groups
}

// length returns the sum of the ties' lengths, each by its strength.
func length(order []int, attraction [][]float32) (sum float32) {
	for i, first := range order {
		for distance, second := range order[i:] {
			sum += float32(distance) * attraction[first][second]
		}
	}
	return sum
}

// arrangement is an order of groups under improvement.
type arrangement struct {
	order      []int
	attraction [][]float32
	// pull is each group's attraction to those after it, less that to those before it.
	pull []float32
}

// shorten moves each group in turn to where the ties, each by its strength, are shortest in sum.
func (o *ordering) shorten(order []int, attraction [][]float32) {
	a := arrangement{order, attraction, make([]float32, len(attraction))}
	for i, first := range order {
		for _, second := range order[i+1:] {
			a.pull[first] += attraction[first][second]
			a.pull[second] -= attraction[first][second]
		}
	}
	const passes = 4
	for range passes {
		for _, group := range slices.Clone(order) {
			a.place(slices.Index(order, group))
			o.Charge(3 * len(order) / gatesPerStep)
		}
	}
}

func (a arrangement) place(from int) {
	// A move must gain more than rounding does, so that declaration order settles ties.
	const least = 0.01
	var cost, lowest float32
	best := from
	for at := from; at > 0; at-- {
		if cost += a.swap(at - 1); cost < lowest-least {
			best, lowest = at-1, cost
		}
	}
	for at := 1; at < len(a.order); at++ {
		if cost += a.swap(at - 1); cost < lowest-least {
			best, lowest = at, cost
		}
	}
	for at := len(a.order) - 1; at > best; at-- {
		a.swap(at - 1)
	}
}

// swap exchanges the group at a position with the next, and returns how much longer that makes the ties.
func (a arrangement) swap(at int) float32 {
	first, second := a.order[at], a.order[at+1]
	a.order[at], a.order[at+1] = second, first
	between := 2 * a.attraction[first][second]
	longer := a.pull[second] - a.pull[first] + between
	a.pull[first] -= between
	a.pull[second] += between
	return longer
}

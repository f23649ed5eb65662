package symbolic

import (
	"cmp"
	"slices"

	"unroll/internal/aig"
	"unroll/internal/bdd"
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
	attraction, readers := o.attraction()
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
	bdd.Debug("hubs %d of %d length %v -> %v", len(hubs), count, length(others, attraction), length(shorter, attraction))
	if length(shorter, attraction) < float32(bdd.Tune("accept", 70))/100*length(others, attraction) {
		others = shorter
	}
	groups := make([][]aig.Node, 0, count)
	for _, group := range append(hubs, others...) {
		groups = append(groups, o.groups[group])
	}
	o.groups = groups
}

// attraction returns how strongly each two groups are tied, and how many others each is read with.
func (o *ordering) attraction() (attraction [][]float32, readers []int) {
	const widestRule = 48
	attraction, readers = make([][]float32, len(o.groups)), make([]int, len(o.groups))
	reads := make([][]bool, len(o.groups))
	for i := range attraction {
		attraction[i], reads[i] = make([]float32, len(o.groups)), make([]bool, len(o.groups))
	}
	tie := func(reader int, members []int, strength float32) {
		for _, group := range members {
			if group != reader {
				attraction[reader][group] += strength / float32(len(members))
				attraction[group][reader] += strength / float32(len(members))
				if !reads[reader][group] {
					reads[reader][group] = true
					readers[group]++
				}
			}
		}
	}
	groupOf := o.groupOf()
	membersOf := func(leaves []aig.Node) (members []int) {
		for _, leaf := range leaves {
			if group, ok := groupOf[leaf]; ok {
				members = append(members, group)
			}
		}
		return members
	}
	for _, next := range o.nexts {
		tie(groupOf[next[len(next)-1]], membersOf(next[:len(next)-1]), 1)
	}
	// In a rule, an input that chooses the next value of a latch stands for that latch.
	chosen := map[aig.Node]int{}
	for _, next := range o.nexts {
		for _, leaf := range next {
			if _, isLatch := groupOf[leaf]; !isLatch {
				chosen[leaf] = groupOf[next[len(next)-1]]
			}
		}
	}
	for _, rule := range o.rules {
		var targets []int
		for _, leaf := range rule {
			if group, ok := chosen[leaf]; ok {
				targets = append(targets, group)
			}
		}
		members := unite(targets, membersOf(rule))
		if targets = unite(targets, nil); targets == nil {
			targets = members
		}
		if len(members) <= widestRule && bdd.Tune("rules", 1) == 1 {
			for _, target := range targets {
				tie(target, members, 1/float32(len(targets)))
			}
		}
	}
	return attraction, readers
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
	for range bdd.Tune("passes", 4) {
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

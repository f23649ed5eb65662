package simplify

import (
	"cmp"
	"math/bits"
	"slices"

	"unroll/internal/core/aig"
)

// classes groups the signals that no frame has yet told apart. A class is in
// ascending order, so its leader is a constant or a leaf if it has one.
type classes struct {
	groups [][]aig.Lit
	// leader gives each node the literal that it is taken to equal; its own if none.
	leader []aig.Lit
}

// newClasses puts all of g in one class, with the signs that one of the lanes gives.
func newClasses(g *aig.Graph, values aig.Values, lanes uint64) *classes {
	c := &classes{leader: make([]aig.Lit, g.Len())}
	all := make([]aig.Lit, g.Len())
	for n := range aig.Node(g.Len()) {
		all[n] = n.Lit().NotIf(values[n]>>bits.TrailingZeros64(lanes)&1 == 1)
	}
	c.add(all)
	return c
}

func (c *classes) add(group []aig.Lit) {
	for _, member := range group {
		c.leader[member.Node()] = group[0].NotIf(member.Negated())
	}
	if len(group) > 1 {
		c.groups = append(c.groups, group)
	}
}

// refine splits the classes by their values in some lanes, and reports whether any split.
func (c *classes) refine(values aig.Values, lanes uint64) bool {
	var mixed [][]aig.Lit
	c.groups = slices.DeleteFunc(c.groups, func(group []aig.Lit) bool {
		first := values.Word(group[0])
		differs := slices.ContainsFunc(group[1:], func(l aig.Lit) bool { return (values.Word(l)^first)&lanes != 0 })
		if differs {
			mixed = append(mixed, group)
		}
		return differs
	})
	for _, group := range mixed {
		c.split(group, func(l aig.Lit) uint64 { return values.Word(l) & lanes })
	}
	return len(mixed) > 0
}

// split adds the parts of a group. Most members stay with the leader, so only the
// others are sorted.
func (c *classes) split(group []aig.Lit, key func(aig.Lit) uint64) {
	var others []aig.Lit
	first := key(group[0])
	c.add(slices.DeleteFunc(group, func(l aig.Lit) bool {
		if key(l) != first {
			others = append(others, l)
		}
		return key(l) != first
	}))
	slices.SortFunc(others, func(a, b aig.Lit) int { return cmp.Or(cmp.Compare(key(a), key(b)), cmp.Compare(a, b)) })
	for len(others) > 0 {
		size := 1
		for size < len(others) && key(others[size]) == key(others[0]) {
			size++
		}
		c.add(others[:size:size])
		others = others[size:]
	}
}

// isolate takes a node that is no leader out of its class.
func (c *classes) isolate(n aig.Node) {
	leader := c.leader[n].Node()
	i := slices.IndexFunc(c.groups, func(group []aig.Lit) bool { return group[0].Node() == leader })
	c.groups[i] = slices.DeleteFunc(c.groups[i], func(l aig.Lit) bool { return l.Node() == n })
	c.leader[n] = n.Lit()
}

// equalities lists what the classes claim, in ascending order.
func (c *classes) equalities() []equality {
	var claims []equality
	for n, leader := range c.leader {
		if leader.Node() != aig.Node(n) {
			claims = append(claims, equality{aig.Node(n), leader})
		}
	}
	return claims
}

package bddcheck

import (
	"cmp"
	"slices"

	"unroll/internal/solving/bdd"
)

// varSet marks variables. Those made after it are not in it.
type varSet []bool

func (s varSet) has(v bdd.Var) bool { return int(v) < len(s) && s[v] }

// cluster is a conjunction of some conjuncts of a relation.
type cluster struct {
	function bdd.Ref
	support  []bdd.Var
}

// clustering joins conjuncts, and quantifies a hidden variable once a single cluster reads it.
type clustering struct {
	checker
	hidden   varSet
	clusters []*cluster
	// readers has the clusters that read each variable.
	readers [][]*cluster
	mark    bdd.Mark
}

// cluster returns a few held functions whose conjunction equals that of the conjuncts,
// once the hidden variables are quantified in both. There is at least one.
func (c checker) cluster(conjuncts []bdd.Ref, hidden varSet) []*cluster {
	k := clustering{checker: c, hidden: hidden, readers: make([][]*cluster, c.Variables()), mark: c.Mark()}
	for _, f := range conjuncts {
		k.clusters = append(k.clusters, &cluster{})
		k.assign(k.clusters[len(k.clusters)-1], f)
	}
	k.eliminateHidden()
	if k.compact(); len(k.clusters) == 0 {
		return []*cluster{{function: bdd.True}}
	}
	quantified := slices.Clone(hidden)
	for _, v := range c.current {
		quantified[v] = true
	}
	k.clusters = c.orderClusters(k.clusters, quantified)
	growing := k.clusters[0]
	for _, next := range k.clusters[1:] {
		if !k.join([]*cluster{growing, next}, clusterSize) {
			growing = next
		}
	}
	if k.compact(); len(k.clusters) == 0 {
		return []*cluster{{function: bdd.True}}
	}
	return k.clusters
}

func (k *clustering) assign(target *cluster, f bdd.Ref) {
	for _, v := range target.support {
		k.readers[v] = slices.DeleteFunc(k.readers[v], func(reader *cluster) bool { return reader == target })
	}
	target.function, target.support = f, k.Support(f)
	for _, v := range target.support {
		k.readers[v] = append(k.readers[v], target)
	}
}

// compact drops the clusters that have been joined into others.
func (k *clustering) compact() {
	k.clusters = slices.DeleteFunc(k.clusters, func(c *cluster) bool { return c.function == bdd.True })
	k.releaseJoined()
}

func (k *clustering) releaseJoined() {
	k.Release(k.mark)
	for _, c := range k.clusters {
		k.Hold(c.function)
	}
}

// eliminateHidden joins the readers of each hidden variable, where that makes nothing much larger.
func (k *clustering) eliminateHidden() {
	var candidates []bdd.Var
	for v, readers := range k.readers {
		if k.hidden.has(bdd.Var(v)) && len(readers) > 0 {
			candidates = append(candidates, bdd.Var(v))
		}
	}
	slices.SortStableFunc(candidates, func(a, b bdd.Var) int { return cmp.Compare(len(k.readers[a]), len(k.readers[b])) })
	for _, v := range candidates {
		size := 0
		for _, reader := range k.readers[v] {
			size += k.Size(reader.function)
		}
		if size > 0 && size <= eliminationSize {
			k.join(slices.Clone(k.readers[v]), size+size/2+32)
		}
	}
}

// join puts the conjunction of the group in its first member, unless it exceeds limit.
func (k *clustering) join(group []*cluster, limit int) bool {
	reads := map[bdd.Var]int{}
	joined, mark := bdd.True, k.Mark()
	finished := k.Attempt(int64(8*limit+4096), func() {
		for _, member := range group {
			plan := &bdd.Plan{}
			for _, v := range member.support {
				if reads[v]++; k.hidden.has(v) && reads[v] == len(k.readers[v]) {
					plan.Exists = append(plan.Exists, v)
				}
			}
			joined = k.Keep(mark, k.Product(joined, member.function, plan))
		}
	})
	if !finished || k.Size(joined) > limit {
		k.Release(mark)
		return false
	}
	for _, member := range group[1:] {
		k.assign(member, bdd.True)
	}
	k.assign(group[0], joined)
	if int(k.Mark()-k.mark) > len(k.clusters)*9/8+2 {
		k.releaseJoined()
	}
	return true
}

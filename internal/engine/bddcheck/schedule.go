package bddcheck

import (
	"slices"

	"unroll/internal/solving/bdd"
)

// schedule orders the clusters for a product, and quantifies each variable of quantified
// after the last cluster that reads it. The operand may read those of them in operand.
func (c checker) schedule(clusters []*cluster, quantified varSet, operand []bdd.Var) bdd.Pipeline {
	clusters = c.orderClusters(clusters, quantified)
	pipeline := make(bdd.Pipeline, len(clusters))
	done := make(varSet, len(quantified))
	for i, cluster := range slices.Backward(clusters) {
		plan, read := &bdd.Plan{}, cluster.support
		if i == 0 {
			read = slices.Concat(read, operand)
		}
		for _, v := range read {
			if quantified.has(v) && !done[v] {
				plan.Exists, done[v] = append(plan.Exists, v), true
			}
		}
		pipeline[i] = bdd.Stage{Relation: cluster.function, Plan: plan}
	}
	return pipeline
}

// greedyEffort bounds the reads of support variables that ordering clusters may take.
const greedyEffort = 1 << 26

// orderClusters puts first, again and again, the cluster that brings the quantified
// variables nearest to their last reader and adds the fewest others to the product.
func (c checker) orderClusters(clusters []*cluster, quantified varSet) []*cluster {
	unread, entered, reads := make([]int, len(quantified)), make(varSet, len(quantified)), 1
	for _, cluster := range clusters {
		for _, v := range cluster.support {
			unread[v]++
			reads++
		}
	}
	// Among very many clusters, the choice is from the next few.
	window := 1 + greedyEffort/reads
	benefit := func(candidate *cluster) (sum float64) {
		for _, v := range candidate.support {
			switch {
			case quantified[v] && unread[v] == 1:
				sum++
			case quantified[v] && entered[v]:
				sum += 1 / float64(unread[v])
			case quantified[v]:
				sum -= 0.2
			case !entered[v]:
				sum--
			}
		}
		return sum
	}
	ordered := slices.Clone(clusters)
	for i := range ordered {
		best, most := i, benefit(ordered[i])
		for j := i + 1; j < min(len(ordered), i+window); j++ {
			if b := benefit(ordered[j]); b > most {
				best, most = j, b
			}
		}
		c.Charge(min(window, len(ordered)-i) * reads / len(ordered) / gatesPerStep)
		chosen := ordered[best]
		copy(ordered[i+1:best+1], ordered[i:best])
		ordered[i] = chosen
		for _, v := range chosen.support {
			unread[v]--
			entered[v] = true
		}
	}
	return ordered
}

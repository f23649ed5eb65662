package simplify

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// equalLatches finds latches that start equal, or opposite, and whose next-state
// functions become the same gate once they are taken to be so. It assumes that all
// latches with a fixed start are equal and splits the classes until that is
// inductive. A long chain can need a round a latch; then it gives up.
func equalLatches(sys *model.System) []equality {
	const minRounds, nodeBudget = 8, 1 << 20
	type member struct {
		low, next aig.Lit // the literal that is false initially, and its next value
		leader    aig.Lit
	}
	var members []member
	start := startValues(sys)
	for _, latch := range sys.Latches {
		if low, fixed := start[latch.Lit.Node()]; fixed {
			members = append(members, member{low: low, next: latch.Next.NotIf(low.Negated())})
		}
	}
	for i := range members {
		members[i].leader = members[0].low
	}
	for range minRounds + nodeBudget/sys.Graph.Len() {
		copier := aig.NewScratchCopier(sys.Graph)
		for _, m := range members {
			copier.Set(m.low, copier.Copy(m.leader))
		}
		leaders := map[[2]aig.Lit]aig.Lit{}
		var equal []equality
		split := false
		for i, m := range members {
			key := [2]aig.Lit{m.leader, copier.Copy(m.next)}
			if _, ok := leaders[key]; !ok {
				leaders[key] = m.low
			}
			leader := leaders[key]
			members[i].leader, split = leader, split || leader != m.leader
			if leader != m.low {
				equal = append(equal, equality{m.low.Node(), leader.NotIf(m.low.Negated())})
			}
		}
		if !split || len(equal) == 0 {
			return equal
		}
	}
	return nil
}

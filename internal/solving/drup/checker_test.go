package drup

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// propagateNaively extends the true literals by passes over all clauses. It returns
// false on a conflict.
func propagateNaively(clauses [][]int32, isTrue map[int32]bool) bool {
	for changed := true; changed; {
		changed = false
		for _, clause := range clauses {
			open := slices.DeleteFunc(slices.Clone(clause), func(l int32) bool { return isTrue[-l] })
			slices.Sort(open)
			switch open = slices.Compact(open); {
			case len(open) == 0:
				return false
			case len(open) == 1 && !isTrue[open[0]]:
				isTrue[open[0]], changed = true, true
			}
		}
	}
	return true
}

func followsNaively(clauses [][]int32, units map[int32]bool, clause []int32) bool {
	for _, l := range clause {
		clauses = append(slices.Clip(clauses), []int32{-l})
	}
	return !propagateNaively(clauses, maps.Clone(units))
}

func randomClause(rng *rand.Rand) []int32 {
	clause := make([]int32, 2+rng.IntN(3))
	for i := range clause {
		clause[i] = (1 + rng.Int32N(9)) * (1 - 2*rng.Int32N(2))
	}
	return clause
}

func TestAgreesWithNaivePropagation(t *testing.T) {
	answers := map[bool]int{}
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var checker Checker[int32]
		var clauses [][]int32
		units := map[int32]bool{}
		for call := 0; call < 300 && propagateNaively(clauses, units); call++ {
			switch clause := randomClause(rng); {
			case len(clauses) > 20:
				i := rng.IntN(len(clauses))
				slices.Reverse(clauses[i])
				checker.Delete(clauses[i])
				clauses = slices.Delete(clauses, i, i+1)
			case rng.IntN(3) == 0:
				checker.Add(clause)
				clauses = append(clauses, clause)
			default:
				// A focus is only a hint.
				checker.Focus(slices.Concat(clause, randomClause(rng), randomClause(rng))[:rng.IntN(7)])
				want := followsNaively(clauses, units, clause)
				if checker.Derive(clause) != want {
					t.Fatalf("seed %d: that %v follows from %v should be %t", seed, clause, clauses, want)
				}
				if answers[want]++; want {
					clauses = append(clauses, clause)
				}
			}
		}
		if want := !propagateNaively(clauses, units); checker.Follows(nil) != want {
			t.Fatalf("seed %d: that the empty clause follows should be %t", seed, want)
		}
	}
	if answers[true] < 1000 || answers[false] < 1000 {
		t.Errorf("the answers are lopsided: %v", answers)
	}
}

func TestRefutationNeedsItsSteps(t *testing.T) {
	var checker Checker[int32]
	for _, clause := range [][]int32{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}} {
		checker.Add(clause)
	}
	checker.Delete([]int32{1, 3})
	if checker.Follows(nil) || checker.Derive([]int32{3}) {
		t.Error("a clause is accepted that unit propagation does not give")
	}
	if !checker.Derive([]int32{1}) || !checker.Follows(nil) {
		t.Error("a correct refutation is refused")
	}
}

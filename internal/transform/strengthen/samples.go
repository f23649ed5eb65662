package strengthen

import (
	"math/bits"
	"slices"

	"unroll/internal/core/aig"
)

// samples are the values of the atoms and bounds in the states seen so far.
type samples struct {
	atoms []atom
	// paired counts the atoms, from the first, that implications may use.
	paired int
	// words has a row of samples for each atom. The last word is filled lane by lane.
	words [][]uint64
	lane  int
}

const (
	mostPairedAtoms = 1500
	mostCandidates  = 20_000
)

func newSamples(atoms []atom, bounds []aig.Lit) *samples {
	s := &samples{atoms: atoms, paired: min(len(atoms), mostPairedAtoms)}
	for _, bound := range bounds {
		s.atoms = append(s.atoms, atom{lit: bound})
	}
	s.words = make([][]uint64, len(s.atoms))
	return s
}

// add records some lanes. The others repeat one of these.
func (s *samples) add(values aig.Values, lanes uint64) {
	if lanes == 0 {
		return
	}
	for i, a := range s.atoms {
		word := values.Word(a.lit)
		s.words[i] = append(s.words[i], word&lanes|-(word>>bits.TrailingZeros64(lanes)&1)&^lanes)
	}
	s.lane = 0
}

// addOne records the state of one lane.
func (s *samples) addOne(values aig.Values, lane int) {
	if s.lane == 0 {
		s.add(values, 1<<lane)
	}
	for i, a := range s.atoms {
		last := &s.words[i][len(s.words[i])-1]
		*last = *last&^(1<<s.lane) | values.Word(a.lit)>>lane&1<<s.lane
	}
	s.lane = (s.lane + 1) % 64
}

// candidates returns clauses that all samples meet and that are not yet proved. An atom
// that seems constant, or the same as an earlier one, appears only in that claim.
func (s *samples) candidates(proved []clause, implications bool) []clause {
	var found []clause
	var distinct []int
	leaders := map[uint64]aig.Lit{}
	for i, a := range s.atoms {
		row := s.words[i]
		low := a.lit.NotIf(row[0]&1 == 1) // false in the first sample
		key := signature(row)
		leader, known := leaders[key]
		switch {
		case key == 0:
			found = append(found, clause{low.Not(), low.Not()})
		case known:
			found = append(found, clause{low, leader.Not()}, clause{low.Not(), leader})
		default:
			leaders[key] = low
			if implications && i < s.paired {
				distinct = append(distinct, i)
			}
		}
	}
	known := make(map[clause]bool, len(proved))
	for _, c := range proved {
		known[c] = true
	}
	for j := 0; j < len(distinct) && len(found) < mostCandidates; j++ {
		for _, i := range distinct[:j] {
			found = s.appendImplications(found, i, distinct[j])
		}
	}
	return slices.DeleteFunc(found, func(c clause) bool { return known[c] })
}

// signature hashes a row up to negation. A constant row gives zero.
func signature(row []uint64) (hash uint64) {
	flip := -(row[0] & 1)
	for _, word := range row {
		hash = (hash ^ word ^ flip) * 0x9E3779B97F4A7C15
		hash ^= hash >> 29
	}
	return hash
}

// appendImplications adds a clause for each pair of values that two atoms never have.
func (s *samples) appendImplications(found []clause, i, j int) []clause {
	a, b := s.atoms[i], s.atoms[j]
	if a.variable == b.variable && b.isValue {
		return found // what relates a variable's values to each other is true by construction
	}
	var seen [4]uint64
	for k, y := range slices.Backward(s.words[j]) {
		x := s.words[i][k]
		seen[0], seen[1], seen[2], seen[3] = seen[0]|^x&^y, seen[1]|x&^y, seen[2]|y&^x, seen[3]|x&y
		if min(seen[0], seen[1], seen[2], seen[3]) != 0 {
			return found
		}
	}
	for pair, lanes := range seen {
		if lanes == 0 {
			found = append(found, clause{a.lit.NotIf(pair&1 != 0), b.lit.NotIf(pair&2 != 0)})
		}
	}
	return found
}

package sat

import (
	"slices"
	"testing"
)

// proofChecker checks a solver's proof by naive unit propagation.
type proofChecker struct{ clauses [][]Lit }

func checkProof(t *testing.T, s *cdcl) *proofChecker {
	p := &proofChecker{}
	s.LogProof(func(clause []Lit, deleted bool) {
		switch {
		case deleted && !p.delete(clause):
			t.Fatalf("deleted %v, which is not there", clause)
		case deleted:
		case !p.refutes(negations(clause), nil):
			t.Fatalf("derived %v, which does not follow by unit propagation", clause)
		default:
			p.add(clause)
		}
	})
	return p
}

func negations(lits []Lit) []Lit {
	negated := make([]Lit, len(lits))
	for i, l := range lits {
		negated[i] = -l
	}
	return negated
}

func asSet(clause []Lit) []Lit { return slices.Compact(slices.Sorted(slices.Values(clause))) }

func (p *proofChecker) add(clause []Lit) { p.clauses = append(p.clauses, asSet(clause)) }

func (p *proofChecker) delete(clause []Lit) bool {
	set := asSet(clause)
	i := slices.IndexFunc(p.clauses, func(c []Lit) bool { return slices.Equal(c, set) })
	if i >= 0 {
		p.clauses = slices.Delete(p.clauses, i, i+1)
	}
	return i >= 0
}

// refutes reports whether unit propagation from units finds a conflict.
func (p *proofChecker) refutes(units, constraint []Lit) bool {
	const offset = 256
	var isTrue [2 * offset]bool
	for _, l := range units {
		if isTrue[offset-l] {
			return true
		}
		isTrue[offset+l] = true
	}
	clauses := p.clauses
	if constraint != nil {
		clauses = append(slices.Clip(clauses), asSet(constraint))
	}
	for changed := true; changed; {
		changed = false
		for _, clause := range clauses {
			open, last := 0, Lit(0)
			for _, l := range clause {
				if !isTrue[offset-l] {
					open, last = open+1, l
				}
			}
			if open == 0 {
				return true
			}
			if open == 1 && !isTrue[offset+last] {
				isTrue[offset+last], changed = true, true
			}
		}
	}
	return false
}

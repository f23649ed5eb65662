package sat

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

// mirror repeats the calls to a solver, and checks each answer against the
// truth table and each proof step by unit propagation.
type mirror struct {
	*testing.T
	random    *rand.Rand
	solver    *cdcl
	variables int
	clauses   [][]Lit
	models    []uint32
	proof     *proofChecker
}

func newMirror(t *testing.T, seed uint64) *mirror {
	random := rand.New(rand.NewPCG(seed, 1))
	s := &mirror{T: t, random: random, solver: New().(*cdcl), variables: 3 + random.IntN(10)}
	for model := range uint32(1) << s.variables {
		s.models = append(s.models, model)
	}
	s.proof = checkProof(t, s.solver)
	return s
}

func holds(model uint32, l Lit) bool { return (model>>(max(l, -l)-1)&1 == 1) == (l > 0) }

func satisfies(model uint32, clause []Lit) bool {
	return slices.ContainsFunc(clause, func(l Lit) bool { return holds(model, l) })
}

func randomLiterals(random *rand.Rand, variables, n int) []Lit {
	lits := make([]Lit, n)
	for i := range lits {
		lits[i] = Lit((1 + random.IntN(variables)) * (1 - 2*random.IntN(2)))
	}
	return lits
}

func (s *mirror) literals(n int) []Lit { return randomLiterals(s.random, s.variables, n) }

func (s *mirror) add(clause []Lit) {
	s.clauses = append(s.clauses, clause)
	s.models = slices.DeleteFunc(s.models, func(m uint32) bool { return !satisfies(m, clause) })
	s.proof.add(clause)
	s.solver.Add(clause...)
}

func (s *mirror) possible(assumptions, constraint []Lit) bool {
	return slices.ContainsFunc(s.models, func(m uint32) bool {
		return (constraint == nil || satisfies(m, constraint)) &&
			!slices.ContainsFunc(assumptions, func(l Lit) bool { return !holds(m, l) })
	})
}

func (s *mirror) solve(assumptions, constraint, focus []Lit) {
	if constraint != nil {
		s.solver.Constrain(constraint...)
	}
	status, err := s.solver.Solve(s.Context(), assumptions...)
	switch status {
	case Satisfiable:
		s.checkModel(assumptions, constraint, focus)
	case Unsatisfiable:
		s.checkCore(assumptions, constraint)
	default:
		s.Fatal(err)
	}
}

func (s *mirror) checkModel(assumptions, constraint, focus []Lit) {
	required := slices.Clone(s.clauses)
	for _, l := range assumptions {
		required = append(required, []Lit{l})
	}
	if constraint != nil {
		required = append(required, constraint)
	}
	inside := slices.Concat(focus, assumptions, constraint)
	outside := func(l Lit) bool {
		return focus != nil && !slices.Contains(inside, l) && !slices.Contains(inside, -l)
	}
	for _, clause := range required {
		if !slices.ContainsFunc(clause, s.solver.Value) && !slices.ContainsFunc(clause, outside) {
			s.Fatalf("the model falsifies %v", clause)
		}
	}
}

func (s *mirror) checkCore(assumptions, constraint []Lit) {
	failed := s.solver.Failed()
	if slices.ContainsFunc(failed, func(l Lit) bool { return !slices.Contains(assumptions, l) }) {
		s.Fatalf("failed %v, but assumed %v", failed, assumptions)
	}
	if s.possible(failed, constraint) {
		s.Fatalf("the core %v of %v is satisfiable", failed, assumptions)
	}
	if !s.proof.refutes(failed, constraint) {
		s.Fatalf("the core %v does not follow from the proof", failed)
	}
}

func (s *mirror) run(focused bool) {
	var assumptions, focus []Lit
	for range 25 {
		for range s.random.IntN(s.variables/2 + 1) {
			s.add(s.literals([]int{2, 3, 3, 3, 3, 4, 4, 5}[s.random.IntN(8)]))
		}
		if s.random.IntN(30) == 0 {
			s.add(s.literals(1))
		}
		s.disturb()
		if focused && s.random.IntN(2) == 0 {
			if focus = s.literals(s.random.IntN(2 * s.variables)); s.random.IntN(4) == 0 {
				focus = nil
			}
			s.solver.Focus(focus)
		}
		assumptions = append(assumptions[:s.random.IntN(len(assumptions)+1)], s.literals(s.random.IntN(3))...)
		var constraint []Lit
		if s.random.IntN(3) == 0 {
			constraint = s.literals(s.random.IntN(4))
		}
		s.solve(assumptions, constraint, focus)
		if l := s.literals(1)[0]; s.solver.Fixed(l) && s.possible([]Lit{-l}, nil) {
			s.Fatalf("%d is not implied", l)
		}
	}
}

// disturb runs the techniques that formulas this small would never trigger.
func (s *mirror) disturb() {
	solver := s.solver
	if solver.refuted {
		return
	}
	switch s.random.IntN(10) {
	case 0:
		solver.switchMode()
	case 1:
		solver.reduce()
		solver.collect()
	case 2:
		solver.backtrack(0)
		solver.clean()
	case 3:
		solver.Prefer(s.literals(1)[0])
	case 4, 5:
		s.simplifyWith(solver.vivify)
	case 6, 7:
		if !solver.eliminated.forbidden {
			s.simplifyWith(solver.eliminate)
		}
	}
}

func (s *mirror) simplifyWith(technique func(context.Context, int64) error) {
	if s.solver.focus.active {
		return
	}
	s.solver.backtrack(0)
	if err := technique(s.Context(), 1<<40); err != nil {
		s.Fatal(err)
	}
}

func TestIncrementalUseAgreesWithTruthTables(t *testing.T) {
	for seed := range uint64(1500) {
		newMirror(t, seed).run(seed%3 == 0)
	}
}

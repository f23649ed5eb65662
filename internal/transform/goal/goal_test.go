package goal

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/temporal"
	"unroll/internal/testmodel"
)

const atomCount = 2

// lassoSystem returns a system whose one path spells the rows of atoms.
func lassoSystem(rows [][]bool, loop int) (*model.System, []aig.Lit) {
	sys := &model.System{Graph: aig.New()}
	steps := len(rows[0])
	for step := range steps {
		sys.AddLatch(fmt.Sprint("at", step), model.ResetFalse)
		sys.Latches[step].Next = aig.False
	}
	sys.Latches[0].Reset = model.ResetTrue
	atoms := make([]aig.Lit, len(rows))
	for step, latch := range sys.Latches {
		following := &sys.Latches[loop]
		if step+1 < steps {
			following = &sys.Latches[step+1]
		}
		following.Next = sys.Graph.Or(following.Next, latch.Lit)
		for atom, row := range rows {
			atoms[atom] = sys.Graph.Or(atoms[atom], sys.Graph.And(latch.Lit, aig.Const(row[step])))
		}
	}
	return sys, atoms
}

// The monitors and the evaluator of traces are two unrelated readings of LTL.
func TestMonitorsAgreeWithTheDefinitionsOnLassos(t *testing.T) {
	for seed := range uint64(6000) {
		rng := rand.New(rand.NewPCG(seed, 7))
		steps := 1 + rng.IntN(4)
		rows, loop := make([][]bool, atomCount), rng.IntN(steps)
		for atom := range rows {
			for range steps {
				rows[atom] = append(rows[atom], rng.IntN(2) == 0)
			}
		}
		sys, atoms := lassoSystem(rows, loop)
		m, p := &model.Model{System: sys}, &model.Property{Kind: model.LTL, Formula: testmodel.LTL(rng, atomCount, 1+rng.IntN(3)), Atoms: atoms}
		path := temporal.NewPath(rows, steps, loop)
		fails := path.At(p.Formula, 0) == temporal.Fails
		for _, build := range []func(*model.Model, *model.Property) (model.Goal, bool){Liveness, Safety} {
			if g, ok := build(m, p); ok && len(g.Latches)+len(g.Inputs) <= 13 && testmodel.HasPath(g) != fails {
				t.Fatalf("seed %d: the goal (liveness: %t) has a path: %t, want %t", seed, g.Liveness, !fails, fails)
			}
		}
		if prefix := temporal.NewPath(rows, steps, -1).At(p.Formula, 0); prefix != temporal.Open && (prefix == temporal.Fails) != fails {
			t.Fatalf("seed %d: the prefix contradicts the lasso", seed)
		}
		if !fails {
			continue
		}
		if c, ok := path.Blame(p.Formula); ok && rows[c.Atom][c.Step] != c.Value {
			t.Fatalf("seed %d: blamed %+v", seed, c)
		}
	}
}

func TestWhichCTLFormulasAreLinear(t *testing.T) {
	p, q, op := temporal.NewAtom(0), temporal.NewAtom(1), temporal.New
	for name, c := range map[string]struct {
		formula *temporal.Formula
		linear  bool
	}{
		"AG (p | AF q)":  {op(temporal.AG, op(temporal.Or, p, op(temporal.AF, q))), true},
		"!EF EG p":       {op(temporal.Not, op(temporal.EF, op(temporal.EG, p))), true},
		"A[AX p U q]":    {op(temporal.AU, op(temporal.AX, p), q), true},
		"!E[p U EX q]":   {op(temporal.Not, op(temporal.EU, p, op(temporal.EX, q))), true},
		"AF AG p":        {op(temporal.AF, op(temporal.AG, p)), false},
		"AF AX p":        {op(temporal.AF, op(temporal.AX, p)), false},
		"AG p | AG q":    {op(temporal.Or, op(temporal.AG, p), op(temporal.AG, q)), false},
		"!(EF p & EF q)": {op(temporal.Not, op(temporal.And, op(temporal.EF, p), op(temporal.EF, q))), false},
		"A[p U AX q]":    {op(temporal.AU, p, op(temporal.AX, q)), false},
		"AG EF p":        {op(temporal.AG, op(temporal.EF, p)), false},
		"p <-> AX q":     {op(temporal.Iff, p, op(temporal.AX, q)), false},
	} {
		if _, linear := Reading(&model.Property{Kind: model.CTL, Formula: c.formula}); linear != c.linear {
			t.Errorf("%s: linear is %t", name, linear)
		}
	}
}

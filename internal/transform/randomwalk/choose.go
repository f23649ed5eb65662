package randomwalk

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/solving/cnf"
	"unroll/internal/solving/solvercontrol"
	"unroll/sat"
)

// Chooser picks random states and inputs that meet conditions, with a solver. It
// wishes for a random value of each leaf, and gives up wishes until the rest can be met.
type Chooser struct {
	latches, inputs []aig.Lit
	rng             *rand.Rand
	// open starts the solver on first use, since most systems never need it.
	open func() *cnf.Encoder
	// hasty makes only a few wishes and takes a hard query for an impossible one.
	hasty bool
}

// NewChooser returns a chooser for sys.
func NewChooser(sys *model.System, rng *rand.Rand, newSolver func() sat.Solver) *Chooser {
	c := &Chooser{rng: rng}
	for _, latch := range sys.Latches {
		c.latches = append(c.latches, latch.Lit)
	}
	for _, input := range sys.Inputs {
		c.inputs = append(c.inputs, input.Lit)
	}
	c.open = sync.OnceValue(func() *cnf.Encoder {
		solver := solvercontrol.Of(newSolver())
		solver.KeepVariables()
		return cnf.NewEncoder(sys.Graph, solver)
	})
	return c
}

// ChooseState gives the lanes one state in which some inputs meet the conditions, and
// reports whether there is one. It does not simulate.
func (c *Chooser) ChooseState(ctx context.Context, values aig.Values, lanes uint64, conditions []aig.Lit) (bool, error) {
	return c.choose(ctx, values, lanes, c.open().Lits(conditions), c.latches)
}

// ChooseInputs gives one lane inputs that meet the conditions in its state, and reports
// whether there are any. It does not simulate.
func (c *Chooser) ChooseInputs(ctx context.Context, values aig.Values, lane uint64, conditions []aig.Lit) (bool, error) {
	encoder := c.open()
	required := encoder.Lits(conditions)
	for _, latch := range c.latches {
		if lit, read := encoder.Encoded(latch.NotIf(values.Word(latch)&lane == 0)); read {
			required = append(required, lit)
		}
	}
	return c.choose(ctx, values, lane, required, c.inputs)
}

func (c *Chooser) choose(ctx context.Context, values aig.Values, lanes uint64, required []sat.Lit, leaves []aig.Lit) (bool, error) {
	encoder := c.open()
	var wishes []sat.Lit
	for _, leaf := range leaves {
		if lit, read := encoder.Encoded(leaf.NotIf(c.rng.IntN(2) == 0)); read {
			wishes = append(wishes, lit)
		}
	}
	c.rng.Shuffle(len(wishes), func(i, j int) { wishes[i], wishes[j] = wishes[j], wishes[i] })
	found, err := c.grant(ctx, solvercontrol.Of(encoder.Solver), required, wishes)
	if !found {
		return false, err
	}
	for _, leaf := range leaves {
		if lit, read := encoder.Encoded(leaf); read {
			setLanes(values, leaf, lanes, encoder.Solver.Value(lit))
		}
	}
	return true, nil
}

// grant finds a model of required with many of the wishes.
func (c *Chooser) grant(ctx context.Context, solver solvercontrol.Solver, required, wishes []sat.Lit) (bool, error) {
	const hastyWishes, conflicts, carefulRounds = 4, 2000, 64
	if c.hasty {
		for _, wish := range wishes {
			solver.Prefer(wish)
		}
		wishes = wishes[:min(len(wishes), hastyWishes)]
	}
	for round := 0; ; round++ {
		if c.hasty || len(wishes) > 0 {
			solver.LimitConflicts(conflicts)
		}
		status, err := solver.Solve(ctx, slices.Concat(required, wishes)...)
		switch {
		case errors.Is(err, solvercontrol.ErrConflictLimit) && len(wishes) > 0:
			wishes = nil
			continue
		case errors.Is(err, solvercontrol.ErrConflictLimit):
			return false, nil
		case status != sat.Unsatisfiable:
			return status == sat.Satisfiable, err
		}
		// Giving up one wish at a time keeps the choice even; all at once keeps it quick.
		failed, before := solver.Failed(), len(wishes)
		for i := len(wishes) - 1; i >= 0 && (len(wishes) == before || round >= carefulRounds); i-- {
			if slices.Contains(failed, wishes[i]) {
				wishes = slices.Delete(wishes, i, i+1)
			}
		}
		if len(wishes) == before {
			return false, nil
		}
	}
}

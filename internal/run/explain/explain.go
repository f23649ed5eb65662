// Package explain shows why a property is not proved: a counterexample to induction, cut
// down to the variables that matter, or two processes whose steps do not commute.
package explain

import (
	"context"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/solving"
	"unroll/internal/solving/cnf"
	"unroll/internal/transform/goal"
)

// Induction returns a step from a state that meets a safety property and the proved
// lemmas to a state that breaks the property. The first state may be unreachable. It
// returns nil if the property is not of that kind, or if there is no such step.
func Induction(ctx context.Context, m *model.Model, p *model.Property, lemmas []aig.Lit, options solving.Options) (*trace.Trace, error) {
	g, ok := goal.Safety(m, p)
	if !ok {
		return nil, nil
	}
	if m.Lemmas != nil {
		g.System = m.WithGhosts(g.System)
	}
	u := cnf.NewUnroller(g.System, options.NewSolver(), cnf.FromAnywhere)
	u.AssertAt(0, slices.Concat(g.Facts, lemmas, []aig.Lit{g.Bad.Not()})...)
	u.Constrain(0)
	u.Constrain(1)
	if found, err := u.Possible(ctx, u.At(1, g.Bad)); err != nil || !found {
		return nil, err
	}
	path := u.Path(2, trace.NoLoop)
	needed := neededBits(g, path)
	t := m.Trace(path)
	t.StateVariables, t.States = cut(m.StateVariables, t.States, needed)
	t.InputVariables, t.Inputs = cut(m.InputVariables, t.Inputs, needed)
	return t, nil
}

// neededBits returns, for each frame, the latches and inputs that by themselves force the
// step to be legal and its end to be bad.
func neededBits(g model.Goal, path *model.Path) []func(aig.Lit) bool {
	var frames []aig.Values
	for _, values := range g.Frames(path) {
		frames = append(frames, slices.Clone(values))
	}
	last := justify(g.Graph, frames[1], []aig.Lit{g.Bad})
	causes := slices.Clone(g.Step)
	for _, latch := range g.Latches {
		if last[latch.Lit.Node()] {
			causes = append(causes, latch.Next)
		}
	}
	first := justify(g.Graph, frames[0], causes)
	walker := aig.NewWalker(g.Graph)
	readsAny := func(needed map[aig.Node]bool) func(aig.Lit) bool {
		return func(bit aig.Lit) bool {
			return slices.ContainsFunc(walker.Support(bit), func(n aig.Node) bool { return needed[n] })
		}
	}
	return []func(aig.Lit) bool{readsAny(first), readsAny(last)}
}

// justify returns nodes whose values fix those of the roots: a false gate needs only one false fanin.
func justify(graph *aig.Graph, values aig.Values, roots []aig.Lit) map[aig.Node]bool {
	needed := map[aig.Node]bool{}
	for open := slices.Clone(roots); len(open) > 0; open = open[1:] {
		n := open[0].Node()
		if needed[n] {
			continue
		}
		needed[n] = true
		switch left, right := graph.Fanins(n); {
		case !graph.IsGate(n):
		case values.Bool(n.Lit()):
			open = append(open, left, right)
		case values.Bool(left) || (!values.Bool(right) && needed[right.Node()]):
			open = append(open, right)
		default:
			open = append(open, left)
		}
	}
	return needed
}

// cut keeps the variables that are needed in some frame.
func cut(variables []model.Variable, rows [][]trace.Value, needed []func(aig.Lit) bool) ([]trace.Variable, [][]trace.Value) {
	var kept []trace.Variable
	keptRows := make([][]trace.Value, len(rows))
	for column, v := range variables {
		if !slices.ContainsFunc(needed[:len(rows)], func(in func(aig.Lit) bool) bool { return slices.ContainsFunc(v.Bits, in) }) {
			continue
		}
		kept = append(kept, v.Variable)
		for i, row := range rows {
			keptRows[i] = append(keptRows[i], row[column])
		}
	}
	return kept, keptRows
}

package rules

// This file has the side conditions about one or two steps of the processes.

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/proof"
)

// local is a query about any state that meets the invariant.
type local struct {
	*query
	ps    *processes
	state valuation
}

func (ps *processes) newLocal() local {
	l := local{ps.solvers.newQuery(), ps, valuation{}}
	for _, latch := range ps.sys.Latches {
		l.state[latch.Lit.Node()] = l.graph.NewLeaf()
	}
	for _, input := range ps.sys.Inputs {
		l.state[input.Lit.Node()] = l.graph.NewLeaf()
	}
	l.assert(ps.at(l.graph, l.state, ps.circuit(ps.invariant...))...)
	return l
}

// after returns the state once each of the processes that is not nil has moved.
func (l local) after(movers ...*process) valuation {
	state := maps.Clone(l.state)
	for _, p := range movers {
		if p != nil {
			l.ps.move(l.graph, state, p, aig.True)
		}
	}
	return state
}

func (l local) differ(a, b valuation) aig.Lit {
	var differences []aig.Lit
	for _, latch := range l.ps.sys.Latches {
		if n := latch.Lit.Node(); a[n] != b[n] {
			differences = append(differences, l.graph.Xor(a[n], b[n]))
		}
	}
	return l.graph.OrAll(differences...)
}

func (l local) enabled(p *process, state valuation) aig.Lit {
	return l.ps.all(l.graph, state, p.enabled)
}

// keeps refuses the proof if one of the processes has a step that changes a signal from the given value.
func (l local) keeps(ctx context.Context, movers []*process, c circuit, value bool, cause string) error {
	before := l.ps.all(l.graph, l.state, c).NotIf(!value)
	for _, p := range movers {
		after := l.ps.all(l.graph, l.after(p), c).NotIf(value)
		if err := l.refute(ctx, fmt.Sprintf("process %d %s", p.code, cause), before, after); err != nil {
			return err
		}
	}
	return nil
}

// commute checks a Commute step against the model.
func (d *derivation) commute(ctx context.Context, step *proof.Step) (*processes, error) {
	ps, err := newProcesses(ctx, d.solvers, d.model.System, step)
	if err != nil {
		return nil, err
	}
	l := ps.newLocal()
	if err := l.keeps(ctx, ps.turns, ps.circuit(ps.invariant...), true, "can break a fact about the encoding"); err != nil {
		return nil, err
	}
	var peace []aig.Lit
	cause := ""
	for i, p := range ps.turns {
		for _, q := range ps.turns[:i] {
			if !p.affects(q) && !q.affects(p) {
				continue
			}
			clash := ps.clash(p, q)
			never, err := l.impossible(ctx, ps.all(l.graph, l.state, ps.circuit(clash)))
			if err != nil {
				return nil, err
			}
			if !never {
				peace = append(peace, clash.Not())
				cause = fmt.Sprintf("the steps of processes %d and %d can clash, and nothing shows that they never do", q.code, p.code)
			}
		}
	}
	if len(peace) > 0 {
		err = ps.holdsInTurn(ctx, ps.circuit(peace...), ps.turns, step, cause)
	}
	return ps, err
}

// affects reports whether p can change a latch that q reads or writes.
func (p *process) affects(q *process) bool {
	return slices.ContainsFunc(p.writes, func(latch aig.Lit) bool {
		_, reads := slices.BinarySearch(q.values.nodes, latch.Node())
		return reads || slices.Contains(q.writes, latch)
	})
}

// clash returns the signal of the model that both are enabled, and yet one disables the
// other or the order of their steps matters.
func (ps *processes) clash(p, q *process) aig.Lit {
	l := local{&query{encoder: &encoder{graph: ps.sys.Graph}}, ps, valuation{}}
	for n := range ps.isState {
		l.state[n] = n.Lit()
	}
	g := l.graph
	harmless := g.AndAll(l.enabled(p, l.after(q)), l.enabled(q, l.after(p)), l.differ(l.after(p, q), l.after(q, p)).Not())
	return g.AndAll(l.enabled(p, l.state), l.enabled(q, l.state), harmless.Not())
}

// fair refuses the proof unless each process has a fairness condition that no step meets while
// the process is enabled, except the process's own, or with anyMove one that changes something.
func (ps *processes) fair(ctx context.Context, anyMove bool) error {
	l := ps.newLocal()
	// met has a row for each choice, and a column for each condition.
	met := make([][]aig.Lit, len(ps.choices))
	conditions := append(slices.Clip(ps.sys.Fairness), aig.True)
	for i, c := range ps.choices {
		counts := ps.all(l.graph, l.state, ps.circuit(c.legal))
		if anyMove && c.by != nil {
			counts = l.graph.And(counts, l.enabled(c.by, l.state).Not())
		}
		for _, condition := range ps.at(l.graph, l.state, ps.circuit(ps.fixing(c.code).CopyAll(conditions)...)) {
			met[i] = append(met[i], l.graph.And(counts, condition))
		}
	}
	for position, p := range ps.turns {
		served, enabled := false, l.enabled(p, l.state)
		// Conditions mostly come in the order of their processes.
		for n := 0; n < len(conditions) && !served; n++ {
			var wasted []aig.Lit
			for i, c := range ps.choices {
				if c.by != p {
					wasted = append(wasted, met[i][(position+n)%len(conditions)])
				}
			}
			var err error
			if served, err = l.impossible(ctx, enabled, l.graph.OrAll(wasted...)); err != nil {
				return err
			}
		}
		if !served {
			return refusef("process %d may be enabled for ever on a fair path, and never move", p.code)
		}
	}
	return nil
}

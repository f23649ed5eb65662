package rules

// This file reads the model as the processes that a Commute step names. Every step of the
// model is, on the step's latches, a move of one of them or no change.

import (
	"context"
	"fmt"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
)

const maxSchedulerBits = 16

// processes has all its signals in the graph of sys, over the model's own latches.
type processes struct {
	solvers solvers
	sys     *model.System
	walker  *aig.Walker
	// isState marks the latches that the processes work on. The others are never read or written.
	isState   map[aig.Node]bool
	scheduler []aig.Lit
	// guards restrict a step, and always the state after it. invariant is always and the facts.
	guards, always, invariant, initial []aig.Lit
	turns                              []*process
	choices                            []choice
	// plain has the unrollings in which no process stops, by their depth.
	plain map[int]*unrolling
	image []aig.Lit
}

// process gives each latch of writes the value at the same position of values.
type process struct {
	code            int
	writes          []aig.Lit
	values, enabled circuit
}

// choice is a value of the scheduler. by is nil if it changes nothing.
type choice struct {
	code  int
	legal aig.Lit
	by    *process
}

// circuit is signals with the nodes below them, in order.
type circuit struct {
	roots []aig.Lit
	nodes []aig.Node
}

func (ps *processes) circuit(roots ...aig.Lit) circuit {
	return circuit{roots, ps.walker.Cone(roots...)}
}

// valuation gives latches their values in some graph.
type valuation map[aig.Node]aig.Lit

// at builds a circuit in the graph of a state.
func (ps *processes) at(g *aig.Graph, state valuation, c circuit) []aig.Lit {
	ps.image = append(ps.image, make([]aig.Lit, ps.sys.Graph.Len()-len(ps.image))...)
	image := func(l aig.Lit) aig.Lit { return ps.image[l.Node()].NotIf(l.Negated()) }
	for _, n := range c.nodes {
		if left, right := ps.sys.Graph.Fanins(n); ps.sys.Graph.IsGate(n) {
			ps.image[n] = g.And(image(left), image(right))
		} else {
			ps.image[n] = state[n]
		}
	}
	values := make([]aig.Lit, len(c.roots))
	for i, root := range c.roots {
		values[i] = image(root)
	}
	return values
}

func (ps *processes) all(g *aig.Graph, state valuation, c circuit) aig.Lit {
	return g.AndAll(ps.at(g, state, c)...)
}

// move changes state by a step of p, where moves holds.
func (ps *processes) move(g *aig.Graph, state valuation, p *process, moves aig.Lit) {
	for i, value := range ps.at(g, state, p.values) {
		latch := p.writes[i].Node()
		state[latch] = g.Ite(moves, value, state[latch])
	}
}

func (ps *processes) readsOnly(allowed func(aig.Node) bool, signals ...aig.Lit) bool {
	return !slices.ContainsFunc(ps.walker.Support(signals...), func(n aig.Node) bool { return !allowed(n) })
}

func (ps *processes) inState(n aig.Node) bool { return ps.isState[n] }

func newProcesses(ctx context.Context, s solvers, m *model.System, step *proof.Step) (*processes, error) {
	ps := &processes{solvers: s, sys: m.Clone(), isState: map[aig.Node]bool{}, plain: map[int]*unrolling{}}
	ps.walker = aig.NewWalker(ps.sys.Graph)
	if err := ps.readNames(step); err != nil {
		return nil, err
	}
	ps.sortConstraints()
	byStep := map[string]*process{}
	for _, code := range step.Processes {
		if code < 0 || code >= 1<<len(ps.scheduler) || ps.position(code) >= 0 {
			return nil, refusef("process %d is repeated, or is no value of the scheduler", code)
		}
		p, _, err := ps.stepOf(code)
		if err != nil {
			return nil, err
		}
		ps.turns, byStep[fmt.Sprint(p.writes, p.values.roots)] = append(ps.turns, p), p
	}
	for code := range 1 << len(ps.scheduler) {
		p, legal, err := ps.stepOf(code)
		if err != nil {
			return nil, err
		}
		listed := byStep[fmt.Sprint(p.writes, p.values.roots)]
		if listed == nil && len(p.writes) > 0 {
			if listed, err = ps.likeListed(ctx, p); err != nil {
				return nil, err
			}
		}
		if legal != aig.False {
			ps.choices = append(ps.choices, choice{code, legal, listed})
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return ps, nil
}

func (ps *processes) position(code int) int {
	return slices.IndexFunc(ps.turns, func(p *process) bool { return p.code == code })
}

func (ps *processes) readNames(step *proof.Step) error {
	state, err := step.Formulas.Bind(ps.sys)
	if err != nil {
		return refusef("%v", err)
	}
	index := ps.sys.Index()
	for i, latch := range state {
		if _, ok := index.Latch(latch.Node()); !ok {
			return blame(nil, i, "is no latch")
		}
		ps.isState[latch.Node()] = true
	}
	if len(step.Scheduler) > maxSchedulerBits {
		return refusef("the scheduler has more than %d bits", maxSchedulerBits)
	}
	for _, name := range step.Scheduler {
		bit := aig.False
		if i := slices.IndexFunc(ps.sys.Latches, func(l model.Latch) bool { return l.Name == name }); i >= 0 {
			bit = ps.sys.Latches[i].Lit
		} else if i := slices.IndexFunc(ps.sys.Inputs, func(in model.Input) bool { return in.Name == name }); i >= 0 {
			bit = ps.sys.Inputs[i].Lit
		}
		if bit == aig.False || ps.isState[bit.Node()] || slices.Contains(ps.scheduler, bit) {
			return refusef("the scheduler's bit %q is not in the model, is repeated, or is part of the state", name)
		}
		ps.scheduler = append(ps.scheduler, bit)
	}
	return nil
}

// sortConstraints leaves out those that read anything else, which only adds paths.
func (ps *processes) sortConstraints() {
	sys, index := ps.sys, ps.sys.Index()
	isLatch := func(n aig.Node) bool { _, ok := index.Latch(n); return ok }
	isKnown := func(n aig.Node) bool { return ps.isState[n] || slices.Contains(ps.scheduler, n.Lit()) }
	ps.initial = slices.Clone(sys.Initial)
	always := sys.Graph.Conjuncts(sys.Always...)
	for i, constraint := range slices.Concat(always, sys.Graph.Conjuncts(sys.Facts...)) {
		if ps.readsOnly(isLatch, constraint) {
			ps.initial = append(ps.initial, constraint)
		}
		if ps.readsOnly(ps.inState, constraint) {
			if ps.invariant = append(ps.invariant, constraint); i < len(always) {
				ps.always = append(ps.always, constraint)
			}
		} else if ps.readsOnly(isKnown, constraint) {
			ps.guards = append(ps.guards, constraint)
		}
	}
	for _, constraint := range sys.Graph.Conjuncts(sys.Step...) {
		if ps.readsOnly(isKnown, constraint) {
			ps.guards = append(ps.guards, constraint)
		}
	}
}

// fixing returns a copier within the model's graph that gives the scheduler a value.
func (ps *processes) fixing(code int) *aig.Copier {
	fixed := aig.NewCopier(ps.sys.Graph, ps.sys.Graph, aig.Node.Lit)
	for i, bit := range ps.scheduler {
		fixed.Set(bit, aig.Const(code>>i&1 == 1))
	}
	return fixed
}

// stepOf returns what a value of the scheduler does, which is nothing where it is not legal.
func (ps *processes) stepOf(code int) (p *process, legal aig.Lit, err error) {
	g, fixed := ps.sys.Graph, ps.fixing(code)
	after := aig.NewCopier(g, g, aig.Node.Lit)
	for _, latch := range ps.sys.Latches {
		if ps.isState[latch.Lit.Node()] {
			after.Set(latch.Lit, fixed.Copy(latch.Next))
		}
	}
	legal = g.AndAll(fixed.CopyAll(ps.guards)...)
	for _, constraint := range ps.always {
		if then := after.Copy(constraint); then != constraint {
			legal = g.And(legal, then)
		}
	}
	p = &process{code: code}
	var values, changes []aig.Lit
	for _, latch := range ps.sys.Latches {
		if value := g.Ite(legal, after.Copy(latch.Lit), latch.Lit); value != latch.Lit {
			p.writes, values, changes = append(p.writes, latch.Lit), append(values, value), append(changes, g.Xor(value, latch.Lit))
		}
	}
	if !ps.readsOnly(ps.inState, append(slices.Clip(values), legal)...) {
		return nil, legal, refusef("the step of process %d reads a bit that is neither state nor scheduler", code)
	}
	p.values, p.enabled = ps.circuit(values...), ps.circuit(g.OrAll(changes...))
	return p, legal, nil
}

// likeListed returns the listed process that does what p does, or nil if p does nothing.
func (ps *processes) likeListed(ctx context.Context, p *process) (*process, error) {
	l := ps.newLocal()
	for _, listed := range append([]*process{nil}, ps.turns...) {
		if same, err := l.impossible(ctx, l.differ(l.after(p), l.after(listed))); same || err != nil {
			return listed, err
		}
	}
	return nil, refusef("the scheduler's value %d picks a process that is not listed", p.code)
}

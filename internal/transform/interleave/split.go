package interleave

// This file splits the transition function by the values of the scheduler.

import (
	"context"
	"fmt"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
)

const (
	// maxSplitWork bounds the values of the scheduler times the gates of the cone.
	maxSplitWork = 1 << 28
	// Processes have logic of their own, so together they are about as large as the cone.
	// Far more than that means that the inputs are data.
	maxGrowth, spareGates = 4, 10_000
)

// splitter builds the steps of all processes in one graph, where equal ones are one literal.
type splitter struct {
	*System
	graph *aig.Graph
	// state has a leaf for each latch of the cone.
	state State
	index model.Index
	// guards read the scheduler or are part of Step; always reads only the cone.
	guards []aig.Lit
	always []Function
	cutter cutter
	known  map[string]*Process
}

// Split returns the processes of a cone of sys, or nil if it has no two.
func Split(ctx context.Context, sys *model.System, cone Cone) (*System, error) {
	s := newSplitter(sys, cone)
	next := slices.Clone(s.guards)
	for _, latch := range cone.Latches {
		next = append(next, sys.Latches[latch].Next)
	}
	size := len(aig.NewWalker(sys.Graph).Cone(next...))
	if size<<len(cone.Scheduler) > maxSplitWork {
		return nil, nil
	}
	for code := range 1 << len(cone.Scheduler) {
		if err := pace.Poll(ctx); err != nil {
			return nil, err
		}
		if s.addChoice(code); s.graph.Len() > maxGrowth*size+spareGates {
			return nil, nil
		}
	}
	if len(s.Processes) < 2 {
		return nil, nil
	}
	s.findWriters()
	return s.System, nil
}

func newSplitter(sys *model.System, cone Cone) *splitter {
	s := &splitter{
		System: &System{Cone: cone, Model: sys}, graph: aig.New(), state: make(State, len(sys.Latches)),
		index: sys.Index(), known: map[string]*Process{},
	}
	for _, latch := range cone.Latches {
		s.state[latch] = s.graph.NewLeaf()
	}
	s.cutter = newCutter(s.graph, func(n aig.Node) int { return cone.Latches[n-1] })
	s.sortConstraints()
	return s
}

func (s *splitter) sortConstraints() {
	sys, ofModel := s.Model, latchCutter(s.Model)
	isLatch := func(n aig.Node) bool { _, ok := s.index.Latch(n); return ok }
	isState := func(n aig.Node) bool { latch, ok := s.index.Latch(n); return ok && s.state[latch] != aig.False }
	isKnown := func(n aig.Node) bool { return isState(n) || slices.Contains(s.Scheduler, n.Lit()) }
	pick := func(signals []aig.Lit, allowed func(aig.Node) bool) (picked, rest []aig.Lit) {
		for _, signal := range signals {
			if slices.ContainsFunc(ofModel.walker.Support(signal), func(n aig.Node) bool { return !allowed(n) }) {
				rest = append(rest, signal)
			} else {
				picked = append(picked, signal)
			}
		}
		return picked, rest
	}
	always, facts := sys.Graph.Conjuncts(sys.Always...), sys.Graph.Conjuncts(sys.Facts...)
	ofState, _ := pick(slices.Concat(always, facts), isLatch)
	s.initial = ofModel.cut(slices.Concat(sys.Initial, ofState)...)
	always, otherAlways := pick(always, isState)
	facts, otherFacts := pick(facts, isState)
	s.guards, _ = pick(slices.Concat(sys.Graph.Conjuncts(sys.Step...), otherAlways, otherFacts), isKnown)
	s.invariant = ofModel.cut(slices.Concat(always, facts)...)
	for _, constraint := range always {
		s.always = append(s.always, ofModel.cut(constraint))
	}
}

func (s *splitter) addChoice(code int) {
	fixed := s.under(code, s.graph, s.state)
	legal := s.graph.AndAll(fixed.CopyAll(s.guards)...)
	if legal == aig.False {
		return
	}
	next := slices.Clone(s.state)
	for _, latch := range s.Latches {
		next[latch] = fixed.Copy(s.Model.Latches[latch].Next)
	}
	changes := func(latch int) bool { return next[latch] != s.state[latch] }
	for _, constraint := range s.always {
		if slices.ContainsFunc(constraint.reads, changes) {
			legal = s.graph.And(legal, constraint.All(s.graph, next))
		}
	}
	s.choices = append(s.choices, choice{code: code, legal: s.cutter.cut(legal), process: s.process(code, legal, next)})
}

// under returns a copier from the model with the scheduler fixed. Whatever else is not part
// of the cone becomes a new leaf.
func (s *System) under(code int, graph *aig.Graph, state State) *aig.Copier {
	fixed := aig.NewCopier(s.Model.Graph, graph, func(aig.Node) aig.Lit { return graph.NewLeaf() })
	for _, latch := range s.Latches {
		fixed.Set(s.Model.Latches[latch].Lit, state[latch])
	}
	for i, bit := range s.Scheduler {
		fixed.Set(bit, aig.Const(code>>i&1 == 1))
	}
	return fixed
}

// process returns the process that takes the given step, or nil if it changes nothing.
func (s *splitter) process(code int, legal aig.Lit, next State) *Process {
	p := &Process{Code: code}
	var values, changes []aig.Lit
	for _, latch := range s.Latches {
		now, value := s.state[latch], next[latch]
		if legal != aig.True {
			value = s.graph.Ite(legal, value, now)
		}
		if value != now {
			p.writes, values, changes = append(p.writes, latch), append(values, value), append(changes, s.graph.Xor(now, value))
		}
	}
	if len(p.writes) == 0 {
		return nil
	}
	key := fmt.Sprint(p.writes, values)
	if s.known[key] == nil {
		p.next, p.Enabled = s.cutter.cut(values...), s.cutter.cut(s.graph.OrAll(changes...))
		s.known[key], s.Processes = p, append(s.Processes, p)
	}
	return s.known[key]
}

func (s *System) findWriters() {
	s.writers = map[int][]int{}
	for i, p := range s.Processes {
		for _, latch := range p.writes {
			s.writers[latch] = append(s.writers[latch], i)
		}
	}
}

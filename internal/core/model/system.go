// Package model is the transition system in the middle: front ends build it and
// engines read it.
package model

import (
	"slices"

	"unroll/internal/core/aig"
)

// Reset is a latch's value in the initial states.
type Reset uint8

// A latch starts false, true, or at any value that System.Initial allows.
const (
	ResetFalse Reset = iota
	ResetTrue
	ResetFree
)

// Latch is one bit of state.
type Latch struct {
	// Name is unique among a system's latches and inputs. Proofs refer to it.
	Name  string
	Lit   aig.Lit // a positive leaf
	Next  aig.Lit // a function of latches and inputs
	Reset Reset
}

// Input is one bit that is chosen anew at each step.
type Input struct {
	Name string
	Lit  aig.Lit // a positive leaf
}

// Process is one choice of an interleaving scheduler.
type Process struct {
	Name string
	// Select gives every scheduler input the value that picks this process. Values
	// of those inputs that no Select lists behave like one that is listed.
	Select []aig.Lit
}

// System is a finite transition system as a circuit.
//
// A frame is a state with values for the inputs. A path is a sequence of frames
// whose first state meets the resets and Initial, in which every frame meets
// Always, and every frame that has a successor meets Step. An infinite path is
// fair if each Fairness condition holds in infinitely many frames.
type System struct {
	Graph   *aig.Graph
	Latches []Latch
	Inputs  []Input
	// Initial reads only latches.
	Initial []aig.Lit
	// Always is SMV's INVAR, which reads only latches, or AIGER's constraints.
	Always []aig.Lit
	// Step is SMV's TRANS, with next(x) replaced by the next-state function of x.
	Step     []aig.Lit
	Fairness []aig.Lit
	// Facts read only latches and exclude no path: they hold initially, and they are
	// inductive together. Engines may assume or ignore them. An example is that a
	// variable of three values never holds the fourth bit pattern.
	Facts     []aig.Lit
	Processes []Process
	// These count what a part of a model lacks, so that a monitor's bits get the names that
	// they have in the whole.
	LatchesLeftOut, InputsLeftOut int
}

// Clone returns a system that can be extended without touching s, and in which
// every literal of s keeps its meaning.
func (s *System) Clone() *System {
	return &System{
		Graph:     s.Graph.Clone(),
		Latches:   slices.Clone(s.Latches),
		Inputs:    slices.Clone(s.Inputs),
		Initial:   slices.Clone(s.Initial),
		Always:    slices.Clone(s.Always),
		Step:      slices.Clone(s.Step),
		Fairness:  slices.Clone(s.Fairness),
		Facts:     slices.Clone(s.Facts),
		Processes: slices.Clone(s.Processes),

		LatchesLeftOut: s.LatchesLeftOut, InputsLeftOut: s.InputsLeftOut,
	}
}

// AddInput appends an input.
func (s *System) AddInput(name string) aig.Lit {
	lit := s.Graph.NewLeaf()
	s.Inputs = append(s.Inputs, Input{Name: name, Lit: lit})
	return lit
}

// AddLatch appends a latch that keeps its value until the caller sets
// s.Latches[index].Next.
func (s *System) AddLatch(name string, reset Reset) (lit aig.Lit, index int) {
	lit = s.Graph.NewLeaf()
	s.Latches = append(s.Latches, Latch{Name: name, Lit: lit, Next: lit, Reset: reset})
	return lit, len(s.Latches) - 1
}

// InitialConditions returns the resets, as literals of latches, and Initial.
func (s *System) InitialConditions() []aig.Lit {
	var conditions []aig.Lit
	for _, latch := range s.Latches {
		if latch.Reset != ResetFree {
			conditions = append(conditions, latch.Lit.NotIf(latch.Reset == ResetFalse))
		}
	}
	return append(conditions, s.Initial...)
}

// NextState returns a copier within s.Graph that turns a function of the state
// into the same function of the following state. It extends the graph.
func (s *System) NextState() *aig.Copier {
	copier := aig.NewCopier(s.Graph, s.Graph, aig.Node.Lit)
	for _, latch := range s.Latches {
		copier.Set(latch.Lit, latch.Next)
	}
	return copier
}

// Index says which latch or input a leaf is.
type Index []int32

// Index maps the system's present leaves.
func (s *System) Index() Index {
	index := make(Index, s.Graph.Len())
	for i, latch := range s.Latches {
		index[latch.Lit.Node()] = int32(i + 1)
	}
	for i, input := range s.Inputs {
		index[input.Lit.Node()] = -int32(i + 1)
	}
	return index
}

// Latch returns n's position in System.Latches.
func (x Index) Latch(n aig.Node) (int, bool) {
	if int(n) >= len(x) || x[n] <= 0 {
		return 0, false
	}
	return int(x[n]) - 1, true
}

// Input returns n's position in System.Inputs.
func (x Index) Input(n aig.Node) (int, bool) {
	if int(n) >= len(x) || x[n] >= 0 {
		return 0, false
	}
	return int(-x[n]) - 1, true
}

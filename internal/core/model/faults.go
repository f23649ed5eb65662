package model

import (
	"context"

	"unroll/internal/core/aig"
	"unroll/internal/core/temporal"
	"unroll/internal/core/trace"
)

// Faults are the frames after which a system is no longer its source's model. If none is
// reachable, the two have the same paths.
type Faults struct {
	List []Fault
	// None holds in the frames that have none of them.
	None aig.Lit
	// AtStart is set if an integer may be beyond its width in an initial state, which the system then lacks.
	AtStart bool
	// MayBlock is set if, past a fault, the source might have no fair path where the system has one.
	MayBlock bool
	// IntegerBits is the width of the source's unbounded integers, or 0 if it has none.
	IntegerBits int
	// Wider loads the source with wider integers. It is nil if there are none to be had.
	Wider func(context.Context) (*Model, error)
}

// Fault is one way to leave the model. Signal may read inputs, and asks nothing of Step.
type Fault struct {
	Signal aig.Lit
	// Message says what is wrong with the source. It is empty where an integer outgrows its width.
	Message string
}

// NoFault returns the property that no fault is reachable. It is none of m.Properties, and
// has no Formula if no search of the system could show it.
func (m *Model) NoFault() *Property {
	p := &Property{Index: len(m.Properties), Kind: Bad, Text: "no fault"}
	if !m.Faults.AtStart {
		p.Formula, p.Atoms = temporal.NewAtom(0), []aig.Lit{m.Faults.None}
	}
	return p
}

// FaultError is a mistake in the source that a run can reach.
type FaultError struct {
	Message string
	// Trace ends in the state that has the fault, or whose next step does. It is nil for an initial state.
	Trace *trace.Trace
}

func (e *FaultError) Error() string { return e.Message }

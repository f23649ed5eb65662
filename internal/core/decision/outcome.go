// Package decision is what an engine says of one question: a verdict with its evidence, or
// why there is none.
package decision

import (
	"context"
	"errors"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
)

// Verdict says whether a property holds.
type Verdict uint8

// The verdicts. For a goal, True means that it has no path.
const (
	Unknown Verdict = iota
	True
	False
)

// String returns the verdict as the output spells it.
func (v Verdict) String() string { return [...]string{"unknown", "true", "false"}[v] }

// Outcome is an engine's answer for one goal or property.
type Outcome struct {
	Verdict Verdict
	// Method says in a few words how the verdict was reached: "3-induction with simple paths".
	Method string
	// Depth is the k at which a proof closed, or the number of steps in Path.
	Depth int
	// Path is the counterexample of a False verdict.
	Path *model.Path
	// Unshortened marks a Path that may be far longer than it needs to be.
	Unshortened bool
	// Proof supports a True verdict. It is nil if the engine has none to give.
	Proof *proof.Proof
	// Basis is the goal that an answer to EachSubject is about.
	Basis proof.Basis
	// Value is the answer to a COMPUTE: a number, "infinity" or "undefined".
	Value string
	// Reason says why the engine gave up. It is zero if the goal is not its kind.
	Reason Reason
}

// Lemmas is the fate of a lemma file.
type Lemmas struct {
	// Proved holds the lemmas that are invariants of the system with ghosts.
	Proved  []aig.Lit
	Dropped []DroppedLemma
}

// DroppedLemma is a lemma that could not be proved and was not used.
type DroppedLemma struct {
	Name string
	// Path, in the system with ghosts, reaches a state that breaks the lemma. It is nil
	// for a lemma that is only known not to be inductive.
	Path *model.Path
	// Round is 0 for a lemma that failed with all others assumed. Later rounds failed
	// only once earlier ones had been dropped.
	Round int
}

// ErrSelfCheck is wrapped by errors that reveal a fault in this program, such as
// an invariant that does not check or a trace that does not replay.
var ErrSelfCheck = errors.New("self-check failed")

type coveredKey struct{}

// WithCoverage returns a context whose calls to Covered go to record.
func WithCoverage(ctx context.Context, record func(depth int)) context.Context {
	return context.WithValue(ctx, coveredKey{}, record)
}

// Covered announces that the goal of ctx has no counterexample of up to depth steps.
func Covered(ctx context.Context, depth int) {
	if record, ok := ctx.Value(coveredKey{}).(func(int)); ok {
		record(depth)
	}
}

package engine

import (
	"context"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/solving"
)

// Engine is one method of deciding properties.
type Engine interface {
	// Name is the engine as results name it.
	Name() string
	// Run works on the job until it has nothing left to try.
	Run(ctx context.Context, job Job) error
}

// Job is an engine's view of one run.
type Job interface {
	Model() *model.Model
	Options() solving.Options
	// EachGoal calls check, concurrently, for the goals that the properties reduce to.
	// A call's context is cancelled once its answer is no longer needed. A goal's
	// system extends the model's and is not simplified.
	EachGoal(ctx context.Context, check func(context.Context, model.Goal) (decision.Outcome, error)) error
	// EachProperty is EachGoal for an engine that reads properties itself.
	EachProperty(ctx context.Context, check func(context.Context, *model.Property) (decision.Outcome, error)) error
	// EachSubject is EachGoal for an engine that picks among a property's goals itself.
	// check gets the property whose goals are meant, and sets the outcome's Basis.
	EachSubject(ctx context.Context, check func(context.Context, *model.Property) (decision.Outcome, error)) error
	// StepBack says that the engine is now no more likely to succeed than the others.
	StepBack()
	// Proved returns steps that establish the invariants of the model proved so far.
	Proved() []proof.Step
	// LemmaFailed says that the lemma file is not the whole proof, so other engines are needed.
	LemmaFailed()
	// ReportLemmas records the fate of the lemma file.
	ReportLemmas(decision.Lemmas)
}

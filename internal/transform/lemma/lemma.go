// Package lemma finds out which lemmas of a lemma file are invariants.
//
// Lemmas are proved by mutual induction: assume all, show each after one step, drop
// those that fail and start again. Each is one small query on an incremental solver,
// and then a unit clause for the queries that follow, so a file that goes from simple
// lemmas to hard ones is checked in time about linear in its length.
package lemma

import (
	"context"
	"slices"
	"time"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/core/proof"
	"unroll/internal/solving"
)

// Result is what is known once the lemmas have been checked.
type Result struct {
	decision.Lemmas
	// Invariants holds the proved lemmas and whatever was proved along with them.
	Invariants []aig.Lit
	// Steps prove the Invariants.
	Steps []proof.Step
}

const (
	// deepestRetry is the greatest k at which lemmas that are not inductive get another try.
	deepestRetry = 3
	retryEffort  = 2 * time.Second
)

// Prove checks the model's lemmas. A lemma that is inductive only together with some of
// allies, which are the model's own invariant properties, is proved too. onFailure is
// called, from any goroutine, whenever a lemma fails.
func Prove(ctx context.Context, m *model.Model, allies []aig.Lit, options solving.Options, onFailure func()) (*Result, error) {
	p := &prover{system: m.Lemmas.System, named: m.Lemmas.Named, options: options, onFailure: onFailure, result: &Result{Steps: []proof.Step{{Rule: proof.Ghosts}}}}
	lemmas := make([]*candidate, len(m.Lemmas.Claims))
	for i, claim := range m.Lemmas.Claims {
		lemmas[i] = &candidate{holds: claim.Holds}
	}
	if err := p.induct(ctx, slices.Concat(candidates(constantLatches(p.system)), lemmas), 1); err != nil {
		return nil, err
	}
	rounds := make([]int, len(lemmas))
	for i, lemma := range lemmas {
		rounds[i] = lemma.round
	}
	// What is known by now is worth reporting even if the run is ending.
	if err := p.secondChance(ctx, lemmas, candidates(allies)); err != nil && !pace.Stopped(err) {
		return nil, err
	}
	for i, lemma := range lemmas {
		if lemma.proved {
			p.result.Proved = append(p.result.Proved, lemma.holds)
		} else {
			p.result.Dropped = append(p.result.Dropped, decision.DroppedLemma{Name: m.Lemmas.Claims[i].Name, Path: lemma.refutation, Round: rounds[i]})
		}
	}
	return p.result, nil
}

// Claimed returns signals that are all among the Invariants if no lemma is dropped.
func Claimed(m *model.Model) []aig.Lit {
	claimed := constantLatches(m.Lemmas.System)
	for _, claim := range m.Lemmas.Claims {
		claimed = append(claimed, claim.Holds)
	}
	return claimed
}

// candidate is a would-be invariant.
type candidate struct {
	holds      aig.Lit
	proved     bool
	refutation *model.Path
	// round counts the times that induction had started again when the candidate failed.
	round int
}

func (c *candidate) decided() bool { return c.proved || c.refutation != nil }

func candidates(signals []aig.Lit) []*candidate {
	made := make([]*candidate, len(signals))
	for i, signal := range signals {
		made[i] = &candidate{holds: signal}
	}
	return made
}

func undecided(all []*candidate) []*candidate {
	return slices.DeleteFunc(slices.Clone(all), (*candidate).decided)
}

// hasRootCause reports whether any of open failed while all others were still assumed.
// The rest only fell with them, and are not worth more time.
func hasRootCause(open []*candidate) bool {
	return slices.ContainsFunc(open, func(c *candidate) bool { return c.round == 0 })
}

// constantLatches returns the literals of latches that keep their reset value.
func constantLatches(sys *model.System) (constant []aig.Lit) {
	for _, latch := range sys.Latches {
		if latch.Next == latch.Lit && latch.Reset != model.ResetFree {
			constant = append(constant, latch.Lit.NotIf(latch.Reset == model.ResetFalse))
		}
	}
	return constant
}

// secondChance looks for traces that show the lemmas that failed to be false, and tries the
// others with the allies and with deeper induction.
func (p *prover) secondChance(ctx context.Context, lemmas, allies []*candidate) error {
	err := pace.Within(ctx, refuteEffort, func(ctx context.Context) error { return p.refute(ctx, undecided(lemmas)) })
	if err != nil || !hasRootCause(undecided(lemmas)) {
		return err
	}
	return pace.Within(ctx, retryEffort, func(ctx context.Context) error {
		for k := 1; k <= deepestRetry && len(undecided(lemmas)) > 0; k++ {
			if k == 1 && len(allies) == 0 {
				continue
			}
			if err := p.induct(ctx, undecided(slices.Concat(lemmas, allies)), k); err != nil {
				return err
			}
		}
		return nil
	})
}

package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"unroll/internal/aig"
	"unroll/internal/certificate/rules"
	"unroll/internal/counterexample"
	"unroll/internal/engine"
	"unroll/internal/goal"
	"unroll/internal/model"
	"unroll/internal/proof"
	"unroll/internal/result"
	"unroll/sat"
)

// Status is what verification makes of a verdict.
type Status string

// A verdict is borne out by its evidence, is not, or has none.
const (
	Verified  Status = "verified"
	Invalid   Status = "invalid"
	Unchecked Status = "unchecked"
)

// Finding is the status of the verdict on one property.
type Finding struct {
	Property *model.Property
	// Verdict is what the certificate claims: true, false or unknown.
	Verdict string
	Status  Status
	// Detail says what was checked, what is wrong, or why nothing could be checked.
	Detail string
}

// Verifier judges a certificate by what its evidence shows of a model.
type Verifier struct {
	doc      *document
	model    *model.Model
	external func() sat.Solver
	entries  map[int]*entry
	// steps has nil where a step cannot be decoded, and stepErrors says why.
	steps      []*proof.Step
	stepErrors []error
	checker    *rules.Checker
}

// NewVerifier takes a model that was loaded with the certificate's Lemmas. If external
// is nil, the built-in solver answers and its clausal proofs are checked.
func NewVerifier(c *Certificate, m *model.Model, external func() sat.Solver) *Verifier {
	v := &Verifier{doc: &c.doc, model: m, external: external, entries: map[int]*entry{}}
	for i, e := range c.doc.Properties {
		v.entries[e.Index] = &c.doc.Properties[i]
	}
	for _, stored := range c.doc.Steps {
		s, err := stored.decode(m.Lemmas)
		v.steps, v.stepErrors = append(v.steps, s), append(v.stepErrors, err)
	}
	return v
}

// Strays returns an invalid finding for each verdict on a property that the model lacks.
func (v *Verifier) Strays() []Finding {
	var findings []Finding
	for _, e := range v.doc.Properties {
		if e.Index >= len(v.model.Properties) {
			stray := &model.Property{Index: e.Index, Name: e.Name, Kind: e.Kind, Text: e.Text}
			findings = append(findings, Finding{stray, e.Verdict, Invalid, "the model has no such property"})
		}
	}
	return findings
}

// Verify judges the verdict on a property of the model. An error says nothing about it.
func (v *Verifier) Verify(ctx context.Context, p *model.Property) (f Finding, err error) {
	e, stored := v.entries[p.Index]
	if !stored {
		return Finding{p, engine.Unknown.String(), Unchecked, "the certificate does not mention it"}, nil
	}
	f = Finding{Property: p, Verdict: e.Verdict, Status: Unchecked}
	switch {
	case e.Proof != nil:
		f.Status, f.Detail, err = v.checkProof(ctx, p, e.Proof)
	case e.Counterexample != nil:
		f.Status, f.Detail = v.replay(p, e.Counterexample)
	case e.Verdict == engine.Unknown.String():
		f.Detail = "the run reached no verdict"
	default:
		f.Detail = fmt.Sprintf("this verdict of engine %q has no certificate", e.Engine)
	}
	if f.Status == Invalid && (e.Kind != p.Kind || e.Text != p.Text) {
		f.Detail += fmt.Sprintf(" (the certificate was made for %.60q)", e.Text)
	}
	return f, err
}

// hasGoal reports whether a proof or a single path can settle p.
func hasGoal(p *model.Property) bool {
	_, linear := goal.Reading(p)
	return linear || goal.IsInvariant(p)
}

func (v *Verifier) checkProof(ctx context.Context, p *model.Property, stored *storedProof) (Status, string, error) {
	steps := make([]*proof.Step, len(stored.Steps))
	for i, position := range stored.Steps {
		if steps[i] = v.steps[position]; steps[i] == nil {
			return Invalid, v.stepErrors[position].Error(), nil
		}
	}
	goalOf := goal.Safety
	if stored.Basis == result.Liveness {
		goalOf = goal.Liveness
	}
	var err error
	if v.checker == nil {
		v.checker, err = rules.NewChecker(ctx, v.model, v.commonSteps(), v.external)
	}
	if err == nil {
		err = v.checker.Check(ctx, func(m *model.Model) (model.Goal, bool) { return goalOf(m, p) }, steps)
	}
	var refusal *rules.Refusal
	switch {
	case errors.As(err, &refusal):
		return Invalid, v.explain(refusal), nil
	case err != nil:
		return Unchecked, "", err
	}
	return Verified, fmt.Sprintf("%s proof of %s", stored.Basis, plural(len(steps), "step")), nil
}

// commonSteps returns the steps that more than one proof takes.
func (v *Verifier) commonSteps() []*proof.Step {
	uses := make([]int, len(v.steps))
	for _, e := range v.doc.Properties {
		if e.Proof != nil {
			for _, position := range e.Proof.Steps {
				uses[position]++
			}
		}
	}
	var common []*proof.Step
	for position, s := range v.steps {
		if uses[position] > 1 && s != nil {
			common = append(common, s)
		}
	}
	return common
}

func (v *Verifier) explain(r *rules.Refusal) string {
	if r.Step == nil {
		return r.Cause
	}
	position := slices.Index(v.steps, r.Step)
	where := fmt.Sprintf("step %d (%s):", position, r.Step.Rule)
	if r.Formula < 0 {
		return fmt.Sprint(where, " ", r.Cause)
	}
	if lemma := v.doc.Steps[position].Formulas[r.Formula].lemma; lemma != "" {
		return fmt.Sprintf("%s lemma %s %s", where, lemma, r.Cause)
	}
	return fmt.Sprintf("%s formula %d %s", where, r.Formula, r.Cause)
}

func (v *Verifier) replay(p *model.Property, stored *storedPath) (Status, string) {
	path, err := stored.decode(v.model.System)
	if err == nil {
		// Only the bits of a real path are sure to stand for values.
		err = model.Goal{System: withoutFairness(v.model.System), Liveness: stored.Loop != nil, Bad: aig.True}.Confirm(path)
	}
	if err == nil && p.Formula != nil {
		_, err = counterexample.Judge(v.model, p, v.model.Trace(path))
	}
	switch {
	case err != nil:
		return Invalid, fmt.Sprint("the counterexample does not replay: ", err)
	case !hasGoal(p):
		return Unchecked, "the trace replays, but no single path refutes this property"
	case stored.Loop != nil:
		return Verified, "lasso of " + plural(len(path.Inputs), "step")
	case !goal.FinitePathRefutes(v.model, p):
		return Unchecked, "the trace replays, but nothing shows that a fair path goes on from it"
	}
	return Verified, "counterexample of " + plural(len(path.Inputs)-1, "step")
}

func withoutFairness(sys *model.System) *model.System {
	unfair := *sys
	unfair.Fairness = nil
	return &unfair
}

func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}

package story

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
	"unroll/internal/core/trace"
	"unroll/internal/transform/goal"
)

// negatedName finds the double negative in "!ready is FALSE".
var negatedName = regexp.MustCompile(`^!\s*([\w.$#\[\]]+)$`)

func (n *Narrator) failure(p *result.Property, s *Story) *Note {
	f := p.Counterexample.Failure
	// A justice property fails by the loop as a whole.
	if f == nil || p.Kind == model.Justice {
		return nil
	}
	fact := fmt.Sprintf("%s is %s", f.Expression, trace.Bool(f.Value).Text)
	if name := negatedName.FindStringSubmatch(f.Expression); name != nil {
		fact = fmt.Sprintf("%s is %s", name[1], trace.Bool(!f.Value).Text)
	}
	last := s.Steps() - 1
	switch {
	case f.Forever:
		return &Note{f.Step, "from here on, for ever, " + fact}
	case f.Step < last && p.OnSteps:
		return &Note{f.Step + 1, "fails on this step: " + fact}
	case f.Step < last && n.readsMove(p.Atoms...):
		return &Note{f.Step, "fails here, with the inputs of the next step: " + fact}
	default:
		return &Note{f.Step, "fails here: " + fact}
	}
}

// readsMove reports whether a condition speaks of the move out of a state.
func (n *Narrator) readsMove(conditions ...aig.Lit) bool {
	if n.model.Format != model.SMV {
		return false
	}
	index := n.model.Index()
	return slices.ContainsFunc(aig.NewWalker(n.model.Graph).Support(conditions...), func(leaf aig.Node) bool {
		_, isInput := index.Input(leaf)
		return isInput
	})
}

func (n *Narrator) fairness(p *result.Property) []Note {
	c := p.Counterexample
	if !c.Trace.IsLasso() || c.Replay == nil || goal.IsInvariant(p.Property) {
		return nil
	}
	firstStep := func(holds []bool, condition aig.Lit) int {
		offset := slices.Index(holds[c.Trace.Loop:], true)
		switch {
		case offset < 0:
			return NoStep
		case n.readsMove(condition):
			return c.Trace.Loop + offset + 1
		default:
			return c.Trace.Loop + offset
		}
	}
	var notes []Note
	for i, holds := range c.Replay.Fairness {
		notes = append(notes, Note{firstStep(holds, n.model.Fairness[i]), n.model.Conditions[i]})
	}
	for i, compassion := range goal.Compassion(n.model, p.Property) {
		notes = append(notes, Note{firstStep(c.Replay.Responses[i], compassion.Response), compassion.Text})
	}
	if p.Kind == model.Justice {
		for atom, holds := range c.Replay.Atoms {
			step := firstStep(holds, p.Atoms[atom])
			notes = append(notes, Note{step, n.model.Source.Blame(c.Trace, p.Property, atom, max(step, 0))})
		}
	}
	slices.SortStableFunc(notes, func(a, b Note) int { return cmp.Compare(a.Step, b.Step) })
	return notes
}

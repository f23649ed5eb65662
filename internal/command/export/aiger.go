// Package export writes a model for other tools: as an AIGER circuit with the same
// verdicts, or as one SAT query.
package export

import (
	"cmp"
	"fmt"
	"strings"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/front/aiger"
	"unroll/internal/transform/goal"
)

// Partition returns the properties that can be exported, and a reason for each of the others.
func Partition(properties []*model.Property) (kept []*model.Property, left []error) {
	for _, p := range properties {
		if err := exportable(p); err != nil {
			left = append(left, err)
		} else {
			kept = append(kept, p)
		}
	}
	return kept, left
}

// exportable fails for a property that is not the absence of some path.
func exportable(p *model.Property) error {
	reason := "it speaks of branching, and no single path can refute it"
	switch _, linear := goal.Reading(p); {
	case linear && goal.TooWide(p):
		reason = goal.TooWideReason.String()
	case linear || goal.IsInvariant(p):
		return nil
	case p.Unsupported != "":
		reason = p.Unsupported
	case p.Kind == model.Compute:
		reason = "it asks for a number"
	}
	return fmt.Errorf("%s cannot be exported: %s", describe(p), reason)
}

func describe(p *model.Property) string {
	return fmt.Sprintf("property %d (%s)", p.Index, strings.Join(strings.Fields(cmp.Or(p.Name, p.Text)), " "))
}

// exactGoal returns a goal that has a path exactly if p is false: one of safety if it can.
func exactGoal(m *model.Model, p *model.Property) (model.Goal, error) {
	if goal.FinitePathRefutes(m, p) {
		if g, ok := goal.Safety(m, p); ok {
			return g, nil
		}
	}
	g, _ := goal.Liveness(m, p)
	return g, exportable(p)
}

// AIGER returns a circuit with a bad state or a justice property for each of properties.
// It has no constraints and no uninitialised latches, which some tools ignore.
func AIGER(m *model.Model, properties []*model.Property) (*aiger.File, error) {
	flat := newFlattener(m.System)
	goals := make([]flatGoal, len(properties))
	for i, p := range properties {
		g, err := exactGoal(m, p)
		if err != nil {
			return nil, err
		}
		goals[i] = flat.add(g, fmt.Sprint("property", p.Index))
	}
	c := aiger.NewCircuit(flat.out)
	c.Comment = "written by unroll export\n"
	for i, p := range properties {
		symbol := cmp.Or(p.Name, fmt.Sprint("property", p.Index))
		if g := goals[i]; g.justice == nil {
			c.Comment += fmt.Sprintf("b%d is %s\n", len(c.Bad), describe(p))
			c.Bad = append(c.Bad, aiger.Signal{Literal: c.Literal(g.bad), Symbol: symbol})
		} else {
			c.Comment += fmt.Sprintf("j%d is %s\n", len(c.Justice), describe(p))
			c.Justice = append(c.Justice, aiger.Justice{Conditions: literals(c, g.justice), Symbol: symbol})
		}
	}
	return &c.File, nil
}

func literals(c *aiger.Circuit, signals []aig.Lit) []aiger.Literal {
	numbered := make([]aiger.Literal, len(signals))
	for i, signal := range signals {
		numbered[i] = c.Literal(signal)
	}
	return numbered
}

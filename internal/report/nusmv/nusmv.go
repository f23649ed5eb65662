// Package nusmv prints verdicts and traces in the layout of NuSMV 2.7, for scripts
// that were written to read its output.
package nusmv

import (
	"cmp"
	"fmt"
	"slices"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
	"unroll/internal/report/console"
	"unroll/internal/report/story"
)

// kindOrder is the order in which NuSMV checks properties, with AIGER's kinds beside their like.
var kindOrder = []model.Kind{model.CTL, model.Compute, model.LTL, model.Justice, model.PSL, model.Invar, model.Bad}

// Order returns properties in the order of their verdict lines.
func Order(properties []*model.Property) []*model.Property {
	return slices.SortedStableFunc(slices.Values(properties), func(a, b *model.Property) int {
		return cmp.Compare(slices.Index(kindOrder, a.Kind), slices.Index(kindOrder, b.Kind))
	})
}

// Printer numbers the traces of one model.
type Printer struct {
	// Processes are the model's.
	Processes []model.Process
	traces    int
}

// Verdict returns a property's verdict line, and its counterexample unless that is nil.
func (p *Printer) Verdict(property *result.Property, counterexample *story.Story) string {
	noun := nounFor(property.Kind)
	// NuSMV keeps the space before IN where there is no instance.
	subject := story.Formula(property.Property)
	if property.Instance == "" {
		subject += " "
	}
	text := fmt.Sprintf("-- %s %s is %s\n", noun, console.Clean(subject), story.Answer(property))
	if property.Verdict == decision.Unknown && property.Depth >= 0 && property.Unsupported == "" {
		text = fmt.Sprintf("-- no counterexample found with bound %d\n", property.Depth) + text
	}
	if counterexample == nil {
		return text
	}
	return text + Demonstrated + p.trace(counterexample, Description(property.Logic(), false), "Counterexample")
}

// Simulation returns a random run.
func (p *Printer) Simulation(s *story.Story) string {
	return p.trace(s, "Simulation Trace", "Simulation")
}

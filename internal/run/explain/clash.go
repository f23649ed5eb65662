package explain

import (
	"slices"
	"strings"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
	"unroll/internal/engine/oneschedule"
)

// Clash puts a clash in the source's names.
func Clash(m *model.Model, c *oneschedule.Clash) *result.Clash {
	return &result.Clash{First: mover(m, c.First), Second: mover(m, c.Second), Trace: m.Trace(c.Path)}
}

// mover names the process that a value of the scheduler picks, or else gives that value.
func mover(m *model.Model, selected []aig.Lit) string {
	values := m.Graph.NewValues()
	for _, bit := range selected {
		values.SetBool(bit, true)
	}
	m.Graph.Simulate(values)
	isSelected := func(n aig.Node) bool {
		return slices.ContainsFunc(selected, func(bit aig.Lit) bool { return bit.Node() == n })
	}
	var words []string
	if m.Running != nil {
		words = append(words, m.Moved(values))
	}
	walker := aig.NewWalker(m.Graph)
	for _, v := range slices.Concat(m.InputVariables, m.StateVariables) {
		if leaves := walker.Support(v.Bits...); len(leaves) > 0 && !slices.ContainsFunc(leaves, func(n aig.Node) bool { return !isSelected(n) }) {
			words = append(words, v.Name+" = "+v.In(values).Text)
		}
	}
	if len(words) == 0 {
		return "one choice of next values"
	}
	return strings.Join(words, ", ")
}

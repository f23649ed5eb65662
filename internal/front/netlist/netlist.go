// Package netlist has what the two formats of circuits, AIGER and BTOR2, have in common.
package netlist

import (
	"strings"
	"unicode"

	"unroll/internal/core/temporal"
)

// Printable makes a symbol one line of valid UTF-8 that cannot steer a terminal.
func Printable(symbol string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, strings.TrimSpace(symbol))
}

// BitName keeps the names of a file's bits apart from those of the bits that monitors and
// proofs add, which begin with @ or <.
func BitName(name string) string {
	if strings.ContainsAny(name[:1], `@<\`) {
		return `\` + name
	}
	return name
}

// Justice returns the formula of a justice property: not all its atoms hold infinitely often.
func Justice(atoms int) *temporal.Formula {
	often := make([]*temporal.Formula, atoms)
	for i := range often {
		often[i] = temporal.New(temporal.Globally, temporal.New(temporal.Finally, temporal.NewAtom(i)))
	}
	if atoms == 1 {
		return temporal.New(temporal.Not, often[0])
	}
	return temporal.New(temporal.Not, temporal.New(temporal.And, often...))
}

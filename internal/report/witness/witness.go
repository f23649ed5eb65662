// Package witness writes counterexamples in the formats of the hardware competitions.
package witness

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
)

// Possible fails for a model that has no witnesses in the AIGER format.
func Possible(m *model.Model) error {
	if m.Format != model.AIGER {
		return errors.New("a witness speaks of an AIGER file's latches and inputs; convert this model with unroll export --to aiger first")
	}
	return nil
}

// Write writes the standard witness of each property of the run: status 0 if it
// holds, 2 if that is unknown, or 1 with the initial state and the inputs that break it.
func Write(w io.Writer, run *result.Run) error {
	m := run.Model
	if err := Possible(m); err != nil {
		return err
	}
	out := &bytes.Buffer{}
	// Yosys reads the first block alone.
	hasNoPath := func(p *result.Property) bool { return p.Counterexample == nil || p.Counterexample.Path.Open }
	hasPath := func(p *result.Property) bool { return !hasNoPath(p) }
	refuted, others := slices.DeleteFunc(slices.Clone(run.Properties), hasNoPath), slices.DeleteFunc(slices.Clone(run.Properties), hasPath)
	for _, p := range slices.Concat(refuted, others) {
		switch name := entryName(m, p.Property); {
		case p.Verdict == decision.True:
			fmt.Fprintf(out, "0\n%s\n", name)
		case hasNoPath(p):
			fmt.Fprintf(out, "2\n%s\n", name)
		default:
			path := p.Counterexample.Path
			fmt.Fprintf(out, "1\n%s\n%s\n", name, model.Digits(path.Start[:len(m.Latches)]))
			for _, inputs := range path.Inputs {
				fmt.Fprintln(out, model.Digits(inputs[:len(m.Inputs)]))
			}
		}
		fmt.Fprintln(out, ".")
	}
	_, err := out.WriteTo(w)
	return err
}

// entryName counts an output that serves as a bad state among the bad states.
func entryName(m *model.Model, p *model.Property) string {
	if p.Kind == model.Bad {
		return fmt.Sprint("b", p.Index)
	}
	firstJustice := 0
	for m.Properties[firstJustice].Kind == model.Bad {
		firstJustice++
	}
	return fmt.Sprint("j", p.Index-firstJustice)
}

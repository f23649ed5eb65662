package aiger

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"unroll/internal/engine"
	"unroll/internal/model"
	"unroll/internal/result"
)

// CanWitness fails for a model that has no witnesses in the AIGER format.
func CanWitness(m *model.Model) error {
	if m.Format != model.AIGER {
		return errors.New("a witness speaks of an AIGER file's latches and inputs; convert this model with unroll export --to aiger first")
	}
	return nil
}

// WriteWitness writes the standard witness of each property of the run: status 0 if it
// holds, 2 if that is unknown, or 1 with the initial state and the inputs that break it.
func WriteWitness(w io.Writer, run *result.Run) error {
	m := run.Model
	if err := CanWitness(m); err != nil {
		return err
	}
	out := &bytes.Buffer{}
	for _, p := range run.Properties {
		switch name := witnessName(m, p.Property); {
		case p.Verdict == engine.True:
			fmt.Fprintf(out, "0\n%s\n", name)
		case p.Counterexample == nil:
			fmt.Fprintf(out, "2\n%s\n", name)
		default:
			path := p.Counterexample.Path
			fmt.Fprintf(out, "1\n%s\n%s\n", name, Digits(path.Start[:len(m.Latches)]))
			for _, inputs := range path.Inputs {
				fmt.Fprintln(out, Digits(inputs[:len(m.Inputs)]))
			}
		}
		fmt.Fprintln(out, ".")
	}
	_, err := out.WriteTo(w)
	return err
}

// witnessName counts an output that serves as a bad state among the bad states.
func witnessName(m *model.Model, p *model.Property) string {
	if p.Kind == model.Bad {
		return entryName('b', p.Index)
	}
	firstJustice := 0
	for m.Properties[firstJustice].Kind == model.Bad {
		firstJustice++
	}
	return entryName('j', p.Index-firstJustice)
}

// Digits writes bits as a row of a witness.
func Digits(bits []bool) string {
	row := make([]byte, len(bits))
	for i, bit := range bits {
		row[i] = '0'
		if bit {
			row[i] = '1'
		}
	}
	return string(row)
}

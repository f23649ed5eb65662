package aiger

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"unroll/internal/front/netlist"
)

// Encoding is one of the two forms of a file, as its header spells it.
type Encoding string

// The encodings.
const (
	ASCII  Encoding = "aag"
	Binary Encoding = "aig"
)

// Write writes the file.
func (f *File) Write(w io.Writer, encoding Encoding) error {
	out := &bytes.Buffer{}
	f.writeHeader(out, encoding)
	f.writeLeaves(out, encoding)
	f.writeProperties(out)
	for i, gate := range f.Gates {
		self, high, low := literalOf(f.firstGate()+i), max(gate.Left, gate.Right), min(gate.Left, gate.Right)
		if encoding == ASCII {
			fmt.Fprintln(out, self, high, low)
			continue
		}
		deltas := binary.AppendUvarint(out.AvailableBuffer(), uint64(self-high))
		out.Write(binary.AppendUvarint(deltas, uint64(high-low)))
	}
	f.writeSymbols(out)
	if f.Comment != "" {
		fmt.Fprintf(out, "c\n%s\n", strings.TrimSuffix(f.Comment, "\n"))
	}
	_, err := out.WriteTo(w)
	return err
}

// writeHeader leaves out trailing zeros, for readers older than AIGER 1.9.
func (f *File) writeHeader(out *bytes.Buffer, encoding Encoding) {
	fields := []any{
		encoding, f.variables() - 1, len(f.Inputs), len(f.Latches), len(f.Outputs), len(f.Gates),
		len(f.Bad), len(f.Constraints), len(f.Justice), len(f.Fairness),
	}
	const required = 6
	for len(fields) > required && fields[len(fields)-1] == 0 {
		fields = fields[:len(fields)-1]
	}
	fmt.Fprintln(out, fields...)
}

func (f *File) writeLeaves(out *bytes.Buffer, encoding Encoding) {
	if encoding == ASCII {
		for i := range f.Inputs {
			fmt.Fprintln(out, literalOf(1+i))
		}
	}
	for i, latch := range f.Latches {
		fields := []any{literalOf(f.firstLatch() + i), latch.Next, latch.Reset}
		if latch.Reset == 0 {
			fields = fields[:2]
		}
		if encoding == Binary {
			fields = fields[1:]
		}
		fmt.Fprintln(out, fields...)
	}
}

func (f *File) writeProperties(out *bytes.Buffer) {
	section := func(signals []Signal) {
		for _, signal := range signals {
			fmt.Fprintln(out, signal.Literal)
		}
	}
	section(f.Outputs)
	section(f.Bad)
	section(f.Constraints)
	for _, justice := range f.Justice {
		fmt.Fprintln(out, len(justice.Conditions))
	}
	for _, justice := range f.Justice {
		for _, condition := range justice.Conditions {
			fmt.Fprintln(out, condition)
		}
	}
	section(f.Fairness)
}

func (f *File) writeSymbols(out *bytes.Buffer) {
	for _, letter := range []byte(sectionLetters) {
		for i := 0; f.symbol(letter, i) != nil; i++ {
			if symbol := netlist.Printable(*f.symbol(letter, i)); symbol != "" {
				fmt.Fprintln(out, entryName(letter, i), symbol)
			}
		}
	}
}

package aiger

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
)

// scanner reads lines and binary numbers. It keeps the first error, after which
// everything that it reads is zero.
type scanner struct {
	name   string
	data   []byte
	offset int
	// line is the number of the line last read. Binary data ends the counting.
	line     int
	inBinary bool
	err      error
}

func (s *scanner) failf(format string, args ...any) { s.failAt(s.line, format, args...) }

func (s *scanner) failAt(line int, format string, args ...any) {
	switch cause := fmt.Sprintf(format, args...); {
	case s.err != nil:
	case s.inBinary:
		s.err = fmt.Errorf("%s: byte %d: %s", s.name, s.offset, cause)
	default:
		s.err = fmt.Errorf("%s:%d: %s", s.name, line, cause)
	}
}

func (s *scanner) remaining() int { return len(s.data) - s.offset }

// nextLine insists on the newline, since a number that is cut short is still a number.
func (s *scanner) nextLine(what string) []byte {
	if s.err != nil {
		return nil
	}
	s.line++
	text, _, complete := bytes.Cut(s.data[s.offset:], []byte{'\n'})
	switch {
	case complete:
		s.offset += len(text) + 1
	case len(text) == 0:
		s.failf("the file ends where %s should be", what)
	default:
		s.failf("the file ends in the middle of %s: the line has no newline", what)
	}
	return bytes.TrimSuffix(text, []byte{'\r'})
}

// numbers reads a line into values, of which the first least are required.
func (s *scanner) numbers(what string, least int, values []uint32) {
	s.parseNumbers(s.nextLine(what), what, least, values)
}

func (s *scanner) parseNumbers(text []byte, what string, least int, values []uint32) {
	count := 0
	for field := range bytes.FieldsSeq(text) {
		value, err := strconv.ParseUint(string(field), 10, 32)
		switch {
		case err != nil:
			s.failf("%s has %.24q where a number from 0 to %d should be", what, field, uint32(math.MaxUint32))
		case count == len(values):
			s.failf("%s has too many numbers: at most %d belong there", what, len(values))
		}
		if s.err != nil {
			return
		}
		values[count] = uint32(value)
		count++
	}
	if count < least {
		s.failf("%s has too few numbers: %d instead of %d", what, count, least)
	}
}

// operand reads the distance from above down to an operand of a binary gate.
func (s *scanner) operand(gate, above Literal) Literal {
	delta, size := binary.Uvarint(s.data[s.offset:])
	switch {
	case size == 0:
		s.failf("the file ends in the middle of gate %d", gate)
	case size < 0 || delta > uint64(above):
		s.failf("gate %d has an operand below zero", gate)
	case delta == 0 && above == gate:
		s.failf("gate %d depends on itself", gate)
	default:
		s.offset += size
		return above - Literal(delta)
	}
	return 0
}

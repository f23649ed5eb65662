package smvtest

import (
	"fmt"
	"strconv"
	"strings"
)

// sort is the type of an expression.
type sort struct {
	name   string
	width  int // of a word
	signed bool
}

var (
	boolean  = sort{name: "boolean"}
	integer  = sort{name: "integer"}
	symbolic = sort{name: "symbolic"}
	mixed    = sort{name: "mixed"}
	words    = []sort{word(2, false), word(2, true), word(3, false), word(3, true)}
)

// firstSymbol is the value of the symbol a. No integer gets near it.
const firstSymbol = 1 << 30

func word(width int, signed bool) sort { return sort{"word", width, signed} }

func between(low, high int) (values []int) {
	for n := low; n <= high; n++ {
		values = append(values, n)
	}
	return values
}

// values returns the constants that expressions use.
func (s sort) values() []int {
	switch {
	case s == boolean:
		return between(0, 1)
	case s == integer:
		return between(-2, 5)
	case s == symbolic:
		return between(firstSymbol, firstSymbol+3)
	case s == mixed:
		return append(integer.values(), symbolic.values()...)
	case s.signed:
		return between(-1<<(s.width-1), 1<<(s.width-1)-1)
	}
	return between(0, 1<<s.width-1)
}

// wrap brings the result of an operation into a word's range.
func (s sort) wrap(n int) int {
	if s.width == 0 {
		return n
	}
	if n &= 1<<s.width - 1; s.signed && n>>(s.width-1) == 1 {
		n -= 1 << s.width
	}
	return n
}

// spell writes a value as the source and traces do.
func (s sort) spell(n int) string {
	switch {
	case s == boolean:
		return [...]string{"FALSE", "TRUE"}[n]
	case n >= firstSymbol:
		return string(rune('a' + n - firstSymbol))
	case s.width == 0:
		return strconv.Itoa(n)
	case !s.signed:
		return fmt.Sprintf("0ud%d_%d", s.width, n)
	case n < 0:
		return fmt.Sprintf("-0sd%d_%d", s.width, -n)
	}
	return fmt.Sprintf("0sd%d_%d", s.width, n)
}

func (s sort) spellSet(values []int) string {
	texts := make([]string, len(values))
	for i, n := range values {
		texts[i] = s.spell(n)
	}
	return "{" + strings.Join(texts, ", ") + "}"
}

func truth(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

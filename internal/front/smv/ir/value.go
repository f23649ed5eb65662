package ir

import (
	"cmp"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"unroll/internal/core/trace"
)

// Kind is a family of types.
type Kind uint8

// The families of types. Invalid is that of an expression with an error in it.
const (
	Invalid Kind = iota
	Boolean
	Integer
	Symbolic
	Mixed // integers and symbols
	Unsigned
	Signed
)

// Type is the type of an expression.
type Type struct {
	Kind Kind
	// Set marks a choice among values of the Kind, which is never a word.
	Set bool
	// Width is the number of bits of a word.
	Width int32
}

// IsWord reports whether t is a signed or an unsigned word.
func (t Type) IsWord() bool { return t.Kind == Unsigned || t.Kind == Signed }

func (t Type) String() string {
	name := [...]string{"invalid", "boolean", "integer", "symbol", "integer or symbol", "unsigned word", "signed word"}[t.Kind]
	switch {
	case t.Set:
		return "set of " + name
	case t.IsWord():
		return fmt.Sprintf("%s[%d]", name, t.Width)
	}
	return name
}

// Column returns the kind of a trace's column of this type.
func (t Type) Column() trace.Kind {
	if t.Set {
		return trace.Symbol
	}
	switch t.Kind {
	case Boolean:
		return trace.Boolean
	case Integer:
		return trace.Integer
	case Unsigned, Signed:
		return trace.Word
	default:
		return trace.Symbol
	}
}

// Value is one value or a set of them. The zero Value is the lack of one, as after 1/0.
type Value struct {
	// Kind is Mixed only for a set.
	Kind Kind
	// Int is an integer, or 0 or 1 for a boolean.
	Int    int64
	Symbol string
	// Word is negative for a signed word whose top bit is set. It is never modified.
	Word *big.Int
	Set  *Set
}

// Bool returns TRUE or FALSE.
func Bool(truth bool) Value {
	if truth {
		return Value{Kind: Boolean, Int: 1}
	}
	return Value{Kind: Boolean}
}

// Int returns an integer.
func Int(n int64) Value { return Value{Kind: Integer, Int: n} }

// Symbol returns a symbolic constant.
func Symbol(name string) Value { return Value{Kind: Symbolic, Symbol: name} }

// Word returns n modulo 2 to the width of the word type t.
func Word(t Type, n *big.Int) Value {
	width := int(t.Width)
	if n.Sign() < 0 || n.BitLen() >= width {
		modulus := new(big.Int).Lsh(big.NewInt(1), uint(width))
		n = new(big.Int).Mod(n, modulus)
		if t.Kind == Signed && n.Bit(width-1) == 1 {
			n.Sub(n, modulus)
		}
	}
	return Value{Kind: t.Kind, Word: n}
}

// Defined reports whether v is a value.
func (v Value) Defined() bool { return v.Kind != Invalid }

// Is reports whether v is the given truth value.
func (v Value) Is(truth bool) bool { return v.Kind == Boolean && (v.Int == 1) == truth }

// Equal compares two single values.
func (v Value) Equal(w Value) bool {
	return v.Kind == w.Kind && v.Int == w.Int && v.Symbol == w.Symbol && (v.Word == nil || v.Word.Cmp(w.Word) == 0)
}

// Trace spells a value of type t.
func (v Value) Trace(t Type) trace.Value {
	switch {
	case v.Set != nil && v.Kind == Boolean:
		return trace.Value{Kind: trace.Symbol, Text: strings.NewReplacer("0..1", "{FALSE, TRUE}", "0", "FALSE", "1", "TRUE").Replace(v.Set.String())}
	case v.Set != nil:
		return trace.Value{Kind: trace.Symbol, Text: v.Set.String()}
	case v.Kind == Boolean:
		return trace.Bool(v.Int == 1)
	case v.Kind == Integer:
		return trace.Value{Kind: trace.Integer, Text: strconv.FormatInt(v.Int, 10)}
	case v.Kind == Symbolic:
		return trace.Value{Kind: trace.Symbol, Text: v.Symbol}
	case v.Kind == Unsigned:
		return trace.Value{Kind: trace.Word, Text: fmt.Sprintf("0ud%d_%s", t.Width, v.Word)}
	case v.Kind == Signed && v.Word.Sign() < 0:
		return trace.Value{Kind: trace.Word, Text: fmt.Sprintf("-0sd%d_%s", t.Width, new(big.Int).Neg(v.Word))}
	case v.Kind == Signed:
		return trace.Value{Kind: trace.Word, Text: fmt.Sprintf("0sd%d_%s", t.Width, v.Word)}
	}
	return trace.Value{Kind: t.Column()}
}

// Interval is the integers from Low to High.
type Interval struct{ Low, High int64 }

// Set is a non-empty set of integers and symbols. FALSE and TRUE count as 0 and 1.
type Set struct {
	// Intervals ascend, and have gaps between them.
	Intervals []Interval
	// Symbols are sorted.
	Symbols []string
}

// Union returns the set of the given values and of the members of the given sets.
func Union(values ...Value) *Set {
	var intervals []Interval
	union := &Set{}
	for _, v := range values {
		switch {
		case v.Set != nil:
			intervals = append(intervals, v.Set.Intervals...)
			union.Symbols = append(union.Symbols, v.Set.Symbols...)
		case v.Kind == Symbolic:
			union.Symbols = append(union.Symbols, v.Symbol)
		default:
			intervals = append(intervals, Interval{v.Int, v.Int})
		}
	}
	slices.Sort(union.Symbols)
	union.Symbols = slices.Compact(union.Symbols)
	slices.SortFunc(intervals, func(a, b Interval) int { return cmp.Compare(a.Low, b.Low) })
	for _, next := range intervals {
		if last := len(union.Intervals) - 1; last >= 0 && next.Low <= union.Intervals[last].High+1 {
			union.Intervals[last].High = max(union.Intervals[last].High, next.High)
		} else {
			union.Intervals = append(union.Intervals, next)
		}
	}
	return union
}

// Contains reports whether v is a member or a subset of s.
func (s *Set) Contains(v Value) bool {
	switch {
	case v.Set != nil:
		return !slices.ContainsFunc(v.Set.Intervals, func(i Interval) bool { return !s.Covers(i) }) &&
			!slices.ContainsFunc(v.Set.Symbols, func(name string) bool { return !s.Contains(Symbol(name)) })
	case v.Kind == Symbolic:
		_, found := slices.BinarySearch(s.Symbols, v.Symbol)
		return found
	}
	return s.Covers(Interval{v.Int, v.Int})
}

// Covers reports whether s has every integer of an interval.
func (s *Set) Covers(wanted Interval) bool {
	i, _ := slices.BinarySearchFunc(s.Intervals, wanted.High, func(i Interval, n int64) int { return cmp.Compare(i.High, n) })
	return i < len(s.Intervals) && s.Intervals[i].Low <= wanted.Low
}

// Hull returns the least interval that has the integers of s, of which there must be one.
func (s *Set) Hull() Interval {
	return Interval{s.Intervals[0].Low, s.Intervals[len(s.Intervals)-1].High}
}

// Len returns the number of members.
func (s *Set) Len() int64 {
	count := int64(len(s.Symbols))
	for _, i := range s.Intervals {
		count += i.High - i.Low + 1
	}
	return count
}

// Members yields the integers in ascending order, and then the symbols.
func (s *Set) Members() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for _, i := range s.Intervals {
			for n := i.Low; n <= i.High; n++ {
				if !yield(Int(n)) {
					return
				}
			}
		}
		for _, name := range s.Symbols {
			if !yield(Symbol(name)) {
				return
			}
		}
	}
}

// String spells s as a type, and leaves out the end of a long one.
func (s *Set) String() string {
	const shown = 12
	var parts []string
	for _, i := range s.Intervals[:min(shown+1, len(s.Intervals))] {
		if part := strconv.FormatInt(i.Low, 10); i.Low == i.High {
			parts = append(parts, part)
		} else {
			parts = append(parts, fmt.Sprintf("%s..%d", part, i.High))
		}
	}
	parts = append(parts, s.Symbols[:min(shown+1, len(s.Symbols))]...)
	if len(parts) == 1 && s.Len() > 1 {
		return parts[0]
	}
	if len(parts) > shown {
		parts = append(parts[:shown], "...")
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

package aiger

import (
	"strconv"
	"strings"
	"unicode"
)

// names are what traces call a file's inputs, latches and outputs. No two are equal.
type names struct{ inputs, latches, outputs []string }

func nameSignals(f *File) names {
	taken := make(map[string]bool, f.firstGate())
	section := func(letter byte, count int) []string {
		unique := make([]string, count)
		for i := range unique {
			name := label(*f.symbol(letter, i), letter, i)
			for taken[name] {
				name += "#" + entryName(letter, i)
			}
			taken[name], unique[i] = true, name
		}
		return unique
	}
	return names{section('i', len(f.Inputs)), section('l', len(f.Latches)), section('o', len(f.Outputs))}
}

// label returns an entry's symbol, or else its letter and position.
func label(symbol string, letter byte, position int) string {
	if text := printable(symbol); text != "" {
		return text
	}
	return entryName(letter, position)
}

func entryName(letter byte, position int) string { return string(letter) + strconv.Itoa(position) }

// printable makes a symbol one line of valid UTF-8 that cannot steer a terminal.
func printable(symbol string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, strings.TrimSpace(symbol))
}

// bitName keeps the names of a file's bits apart from those of the bits that monitors and
// proofs add, which begin with @ or <.
func bitName(name string) string {
	if strings.ContainsAny(name[:1], `@<\`) {
		return `\` + name
	}
	return name
}

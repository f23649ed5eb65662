package aiger

import (
	"strconv"

	"unroll/internal/front/netlist"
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
	if text := netlist.Printable(symbol); text != "" {
		return text
	}
	return entryName(letter, position)
}

func entryName(letter byte, position int) string { return string(letter) + strconv.Itoa(position) }

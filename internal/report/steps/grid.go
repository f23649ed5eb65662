package steps

import (
	"fmt"
	"slices"
	"strings"

	"unroll/internal/core/diag"
	"unroll/internal/report/console"
	"unroll/internal/report/story"
)

// unchanged stands for the value above it.
const unchanged = "."

// gridLayout gives each of the shown signals a column.
func (s sheet) gridLayout(shown, steady []*story.Signal, hidden int) layout {
	shown = s.inGroups(shown)
	columns := s.leadColumns()
	for _, signal := range shown {
		columns = append(columns, s.column(signal))
	}
	l := layout{table: s.NewTable(columns, nil)}
	l.rows = func(step int) ([][]console.Cell, bool) {
		row, changed := s.leadCells(step), false
		for _, signal := range shown {
			changed = changed || s.Changed(signal, step)
			row = append(row, s.gridCell(signal, step))
		}
		return [][]console.Cell{row}, changed
	}
	if s.Steps() > 2 {
		l.legend = " A dot repeats the value above it."
	}
	var cut bool
	l.above, cut = s.throughout(s.inGroups(steady))
	switch {
	case hidden > 0:
		l.below = s.omissions(fmt.Sprintf("Changes in %s are not shown.", diag.Count(hidden, "more variable")))
	case cut:
		l.below = s.omissions("Some variables that never change are not shown.")
	}
	return l
}

// inGroups puts signals that were picked by rank into the order that is easier to read.
func (s sheet) inGroups(picked []*story.Signal) []*story.Signal {
	isPicked := map[*story.Signal]bool{}
	for _, signal := range picked {
		isPicked[signal] = true
	}
	return slices.DeleteFunc(s.Grouped(), func(signal *story.Signal) bool { return !isPicked[signal] })
}

// gridCell spells out the failing step in full, so that nobody has to search upwards.
func (s sheet) gridCell(signal *story.Signal, step int) console.Cell {
	switch value := s.Value(signal, step); {
	case value == "" || s.Changed(signal, step):
		return console.Cell{Text: value}
	case s.failsAt(step):
		return console.Cell{Text: value, Style: console.Faint}
	default:
		return console.Cell{Text: unchanged, Style: console.Faint}
	}
}

// column puts a signal's instance above the rest of its name, which saves width.
func (s sheet) column(signal *story.Signal) console.Column {
	name := console.Clean(signal.Name)
	dot := strings.LastIndex(strings.TrimRight(name, "."), ".")
	c := console.Column{Group: name[:dot+1], Title: name[dot+1:]}
	if signal.Input && c.Group == "" {
		c.Group = "input"
	}
	c.Width = max(console.Width(c.Group), console.Width(c.Title))
	for _, value := range signal.Values {
		c.Width = max(c.Width, len(value.Text))
	}
	return c
}

// fitting returns how many of the first signals have room for a column.
func (s sheet) fitting(signals []*story.Signal) int {
	used := s.NewTable(s.leadColumns(), nil).Width()
	for i, signal := range signals {
		if used += len(console.Gap) + s.column(signal).Width; used > s.Width {
			return i
		}
	}
	return len(signals)
}

// throughout lists the signals that never change, and reports whether it left some out.
func (s sheet) throughout(steady []*story.Signal) (text string, cut bool) {
	items := make([]string, len(steady))
	for i, signal := range steady {
		items[i] = binding(signal, signal.Values[0].Text)
	}
	return s.labelled("Throughout: ", items, firstStateLines)
}

package steps

import (
	"fmt"
	"strings"

	"unroll/internal/report/console"
	"unroll/internal/report/story"
)

// The most lines that a list takes unless the user chose what to show.
const (
	stepLines       = 3
	firstStateLines = 10
)

// listLayout gives each step the list of its changes.
func (s sheet) listLayout(signals []*story.Signal) layout {
	l := layout{table: s.listTable(), atFailure: s.readValues(signals)}
	for step := 0; step < s.Steps() && l.below == ""; step++ {
		if _, cut := s.changeLines(signals, step, l.table); cut {
			l.below = s.omissions("Long lists are cut.")
		}
	}
	l.rows = func(step int) ([][]console.Cell, bool) {
		lines, _ := s.changeLines(signals, step, l.table)
		if lines[0] == "" {
			return [][]console.Cell{append(s.leadCells(step), console.Cell{Text: "no change", Style: console.Faint})}, false
		}
		var rows [][]console.Cell
		lead := s.leadCells(step)
		for _, line := range lines {
			rows = append(rows, append(lead, console.Cell{Text: line}))
			lead = make([]console.Cell, len(lead))
		}
		return rows, true
	}
	return l
}

// readValues lists what the property reads at the failing step, which may have been set long before.
func (s sheet) readValues(signals []*story.Signal) string {
	if s.Failure == nil || s.Failure.Step == 0 {
		return ""
	}
	var items []string
	for _, signal := range signals {
		if value := s.Value(signal, s.Failure.Step); signal.Distance == story.Read && value != "" {
			items = append(items, binding(signal, value))
		}
	}
	text, _ := s.labelled("      with ", items, stepLines)
	return text
}

// labelled fills lines after a label, or returns "" if there are no items.
func (s sheet) labelled(label string, items []string, limit int) (text string, cut bool) {
	if len(items) == 0 {
		return "", false
	}
	lines, cut := s.fill(items, s.Width-len(label), limit)
	return label + strings.Join(lines, "\n"+strings.Repeat(" ", len(label))) + "\n", cut
}

func (s sheet) listTable() *console.Table {
	title := "changes"
	if s.Steps() == 1 {
		title = "values"
	}
	return s.NewTable(append(s.leadColumns(), console.Column{Title: title, Width: s.Width, Wraps: true}), nil)
}

func (s sheet) changeLines(signals []*story.Signal, step int, table *console.Table) (lines []string, cut bool) {
	var items []string
	for _, signal := range signals {
		if s.Changed(signal, step) {
			items = append(items, binding(signal, s.Value(signal, step)))
		}
	}
	limit := stepLines
	if step == 0 {
		limit = firstStateLines
	}
	return s.fill(items, table.ColumnWidth(len(s.leadCells(step))), limit)
}

// isCrowded reports whether lists would be cut at a good part of the steps.
func (s sheet) isCrowded(signals []*story.Signal) bool {
	table, crowded := s.listTable(), 0
	for step := 1; step < s.Steps(); step++ {
		if _, cut := s.changeLines(signals, step, table); cut {
			crowded++
		}
	}
	return 4*crowded > s.Steps()
}

// fill lays out the items that fit into limit lines, and counts the others.
func (s sheet) fill(items []string, width, limit int) (lines []string, cut bool) {
	lines = console.Fill(items, console.Gap, width)
	if s.Chosen || len(lines) <= limit {
		return lines, false
	}
	for kept := 1; kept < len(items); kept++ {
		longer := console.Fill(append(items[:kept:kept], fmt.Sprintf("(%d more)", len(items)-kept)), console.Gap, width)
		if cut && len(longer) > limit {
			break
		}
		lines, cut = longer, true
	}
	return lines, cut
}

func binding(signal *story.Signal, value string) string {
	return console.Clean(signal.Name + "=" + value)
}

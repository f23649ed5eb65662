package console

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Gap separates the columns of a table.
const Gap = "  "

// narrowest is the width below which a column that wraps is not squeezed.
const narrowest = 12

// Column describes one column of a table.
type Column struct {
	Title string
	// Group is an optional line above the title.
	Group string
	// Width is room to keep for rows that are not known yet.
	Width int
	// Right aligns numbers.
	Right bool
	// Wraps lets the column give up room if the table is too wide.
	Wraps bool
}

// Cell is a text, which need not be clean, and its style.
type Cell struct {
	Text  string
	Style Style
}

// Cells returns a row of plain cells.
func Cells(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// Table has columns of fixed widths, so that its rows can be printed one by one.
type Table struct {
	format  Format
	columns []Column
}

// NewTable returns a table with room for the given rows, as far as the width allows.
func (f Format) NewTable(columns []Column, rows [][]Cell) *Table {
	t := &Table{f, slices.Clone(columns)}
	for i := range t.columns {
		c := &t.columns[i]
		c.Width = max(c.Width, Width(Clean(c.Title)), Width(Clean(c.Group)), 1)
		for _, row := range rows {
			c.Width = max(c.Width, Width(Clean(row[i].Text)))
		}
		if c.Wraps {
			c.Width = min(c.Width, f.Width)
		}
	}
	t.squeeze()
	return t
}

// Table returns a whole table.
func (f Format) Table(columns []Column, rows [][]Cell) string {
	t := f.NewTable(columns, rows)
	return t.Header() + t.Rows(rows...)
}

// squeeze takes room from the widest columns that wrap until the table fits.
func (t *Table) squeeze() {
	for excess := t.Width() - t.format.Width; excess > 0; excess-- {
		var widest *Column
		for i := range t.columns {
			if c := &t.columns[i]; c.Wraps && c.Width > narrowest && (widest == nil || c.Width > widest.Width) {
				widest = c
			}
		}
		if widest == nil {
			return
		}
		widest.Width--
	}
}

// Width returns the width of the whole table.
func (t *Table) Width() int {
	width := len(Gap) * (len(t.columns) - 1)
	for _, c := range t.columns {
		width += c.Width
	}
	return width
}

// ColumnWidth returns the width of one column.
func (t *Table) ColumnWidth(index int) int { return t.columns[index].Width }

// Header returns the titles and the rule under them.
func (t *Table) Header() string {
	var groups, titles, rules []Cell
	for _, c := range t.columns {
		groups = append(groups, Cell{c.Group, Bold})
		titles = append(titles, Cell{c.Title, Bold})
		rules = append(rules, Cell{strings.Repeat("-", c.Width), Faint})
	}
	if slices.ContainsFunc(groups, func(group Cell) bool { return group.Text != "" }) {
		return t.Rows(groups, titles, rules)
	}
	return t.Rows(titles, rules)
}

// Rows returns rows, each with a cell for every column. A cell that is too wide wraps.
func (t *Table) Rows(rows ...[]Cell) string {
	var padded strings.Builder
	writer := t.newWriter(&padded)
	// Neither call can fail: the cells are strings, and so is the destination.
	for _, row := range rows {
		_ = writer.Append(t.wrap(row))
	}
	_ = writer.Render()
	var out strings.Builder
	// The library pads the last column too, and resets the style after a cell's padding.
	for line := range strings.Lines(strings.ReplaceAll(padded.String(), Gap+reset, Gap)) {
		out.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return out.String()
}

func (t *Table) wrap(row []Cell) []string {
	texts := make([]string, len(row))
	for i, cell := range row {
		lines := []string{Clean(cell.Text)}
		if width := t.columns[i].Width; Width(lines[0]) > width {
			lines = Wrap(lines[0], width)
		}
		for j, line := range lines {
			lines[j] = t.format.Paint(cell.Style, line)
		}
		texts[i] = strings.Join(lines, "\n")
	}
	return texts
}

func (t *Table) newWriter(out *strings.Builder) *tablewriter.Table {
	widths := tw.NewMapper[int, int]()
	alignments := make([]tw.Align, len(t.columns))
	for i, c := range t.columns {
		widths.Set(i, c.Width+len(Gap))
		alignments[i] = tw.AlignLeft
		if c.Right {
			alignments[i] = tw.AlignRight
		}
	}
	return tablewriter.NewTable(out,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Settings: tw.Settings{Separators: tw.SeparatorsNone, Lines: tw.LinesNone},
		})),
		tablewriter.WithColumnWidths(widths),
		tablewriter.WithPadding(tw.Padding{Right: Gap, Overwrite: true}),
		tablewriter.WithRowAlignmentConfig(tw.CellAlignment{PerColumn: alignments}),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithTrimSpace(tw.Off),
	)
}

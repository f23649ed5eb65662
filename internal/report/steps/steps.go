// Package steps prints a story as a table of steps that fits the terminal.
//
// If there is room, each signal that changes gets a column. If not, each step lists its
// changes. If even those lists are too long, the signals nearest to the property are
// shown and the rest are counted.
package steps

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"unroll/internal/report/console"
	"unroll/internal/report/ring"
	"unroll/internal/report/story"
)

const (
	// quietRun is the least number of steps without a change that are folded into a line.
	quietRun = 8
	// mostSteps is the length from which the middle of a trace is left out, except for
	// keptSteps at each end and contextSteps on each side of a mark.
	mostSteps    = 400
	keptSteps    = 50
	contextSteps = 5
	// briefLines is about the most that a formula takes.
	briefLines = 3
	indent     = "  "
)

// sheet is one story on its way to one stream.
type sheet struct {
	console.Format
	*story.Story
}

// layout is one way to arrange the steps.
type layout struct {
	// above and below are paragraphs around the table.
	above, below string
	// legend follows the summary, on its line.
	legend string
	// atFailure follows the mark of the failing step.
	atFailure string
	table     *console.Table
	// rows returns the lines of a step, and whether they show any change.
	rows func(step int) (rows [][]console.Cell, changed bool)
}

// Render returns a story as text. A ring's run, which may be nil, retells it in the
// algorithm's terms.
func Render(format console.Format, s *story.Story, run *ring.Run) string {
	sh := sheet{format, s}
	var l layout
	if run != nil {
		l = sh.ringLayout(run)
	} else {
		l = sh.signalLayout()
	}
	return sh.heading(l.legend) + l.above + "\n" + l.table.Header() + sh.body(l) + sh.fairness() + l.below
}

func (s sheet) heading(legend string) string {
	text := s.Paragraph(console.Bold, "", s.Title)
	if s.Property != nil {
		text += s.Paragraph(console.Plain, indent, s.brief(story.Formula(s.Property)))
	}
	return text + s.Paragraph(console.Plain, "", s.Summary()+legend)
}

// brief cuts an expression down to a few lines.
func (s sheet) brief(expression string) string {
	return console.Cut(console.Clean(expression), briefLines*s.Width)
}

// leadColumns returns the columns that every layout starts with.
func (s sheet) leadColumns() []console.Column {
	columns := []console.Column{{Title: "step", Right: true, Width: len(strconv.Itoa(s.Steps()))}}
	if len(s.Trace.Moved) == 0 {
		return columns
	}
	moved := console.Column{Title: "moved"}
	for _, name := range s.Trace.Moved {
		moved.Width = min(max(moved.Width, console.Width(console.Clean(name))), s.Width/3)
	}
	return append(columns, moved)
}

func (s sheet) leadCells(step int) []console.Cell {
	cells := []console.Cell{{Text: strconv.Itoa(step)}}
	if s.failsAt(step) {
		cells[0].Style = console.Red
	}
	if len(s.Trace.Moved) > 0 {
		cells = append(cells, console.Cell{Text: s.Moved(step), Style: console.Cyan})
	}
	return cells
}

func (s sheet) failsAt(step int) bool { return s.Failure != nil && s.Failure.Step == step }

func (s sheet) body(l layout) string {
	var out strings.Builder
	// Rows are laid out in batches, which is much quicker than one by one.
	var batch [][]console.Cell
	interrupt := func(text string) {
		out.WriteString(l.table.Rows(batch...) + text)
		batch = nil
	}
	for step := 0; step < s.Steps(); step++ {
		if end := s.runFrom(step, s.isOmitted); end > step {
			interrupt(s.gap(step, end, "left out; --show '*' prints every step"))
			step = end
		}
		if end := s.runFrom(step, func(i int) bool { return s.isQuiet(l, i) }); end >= step+quietRun {
			interrupt(s.gap(step, end, "no change in what is shown"))
			step = end
		}
		rows, _ := l.rows(step)
		batch = append(batch, rows...)
		if marks := s.marks(l, step); marks != "" || step == s.Steps()-1 {
			interrupt(marks)
		}
	}
	return out.String()
}

// runFrom returns the first step from start on that fails the test, or the last step.
func (s sheet) runFrom(start int, test func(step int) bool) int {
	for start < s.Steps()-1 && test(start) {
		start++
	}
	return start
}

func (s sheet) isOmitted(step int) bool {
	return !s.Chosen && s.Steps() > mostSteps && step > keptSteps && step < s.Steps()-keptSteps &&
		!s.isNearMark(step, contextSteps)
}

func (s sheet) isQuiet(l layout, step int) bool {
	if step == 0 || s.isNearMark(step, 0) {
		return false
	}
	_, changed := l.rows(step)
	return !changed
}

func (s sheet) isNearMark(step, distance int) bool {
	near := func(mark int) bool { return mark >= 0 && step-distance <= mark && mark <= step+distance }
	return near(s.Trace.Loop) || s.Failure != nil && near(s.Failure.Step) ||
		slices.ContainsFunc(s.Fairness, func(note story.Note) bool { return near(note.Step) })
}

func (s sheet) gap(from, end int, why string) string {
	return s.Paragraph(console.Faint, " ...  ", fmt.Sprintf("steps %d to %d: %s", from, end-1, why))
}

// marks returns the lines that follow a step.
func (s sheet) marks(l layout, step int) string {
	text := ""
	if s.failsAt(step) {
		text += s.Paragraph(console.Red, "   ^  ", s.brief(s.Failure.Text)) + l.atFailure
	}
	if step == s.Trace.Loop {
		text += s.Paragraph(console.Yellow, "  --  ", "the loop starts here")
	}
	if step == len(s.Trace.States) {
		back := fmt.Sprintf("back in the state of step %d", s.Trace.Loop)
		if s.Trace.Open != nil {
			back += ", but for the variables that do not close"
		}
		text += s.Paragraph(console.Yellow, "  --  ", back)
	}
	return text
}

func (s sheet) fairness() string {
	if len(s.Fairness) == 0 {
		return ""
	}
	items := make([]string, len(s.Fairness))
	for i, note := range s.Fairness {
		items[i] = fmt.Sprintf("%s (%s)", s.brief(note.Text), note.Where())
	}
	lines := console.Fill(items, console.Gap, s.Width-len(indent))
	return "\nThe loop meets each fairness condition:\n" + indent + strings.Join(lines, "\n"+indent) + "\n"
}

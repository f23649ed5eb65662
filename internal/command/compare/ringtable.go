package compare

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"unroll/internal/report/console"
	"unroll/variants"
)

// RingTable prints the experiment row by row.
type RingTable struct {
	format     console.Format
	table      *console.Table
	experiment Experiment
}

// NewRingTable returns a table with a line for each side of each ring.
func NewRingTable(format console.Format, e Experiment) RingTable {
	sideWidth := 0
	for _, name := range e.sideNames() {
		sideWidth = max(sideWidth, len(name))
	}
	return RingTable{format, format.NewTable([]console.Column{
		{Title: "variant", Width: 8}, {Title: "n", Width: 2, Right: true}, {Title: "side", Width: sideWidth}, {Title: "verdicts", Width: 10},
		{Title: "time", Width: 7, Right: true},
		{Group: "page", Title: "faults", Width: 7, Right: true},
		{Group: "virtual", Title: "MB", Right: true},
		{Group: "resident", Title: "MB", Right: true},
		{Title: "sides", Width: 9},
	}, nil), e}
}

// Header returns the titles.
func (t RingTable) Header() string { return t.table.Header() }

// Row returns the lines of one ring.
func (t RingTable) Row(row RingRow) string {
	line := func(variant, nodes string, side namedSide, last console.Cell) []console.Cell {
		figures := slices.Repeat([]string{missing}, 4)
		if side.Usage != nil {
			figures = []string{
				secondsText(side.Seconds), figure(float64(side.PageFaults)),
				figure(megabytes(side.VirtualBytes)), figure(megabytes(side.ResidentBytes)),
			}
		}
		return append(console.Cells(append([]string{variant, nodes, side.name, side.letters()}, figures...)...), last)
	}
	sides := row.sides()
	lines := [][]console.Cell{line(string(row.Ring.Variant), strconv.Itoa(row.Ring.Nodes), sides[0], console.Cell{})}
	for _, side := range sides[1 : len(sides)-1] {
		lines = append(lines, line("", "", side, console.Cell{}))
	}
	return t.table.Rows(append(lines, line("", "", sides[len(sides)-1], agreementCell(row.Agreement())))...)
}

func figure(value float64) string {
	if value == 0 {
		return missing
	}
	return fmt.Sprintf("%.0f", value)
}

// letters returns a letter for each verdict, or else the status.
func (s Side) letters() string {
	if s.Status != Finished {
		return string(s.Status)
	}
	letters := make([]string, len(s.Answers))
	for i, a := range s.Answers {
		letters[i] = strings.ToUpper(a.Verdict[:1])
	}
	return strings.Join(letters, " ")
}

// Footer returns the key to the table, and says why sides gave up.
func (t RingTable) Footer(rows []RingRow) string {
	lemmas := "The SAT side uses the ring's lemma file, and its time includes proving the lemmas."
	if t.experiment.NoLemmas {
		lemmas = "No side uses a lemma file."
	} else if slices.Contains(t.experiment.further, noLemmasSide) {
		lemmas += " The no-lemmas side is the SAT engines without it."
	}
	notes := []string{
		"Verdicts are those of elected, one_leader and max_uid. " + lemmas,
		fmt.Sprintf("The largest rings in the paper: general %d, modified %d, extra %d.",
			paperLargest[variants.General], paperLargest[variants.Modified], paperLargest[variants.Extra]),
	}
	for _, row := range rows {
		for _, side := range row.sides() {
			if side.Status != Finished && side.Status != Skipped {
				notes = append(notes, fmt.Sprintf("%s side, %s on %d nodes: %s", side.name, row.Ring.Variant, row.Ring.Nodes, side.Reason))
			}
		}
	}
	text := "\n"
	for _, note := range notes {
		text += t.format.Paragraph(console.Plain, "", note)
	}
	return text
}

// WriteRingJSON writes the experiment as one object.
func WriteRingJSON(w io.Writer, rows []RingRow) error {
	type furtherForm struct {
		Side
		Answers []Answer `json:"answers"`
	}
	type rowForm struct {
		Variant    variants.Variant       `json:"variant"`
		Nodes      int                    `json:"nodes"`
		UIDs       string                 `json:"uids"`
		Properties []pair                 `json:"properties"`
		SAT        Side                   `json:"sat"`
		BDD        Side                   `json:"bdd"`
		Agreement  Agreement              `json:"agreement"`
		Lemmas     bool                   `json:"lemmas"`
		Also       map[string]furtherForm `json:"also,omitempty"`
	}
	forms := []rowForm{}
	for _, row := range rows {
		also := map[string]furtherForm{}
		for _, side := range row.further {
			form := furtherForm{Side: side.Side}
			for _, p := range row.Properties {
				form.Answers = append(form.Answers, side.answer(p.Index))
			}
			also[strings.ToLower(side.name)] = form
		}
		forms = append(forms, rowForm{
			row.Ring.Variant, row.Ring.Nodes, uidsText(row.Ring), row.pairs(), row.SAT, row.BDD, row.Agreement(), row.Lemmas, also,
		})
	}
	return writeJSON(w, struct {
		Schema       int                      `json:"schema"`
		Rings        []rowForm                `json:"rings"`
		PaperLargest map[variants.Variant]int `json:"paper_largest"`
	}{schema, forms, paperLargest})
}

// WriteRingCSVHeader writes the titles of the columns that WriteRingCSV fills.
func WriteRingCSVHeader(w io.Writer) error {
	titles := []string{"schema", "variant", "nodes", "uids", "side", "status"}
	for _, p := range ringProperties {
		titles = append(titles, p.Name)
	}
	titles = append(titles, "agreement", "paper_largest", "seconds", "cpu_seconds", "page_faults", "virtual_bytes", "resident_bytes", "lemmas")
	return csv.NewWriter(w).WriteAll([][]string{titles})
}

// WriteRingCSV writes a record for each side of a ring.
func WriteRingCSV(w io.Writer, row RingRow) error {
	var records [][]string
	for _, side := range row.sides() {
		record := []string{
			strconv.Itoa(schema), string(row.Ring.Variant), strconv.Itoa(row.Ring.Nodes), uidsText(row.Ring),
			strings.ToLower(side.name), string(side.Status),
		}
		for _, p := range ringProperties {
			record = append(record, side.answer(p.Index).Verdict)
		}
		record = append(record, string(row.Agreement()), strconv.Itoa(paperLargest[row.Ring.Variant]))
		var u Usage
		if side.Usage != nil {
			u = *side.Usage
		}
		for _, value := range []float64{u.Seconds, u.CPUSeconds, float64(u.PageFaults), float64(u.VirtualBytes), float64(u.ResidentBytes)} {
			if record = append(record, ""); value != 0 {
				record[len(record)-1] = strconv.FormatFloat(value, 'f', -1, 64)
			}
		}
		records = append(records, append(record, strconv.FormatBool(row.usedLemmas(side.name))))
	}
	return csv.NewWriter(w).WriteAll(records)
}

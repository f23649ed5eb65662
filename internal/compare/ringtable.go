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
	format console.Format
	table  *console.Table
}

// NewRingTable returns a table with a line for each side of each ring.
func NewRingTable(format console.Format) RingTable {
	return RingTable{format, format.NewTable([]console.Column{
		{Title: "variant", Width: 8}, {Title: "n", Width: 2, Right: true}, {Title: "side"}, {Title: "verdicts", Width: 10},
		{Title: "time", Width: 7, Right: true},
		{Group: "page", Title: "faults", Width: 7, Right: true},
		{Group: "virtual", Title: "MB", Right: true},
		{Group: "resident", Title: "MB", Right: true},
		{Title: "sides", Width: 9},
	}, nil)}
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
	return t.table.Rows(
		line(string(row.Ring.Variant), strconv.Itoa(row.Ring.Nodes), sides[0], console.Cell{}),
		line("", "", sides[1], agreementCell(row.Agreement())))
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
	notes := []string{
		"Verdicts are those of elected, one_leader and max_uid. The SAT side uses the ring's lemma file, and its time includes proving the lemmas.",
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
	type rowForm struct {
		Variant    variants.Variant `json:"variant"`
		Nodes      int              `json:"nodes"`
		UIDs       string           `json:"uids"`
		Properties []pair           `json:"properties"`
		SAT        Side             `json:"sat"`
		BDD        Side             `json:"bdd"`
		Agreement  Agreement        `json:"agreement"`
	}
	forms := []rowForm{}
	for _, row := range rows {
		forms = append(forms, rowForm{row.Ring.Variant, row.Ring.Nodes, uidsText(row.Ring), row.pairs(), row.SAT, row.BDD, row.Agreement()})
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
	titles = append(titles, "agreement", "paper_largest", "seconds", "cpu_seconds", "page_faults", "virtual_bytes", "resident_bytes")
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
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}

package compare

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"unroll/internal/core/diag"
	"unroll/internal/core/model"
	"unroll/internal/report/console"
	"unroll/internal/report/story"
)

// schema is the version of the JSON and CSV forms.
const schema = 1

const missing = "-"

// Text returns the comparison as a table, with totals and notes under it.
func (c *Comparison) Text(format console.Format) string {
	other := "BDD"
	if c.Against {
		other = "NuSMV"
	}
	columns := []console.Column{
		{Title: "#", Right: true}, {Title: "property", Wraps: true},
		{Title: "SAT"}, {Title: "depth", Right: true}, {Title: "time", Right: true},
		{Title: other}, {Title: "time", Right: true}, {Title: "sides"},
	}
	var rows [][]console.Cell
	var notes []string
	for _, p := range c.Properties {
		sat, bdd := c.SAT.answer(p.Index), c.BDD.answer(p.Index)
		name := p.Name
		if name == "" {
			name = console.Cut(console.Clean(story.Formula(p)), format.Width)
		}
		row := console.Cells(strconv.Itoa(p.Index), name, sat.String(), depthText(sat), timeText(sat), bdd.String(), timeText(bdd))
		rows = append(rows, append(row, agreementCell(agreement(sat, bdd))))
		notes = append(notes, whyUnknown(p, "SAT", c.SAT), whyUnknown(p, other, c.BDD))
	}
	if c.Against {
		columns = slices.Delete(columns, 6, 7)
		for i := range rows {
			rows[i] = slices.Delete(rows[i], 6, 7)
		}
	}
	for _, text := range c.Unmatched {
		notes = append(notes, "NuSMV's result matches no property: "+text)
	}
	notes = append(notes, c.SAT.summary("SAT"), c.BDD.summary(other))
	if c.States != "" {
		notes = append(notes, "Reachable states: "+c.States)
	}
	notes = append(notes, fmt.Sprintf("%s: %d agree, %d differ, %d undecided.",
		diag.Count(len(c.Properties), "property"), c.Count(Agree), c.Count(Differ), c.Count(Undecided)))
	var text strings.Builder
	text.WriteString(format.Table(columns, rows) + "\n")
	for _, note := range notes {
		if note != "" {
			text.WriteString(format.Paragraph(console.Plain, "", note))
		}
	}
	return text.String()
}

func agreementCell(a Agreement) console.Cell {
	style := map[Agreement]console.Style{Agree: console.Green, Differ: console.Red, Undecided: console.Yellow}[a]
	return console.Cell{Text: string(a), Style: style}
}

func depthText(a Answer) string {
	if a.Depth == nil || *a.Depth < 0 {
		return missing
	}
	return strconv.Itoa(*a.Depth)
}

func timeText(a Answer) string {
	if a.Seconds == nil || !a.decided() {
		return missing
	}
	return secondsText(*a.Seconds)
}

func secondsText(seconds float64) string {
	return console.Seconds(time.Duration(seconds * float64(time.Second)))
}

func megabytes(bytes int64) float64 { return float64(bytes) / (1 << 20) }

func whyUnknown(p *model.Property, name string, s Side) string {
	if p.Index >= len(s.Answers) || s.Answers[p.Index].decided() {
		return ""
	}
	return fmt.Sprintf("%s, property %d: %s", name, p.Index, s.Answers[p.Index].Reason)
}

func (s Side) summary(name string) string {
	var facts []string
	if s.Status == TimedOut || s.Status != Finished && s.Answers == nil {
		facts = append(facts, string(s.Status)+", "+s.Reason)
	}
	if s.Usage != nil {
		facts = append(facts, fmt.Sprintf("%s, peak memory %.0f MB", secondsText(s.Seconds), megabytes(s.ResidentBytes)))
	}
	if facts == nil {
		return ""
	}
	return name + " side: " + strings.Join(facts, "; ")
}

// pair is the two answers for one property, as JSON.
type pair struct {
	Index     int        `json:"index"`
	Name      string     `json:"name"`
	Kind      model.Kind `json:"kind,omitempty"`
	Text      string     `json:"text,omitempty"`
	SAT       Answer     `json:"sat"`
	BDD       Answer     `json:"bdd"`
	Agreement Agreement  `json:"agreement"`
}

func (c *Comparison) pairs() []pair {
	pairs := []pair{}
	for _, p := range c.Properties {
		sat, bdd := c.SAT.answer(p.Index), c.BDD.answer(p.Index)
		pairs = append(pairs, pair{p.Index, p.Name, p.Kind, p.Text, sat, bdd, agreement(sat, bdd)})
	}
	return pairs
}

// WriteJSON writes the comparison as one object.
func (c *Comparison) WriteJSON(w io.Writer) error {
	return writeJSON(w, struct {
		Schema     int      `json:"schema"`
		Properties []pair   `json:"properties"`
		SAT        Side     `json:"sat"`
		BDD        Side     `json:"bdd"`
		States     string   `json:"reachable_states,omitempty"`
		Unmatched  []string `json:"unmatched,omitempty"`
	}{schema, c.pairs(), c.SAT, c.BDD, c.States, c.Unmatched})
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

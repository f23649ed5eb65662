package certificate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"unroll/internal/core/model"
	"unroll/internal/report/console"
)

// Status is what verification makes of a verdict.
type Status string

// A verdict is borne out by its evidence, is not, or has none.
const (
	Verified  Status = "verified"
	Invalid   Status = "invalid"
	Unchecked Status = "unchecked"
)

// Finding is the status of the verdict on one property.
type Finding struct {
	Property *model.Property
	// Verdict is what the certificate claims: true, false or unknown.
	Verdict string
	Status  Status
	// Detail says what was checked, what is wrong, or why nothing could be checked.
	Detail string
}

// Line returns the finding as a line of output.
func (f Finding) Line(format console.Format) string {
	const longestName = 48
	style := map[Status]console.Style{Verified: console.Green, Invalid: console.Red, Unchecked: console.Yellow}[f.Status]
	name := console.Clean(strings.Join(strings.Fields(cmp.Or(f.Property.Name, f.Property.Text)), " "))
	return fmt.Sprintf("%s  %-7s  [%d] %s: %s\n", format.Paint(style, fmt.Sprintf("%-*s", len(Unchecked), f.Status)),
		f.Verdict, f.Property.Index, console.Cut(name, longestName), console.Clean(f.Detail))
}

// Summarise returns the worst status among the findings, and a line that counts them.
func Summarise(findings []Finding) (Status, string) {
	counts := map[Status]int{}
	for _, f := range findings {
		counts[f.Status]++
	}
	worst, parts := Verified, []string{fmt.Sprint(counts[Verified], " of ", len(findings), " verified")}
	for _, status := range []Status{Unchecked, Invalid} {
		if counts[status] > 0 {
			worst, parts = status, slices.Insert(parts, 1, fmt.Sprint(counts[status], " ", status))
		}
	}
	return worst, strings.Join(parts, ", ") + "\n"
}

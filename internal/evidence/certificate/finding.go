package certificate

import (
	"fmt"
	"slices"
	"strings"

	"unroll/internal/core/model"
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

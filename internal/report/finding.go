package report

import (
	"cmp"
	"fmt"
	"strings"
	"unroll/internal/evidence/certificate"
	"unroll/internal/report/console"
)

// Finding returns what verification found as a line of output.
func Finding(format console.Format, f certificate.Finding) string {
	const longestName = 48
	style := map[certificate.Status]console.Style{
		certificate.Verified: console.Green, certificate.Invalid: console.Red, certificate.Unchecked: console.Yellow,
	}[f.Status]
	name := console.Clean(strings.Join(strings.Fields(cmp.Or(f.Property.Name, f.Property.Text)), " "))
	return fmt.Sprintf("%s  %-7s  [%d] %s: %s\n", format.Paint(style, fmt.Sprintf("%-*s", len(certificate.Unchecked), f.Status)),
		f.Verdict, f.Property.Index, console.Cut(name, longestName), console.Clean(f.Detail))
}

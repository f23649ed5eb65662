package compare

import (
	"slices"
	"strings"
	"testing"

	"unroll/internal/core/model"
)

func TestMatchesNuSMVsSpelling(t *testing.T) {
	cases := []struct {
		kind                  model.Kind
		text, instance        string
		printedByNuSMV, wants string
	}{
		{model.CTL, "AG (a -> b | c)", "", "-- specification AG (a -> (b | c))  is true", "true"},
		{model.CTL, "AG w = 0b4_0011", "j", "-- specification AG w = 0ud4_3 IN j is false", "false"},
		{model.CTL, "AG w = 0b4_0011", "i", "-- specification AG w = 0ud4_3 IN i is true\r", "true"},
		{model.CTL, "AG !p", "", "", "unknown"},
		{model.CTL, "AG p", "", "-- specification AG p  is false", "false"},
		{model.Invar, "e in {x, y}", "", "-- invariant e in x union y  is false", "false"},
		{model.Invar, "case b : c; TRUE : d; esac", "", "-- invariant case\nb : c;\nTRUE : d;\nesac  is true", "true"},
		{model.LTL, "a V b", "", "-- specification !(!a U !b)  is true", "true"},
		{model.Compute, "MAX [a, b]", "bus", "-- the result of MAX [ a , b ]  IN busis 132", "132"},
		{model.Compute, "MIN [a, b]", "", "-- the result of MIN [ a , b ]  is infinity", "infinity"},
		// Two properties that differ only in parentheses cannot share one result.
		{model.CTL, "AF (x & y)", "", "", "unknown"},
		{model.CTL, "(AF x) & y", "", "-- specification (AF x & y)  is true", "unknown"},
	}
	var properties []*model.Property
	var lines []string
	for _, c := range cases {
		properties = append(properties, &model.Property{Kind: c.kind, Text: c.text, Instance: c.instance})
		lines = slices.Insert(lines, 0, c.printedByNuSMV)
	}
	output, err := ParseNuSMV("out", []byte(strings.Join(lines, "\n")+"\nreachable states: 12 (2^3.58) out of 16 (2^4)\n"))
	if err != nil {
		t.Fatal(err)
	}
	answers, unmatched := output.Match(properties)
	for i, c := range cases {
		if answers[i].String() != c.wants {
			t.Errorf("%s: got %s, want %s", c.text, answers[i], c.wants)
		}
	}
	if !slices.Equal(unmatched, []string{"(AF x & y)"}) || output.states != "12" {
		t.Errorf("got unmatched %q and %q states", unmatched, output.states)
	}
}

package compare

import (
	"slices"
	"strings"
	"testing"

	"unroll/internal/front/load"
)

func TestMatchesNuSMVsSpelling(t *testing.T) {
	cases := []struct{ spec, printedByNuSMV, wants string }{
		{"SPEC AG (a -> b | c)", "-- specification AG (a -> (b | c))  is true", "true"},
		{"SPEC AG w = 0b4_0011 IN i", "-- specification AG w = 0ud4_3 IN i is true\r", "true"},
		{"SPEC AG w = 0b4_0011 IN j", "-- specification AG w = 0ud4_3 IN j is false", "false"},
		{"SPEC AG !a", "", "unknown"},
		{"SPEC AG a", "-- specification AG a  is false", "false"},
		{"INVARSPEC e in {x, y}", "-- invariant e in x union y  is false", "false"},
		{"INVARSPEC case -1 < n : c; TRUE : a; esac", "-- invariant case\r\n-1 < n : c;\r\nTRUE : a;\r\nesac  is true", "true"},
		{"LTLSPEC a V b", "-- specification !(!a U !b)  is true", "true"},
		{"COMPUTE MAX [z, z] IN i", "-- the result of MAX [ z , z ]  IN iis 132", "132"},
		{"COMPUTE MIN [a, b]", "-- the result of MIN [ a , b ]  is infinity", "infinity"},
		// Brackets count.
		{"SPEC AF (a & b)", "", "unknown"},
		{"SPEC (AF a) & b", "-- specification (AF a & b)  is true", "true"},
		{"LTLSPEC a & (b | c)", "-- specification (a & (b | c))  is false", "false"},
		{"SPEC (a & b) | c", "-- specification ((a & b) | c)  is true", "true"},
		{"INVARSPEC s = 0sb4_1111", "-- invariant s = -0sd4_1  is true", "true"},
		{"LTLSPEC G (b T n < 04)", "-- specification  G !(!b S !(n < 4))  is true", "true"},
		// CTL comes first in NuSMV's output, whose lines are these in reverse.
		{"LTLSPEC c", "-- specification c  is false", "false"},
		{"SPEC c", "-- specification c  is true", "true"},
		// One result cannot serve two properties.
		{"SPEC b", "-- specification b  is true", "unknown"},
		{"LTLSPEC b", "", "unknown"},
	}
	source := `MODULE part VAR w : word[4]; z : boolean;
		MODULE main VAR a : boolean; b : boolean; c : boolean; e : {x, y}; n : 0..3; s : signed word[4]; i : part; j : part;`
	var lines []string
	for _, c := range cases {
		source += "\n" + c.spec
		lines = slices.Insert(lines, 0, c.printedByNuSMV)
	}
	m, err := load.Model(t.Context(), load.File{Name: "m.smv", Data: []byte(source)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	output, err := ParseNuSMV("out", []byte(strings.Join(lines, "\n")+"\nreachable states: 12 (2^3.58) out of 16 (2^4)\n"))
	if err != nil {
		t.Fatal(err)
	}
	answers, unmatched := output.Match(m.Properties)
	for i, c := range cases {
		if answers[i].String() != c.wants {
			t.Errorf("%s: got %s, want %s", c.spec, answers[i], c.wants)
		}
	}
	if !slices.Equal(unmatched, []string{"b"}) || output.states != "12" {
		t.Errorf("got unmatched %q and %q states", unmatched, output.states)
	}
}

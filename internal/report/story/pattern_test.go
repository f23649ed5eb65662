package story

import (
	"slices"
	"strings"
	"testing"
)

var names = []string{"p1.pc", "p10.pc", "p1.slot[0]", "p1.slot[1]", "turn", "f(a,b)"}

func TestPatterns(t *testing.T) {
	for pattern, want := range map[string]string{
		"p1":         "p1.pc p1.slot[0] p1.slot[1]",
		"*.pc":       "p1.pc p10.pc",
		"p?.pc,turn": "p1.pc turn",
		"p1.slot":    "p1.slot[0] p1.slot[1]",
		"*[1]":       "p1.slot[1]",
		"f(a,b)":     "f(a,b)",
	} {
		chosen, err := choose([]string{pattern}, names)
		if err != nil {
			t.Fatal(err)
		}
		got := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !chosen(name) })
		if strings.Join(got, " ") != want {
			t.Errorf("%s chose %v, want %s", pattern, got, want)
		}
	}
}

func TestPatternThatMatchesNothing(t *testing.T) {
	for pattern, want := range map[string]string{
		"turn,pc": `--show "pc" matches no variable or DEFINE; did you mean "*.pc"?`,
		"trun":    `--show "trun" matches no variable or DEFINE; did you mean "turn"?`,
		"(\xff":   `--show "(\xff" matches no variable or DEFINE; the model has p1.pc, p10.pc, p1.slot[0], p1.slot[1], turn and 1 more`,
	} {
		if _, err := choose([]string{pattern}, names); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

package steps

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"unroll/internal/core/trace"
	"unroll/internal/report/console"
	"unroll/internal/report/story"
)

// storyOf returns a path over unit.v0, unit.v1 and so on, whose property reads the last.
func storyOf(states, variables int, value func(state, variable int) int) *story.Story {
	s := &story.Story{Title: "Title", Trace: &trace.Trace{States: make([][]trace.Value, states), Loop: trace.NoLoop}}
	for v := range variables {
		signal := story.Signal{Variable: trace.Variable{Name: fmt.Sprintf("unit.v%d", v)}, Distance: variables - 1 - v}
		for state := range states {
			signal.Values = append(signal.Values, trace.Value{Kind: trace.Integer, Text: strconv.Itoa(value(state, v))})
		}
		s.Signals = append(s.Signals, signal)
	}
	s.Failure = &story.Note{Step: states - 1, Text: "fails here"}
	return s
}

func render(t *testing.T, s *story.Story, mostLines int, wanted ...string) {
	t.Helper()
	text := Render(console.Format{Width: 80}, s, nil)
	if lines := strings.Count(text, "\n"); lines > mostLines {
		t.Errorf("%d lines, want at most %d", lines, mostLines)
	}
	for _, pattern := range wanted {
		if !regexp.MustCompile("(?m)" + pattern).MatchString(text) {
			t.Errorf("no %q in\n%s", pattern, text)
		}
	}
	if wide := regexp.MustCompile(`.{81,}`).FindString(text); wide != "" {
		t.Errorf("too wide: %s", wide)
	}
}

func TestDenseTraceKeepsTheNearestColumns(t *testing.T) {
	s := storyOf(200, 200, func(state, variable int) int { return (state + variable) % 7 })
	render(t, s, 215, `^step  v199 +v190 .* v198$`, `Changes in 190 more variables are not shown`, `^ 199 .*\n +\^  fails here`)
}

func TestSparseTraceListsEveryChange(t *testing.T) {
	s := storyOf(200, 200, func(state, variable int) int { return min(max(state-variable, 0), 1) })
	render(t, s, 220, `^   0  unit.v199=0  unit.v198=0`, `\(1\d\d more\)`, `^   1  unit.v0=1$`, `^ 199  unit.v198=1\n.*fails here\n +with unit.v199=0$`)
}

func TestQuietStepsAreFolded(t *testing.T) {
	s := storyOf(100, 1, func(state, _ int) int { return state / 60 })
	render(t, s, 12, `steps 1 to 59: no change`, `^  60  1$`, `steps 61 to 98: no change`, `^  99  1$`)
}

func TestLongTraceKeepsItsEndsAndMarks(t *testing.T) {
	s := storyOf(2000, 1, func(state, _ int) int { return state })
	s.Failure.Step = 1000
	render(t, s, 125, `steps 51 to 994: left out`, `^1000  1000\n +\^`, `steps 1006 to 1949: left out`, `^1999  1999$`)
}

// TestChosenSignalsCanBeReadBack rebuilds the trace from the text, as a reader would.
func TestChosenSignalsCanBeReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		states, variables := rapid.IntRange(1, 7).Draw(t, "states"), rapid.IntRange(1, 30).Draw(t, "variables")
		s := storyOf(states, variables, func(_, _ int) int { return rapid.IntRange(0, 1).Draw(t, "value") })
		s.Chosen = true
		width := rapid.IntRange(40, 160).Draw(t, "width")
		text := Render(console.Format{Width: width}, s, nil)
		if regexp.MustCompile(fmt.Sprintf(`.{%d,}`, width+1)).MatchString(text) {
			t.Fatalf("wider than %d:\n%s", width, text)
		}
		read := readBack(text)
		for state := range states {
			for _, signal := range s.Signals {
				if got, want := read(state, signal.Name), signal.Values[state].Text; got != want {
					t.Fatalf("%s at step %d reads %q, want %q in\n%s", signal.Name, state, got, want, text)
				}
			}
		}
	})
}

func readBack(text string) func(step int, name string) string {
	written := map[int]map[string]string{0: {}}
	var titles []string
	step := 0
	for line := range strings.Lines(text) {
		fields := strings.Fields(line)
		if len(fields) > 0 && fields[0] == "step" {
			titles = fields
		}
		row := regexp.MustCompile(`^ {0,3}(\d+)  `).FindStringSubmatch(line)
		if row != nil {
			step, _ = strconv.Atoi(row[1])
			if step > 0 {
				written[step] = map[string]string{}
			}
		}
		for i, field := range fields {
			if name, value, ok := strings.Cut(field, "="); ok {
				written[step][name] = value
			} else if row != nil && i < len(titles) && field != unchanged {
				written[step]["unit."+titles[i]] = field
			}
		}
	}
	return func(step int, name string) string {
		for step > 0 && written[step][name] == "" {
			step--
		}
		return written[step][name]
	}
}

func BenchmarkEveryStep(b *testing.B) {
	s := storyOf(2000, 12, func(state, variable int) int { return (state + variable) % 7 })
	s.Chosen = true
	for b.Loop() {
		Render(console.Format{Width: 110}, s, nil)
	}
}

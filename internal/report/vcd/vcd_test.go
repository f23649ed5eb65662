package vcd

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"unroll/internal/core/trace"
	"unroll/internal/report/story"
)

func signal(name string, kind trace.Kind, texts ...string) story.Signal {
	s := story.Signal{Variable: trace.Variable{Name: name, Kind: kind}}
	for _, text := range texts {
		s.Values = append(s.Values, trace.Value{Kind: kind, Text: text})
	}
	return s
}

func examples() []*story.Story {
	lasso := &story.Story{
		Name:  "live",
		Trace: &trace.Trace{States: make([][]trace.Value, 2), Moved: []string{"p", "q"}, Loop: 0},
		Signals: []story.Signal{
			signal("p.count", trace.Integer, "-1", "5"),
			signal("mode", trace.Symbol, "idle", "3"),
			word(4, signal("p.w", trace.Word, "-0sd4_8", "0sd4_7")),
			word(70, signal("wide", trace.Word, "0ud70_590295810358705651712", "0ud70_0")),
		},
	}
	path := &story.Story{
		Name:  "property 1",
		Trace: &trace.Trace{States: make([][]trace.Value, 2), Loop: trace.NoLoop},
		Signals: []story.Signal{
			signal("$end a", trace.Boolean, "TRUE", "FALSE"),
			signal("$end\na", trace.Boolean, "FALSE"),
		},
	}
	return []*story.Story{lasso, path}
}

// changes reads a dump as a list of time=value for each signal.
func changes(dump string) map[string]string {
	paths, found := map[string]string{}, map[string]string{}
	var scope []string
	time := ""
	for line := range strings.Lines(dump) {
		switch f := strings.Fields(line); {
		case len(f) == 0:
		case f[0] == "$scope":
			scope = append(scope, f[2])
		case f[0] == "$upscope":
			scope = scope[:len(scope)-1]
		case f[0] == "$var":
			paths[f[3]] = strings.Join(scope, ".") + "." + f[4]
		case f[0][0] == '#':
			time = f[0][1:]
		case time == "" || f[0][0] == '$':
		case len(f) == 1:
			found[paths[f[0][1:]]] += " " + time + "=" + f[0][:1]
		default:
			found[paths[f[1]]] += " " + time + "=" + strings.TrimLeft(f[0][1:], "0")
		}
	}
	return found
}

func checkExamples(t *testing.T, dump string) {
	t.Helper()
	ones, high := strings.Repeat("1", 32), "1"+strings.Repeat("0", 69)
	got := changes(dump)
	for name, want := range map[string]string{
		"live.@process":       " 0=p 1=q 2=p",
		"live.p.count":        " 0=" + ones + " 1=101 2=" + ones,
		"live.mode":           " 0=idle 1=3 2=idle",
		"live.p.w":            " 0=1000 1=111 2=1000",
		"live.wide":           " 0=" + high + " 1= 2=" + high,
		"property_1._end_a":   " 0=1 1=0 2=x",
		"property_1._end_a_2": " 0=0 1=x",
	} {
		if got[name] != want {
			t.Errorf("%s is%s, want%s in\n%s", name, got[name], want, dump)
		}
	}
}

func dumpOf(t *testing.T, stories []*story.Story) string {
	t.Helper()
	var dump strings.Builder
	if err := Write(&dump, stories); err != nil {
		t.Fatal(err)
	}
	return dump.String()
}

func TestValues(t *testing.T) { checkExamples(t, dumpOf(t, examples())) }

func TestGTKWaveReadsTheSameValues(t *testing.T) {
	if _, err := exec.LookPath("vcd2fst"); err != nil {
		t.Skip("GTKWave is not installed")
	}
	roundTrip := func(stories []*story.Story) string {
		path := filepath.Join(t.TempDir(), "dump")
		if err := os.WriteFile(path+".vcd", []byte(dumpOf(t, stories)), 0o600); err != nil {
			t.Fatal(err)
		}
		if out, err := exec.CommandContext(t.Context(), "vcd2fst", path+".vcd", path+".fst").CombinedOutput(); err != nil || len(out) > 0 {
			t.Fatalf("vcd2fst: %v\n%s", err, out)
		}
		out, err := exec.CommandContext(t.Context(), "fst2vcd", path+".fst").Output()
		if err != nil {
			t.Fatal(err)
		}
		return string(out)
	}
	checkExamples(t, roundTrip(examples()))
	if got := changes(roundTrip(nil)); got["no_trace.@none"] != " 0=x" {
		t.Errorf("the empty dump reads %v", got)
	}
}

func TestCodesAreDistinct(t *testing.T) {
	seen := map[string]bool{}
	for i := range 20000 {
		if seen[code(i)] {
			t.Fatalf("code %d, %s, is taken", i, code(i))
		}
		seen[code(i)] = true
	}
}

func word(width int, s story.Signal) story.Signal {
	s.Width = width
	return s
}

package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"unroll/internal/core/decision"
	"unroll/internal/core/result"
	"unroll/internal/report/console"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func golden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		must(t, os.WriteFile(path, []byte(got), 0o600))
	}
	want, err := os.ReadFile(path)
	must(t, err)
	if got != strings.ReplaceAll(string(want), "\r\n", "\n") {
		t.Errorf("the output differs from %s:\n%s", path, got)
	}
}

type streams struct{ out, err strings.Builder }

func start(t *testing.T, run *result.Run, options Options) (*Reporter, *streams) {
	t.Helper()
	t.Setenv("COLUMNS", "90")
	s := &streams{}
	r, err := New(console.New(&s.out, &s.err), run.Model, run.Model.Properties, options)
	must(t, err)
	return r, s
}

func finish(t *testing.T, run *result.Run, options Options) *streams {
	t.Helper()
	r, s := start(t, run, options)
	must(t, r.Finish(run))
	return s
}

func TestGoldenText(t *testing.T) {
	for name, options := range map[string]Options{
		"table.txt":  {},
		"chosen.txt": {Show: []string{"*.printing", "job"}},
		"none.txt":   {Traces: None},
		"nusmv.txt":  {Traces: NuSMV},
	} {
		s := finish(t, exampleRun(t), options)
		golden(t, name, s.out.String()+"======== standard error\n"+s.err.String())
	}
}

func TestGoldenJSON(t *testing.T) {
	s := finish(t, exampleRun(t), Options{JSON: true})
	var indented bytes.Buffer
	must(t, json.Indent(&indented, []byte(s.out.String()), "", " "))
	golden(t, "run.json", indented.String())
}

func TestJSONHasEmptyListsAndNoNulls(t *testing.T) {
	s := finish(t, &result.Run{Model: loadExample(t)}, Options{JSON: true})
	if want := `{"schema":1,"properties":[],"lemmas":{"proved":0,"dropped":[]},"warnings":[]}` + "\n"; s.out.String() != want {
		t.Errorf("got %s", &s.out)
	}
}

func TestGoldenVCD(t *testing.T) {
	run := exampleRun(t)
	run.Properties, run.Lemmas, run.Warnings = run.Properties[2:], nil, nil
	path := filepath.Join(t.TempDir(), "out.vcd")
	finish(t, run, Options{VCD: path})
	dump, err := os.ReadFile(path)
	must(t, err)
	golden(t, "run.vcd", string(dump))
}

func TestGoldenList(t *testing.T) {
	var out strings.Builder
	t.Setenv("COLUMNS", "50")
	c, properties := console.New(&out, &out), loadExample(t).Properties
	must(t, errors.Join(List(c, properties, false), List(c, properties[1:3], true)))
	golden(t, "list.txt", out.String())
}

func TestVerdictsAppearInTheirTurnAndOnlyOnce(t *testing.T) {
	run := exampleRun(t)
	r, s := start(t, run, Options{Traces: None})
	must(t, r.Verdict(run.Properties[4]))
	if s.out.Len() > 0 {
		t.Errorf("got %q before its turn", &s.out)
	}
	for _, p := range run.Properties[:4] {
		must(t, r.Verdict(p))
	}
	must(t, r.Warn(run.Warnings[0]))
	if !strings.Contains(s.out.String(), "stocked") || s.err.Len() > 0 {
		t.Errorf("got the row %q, and within the table %q", &s.out, &s.err)
	}
	must(t, r.Finish(run))
	if strings.Count(s.out.String(), "stocked") != 1 || strings.Count(s.err.String(), "[deadlock]") != 1 {
		t.Errorf("got\n%s%s", &s.out, &s.err)
	}
}

func TestControlCharactersNeverReachTheTerminal(t *testing.T) {
	const bell = "\a\x1b]0;\r"
	for _, width := range []int{40, 200} {
		for _, form := range []Form{Table, NuSMV} {
			run := exampleRun(t)
			run.Model.Source = nil
			for _, p := range run.Properties {
				p.Name, p.Text, p.Reasons = p.Name+bell, p.Text+bell, decision.Reasons{{Detail: bell}}
				if c := p.Counterexample; c != nil {
					c.Trace.StateVariables[0].Name, c.Failure.Expression = bell, bell
				}
			}
			run.Model.Conditions[0], run.Lemmas.Dropped[0].Name, run.Warnings[0].Message = bell, bell, bell
			r, s := start(t, run, Options{Traces: form})
			r.console.Out.Width = width
			must(t, errors.Join(r.Finish(run), List(r.console, run.Model.Properties, false)))
			if text := s.out.String() + s.err.String(); strings.ContainsAny(text, "\a\x1b\r") {
				t.Errorf("got %q", text)
			}
		}
	}
}

type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) { return 0, syscall.EPIPE }

func TestWriteErrorIsReturnedAndFilesAreStillWritten(t *testing.T) {
	for _, options := range []Options{{}, {JSON: true}, {Traces: NuSMV}} {
		run := exampleRun(t)
		options.HTML = filepath.Join(t.TempDir(), "out.html")
		r, err := New(console.New(closedPipe{}, &strings.Builder{}), run.Model, run.Model.Properties, options)
		must(t, err)
		// Finish must fail even if it has nothing left to print.
		for _, p := range run.Properties {
			_ = r.Verdict(p)
		}
		if err := r.Finish(run); !errors.Is(err, syscall.EPIPE) {
			t.Errorf("%+v: got %v", options, err)
		}
		_, err = os.Stat(options.HTML)
		must(t, err)
	}
}

package smv_test

import (
	"context"
	byteorder "encoding/binary"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/txtar"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/front/smv"
	"unroll/internal/run/check"
)

var update = flag.Bool("update", false, "rewrite the expected errors in testdata")

func tryLoad(ctx context.Context, text string, lemmas ...string) (*model.Model, error) {
	var file *smv.File
	if len(lemmas) > 0 {
		file = &smv.File{Name: "lemmas.smv", Data: []byte(lemmas[0])}
	}
	return smv.Load(ctx, smv.File{Name: "model.smv", Data: []byte(text)}, file)
}

func load(t testing.TB, text string, lemmas ...string) *model.Model {
	t.Helper()
	m, err := tryLoad(t.Context(), text, lemmas...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func readArchive(t testing.TB, name string) *txtar.Archive {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return archive
}

// checkErrors takes the files of an archive in pairs: an input, and the report on it.
func checkErrors(t *testing.T, name string, attempt func(input string) error) {
	archive := readArchive(t, name)
	for pair := range slices.Chunk(archive.Files, 2) {
		err := attempt(string(pair[0].Data))
		switch {
		case err == nil:
			t.Errorf("%s: no error", pair[0].Name)
		case *update:
			pair[1].Data = []byte(err.Error() + "\n")
		case err.Error()+"\n" != string(pair[1].Data):
			t.Errorf("%s: got\n%s\nwant\n%s", pair[0].Name, err, pair[1].Data)
		}
	}
	if *update {
		if err := os.WriteFile(filepath.Join("testdata", name), txtar.Format(archive), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestErrors(t *testing.T) {
	checkErrors(t, "errors.txtar", func(input string) error {
		_, err := tryLoad(t.Context(), input)
		return err
	})
}

// TestLanguage checks models in which a property is false exactly if its name ends in "fails".
func TestLanguage(t *testing.T) {
	for _, file := range readArchive(t, "language.txtar").Files {
		t.Run(file.Name, func(t *testing.T) {
			for _, p := range decide(t, load(t, string(file.Data)), check.Auto).Properties {
				want := decision.True
				if strings.HasSuffix(p.Name, "fails") {
					want = decision.False
				}
				if p.Verdict != want {
					t.Errorf("%s is %v", p.Text, p.Verdict)
				}
			}
		})
	}
}

func TestPropertiesAreListedAsDeclared(t *testing.T) {
	m := load(t, `MODULE part VAR x : boolean; INVARSPEC NAME inner := x
		MODULE main
		LTLSPEC G (a.x -- why
			-> X /-- not --/ b.x);
		VAR a : part;
		PSLSPEC NAME sere := always {a.x; b.x} |=> b.x;
		VAR b : process part;
		INVARSPEC next(a.x)
		COMPUTE MIN[a.x, b.x]
		SPEC AG x IN a`)
	var got []string
	for i, p := range m.Properties {
		got = append(got, fmt.Sprintf("%s|%s|%s|%s|%v|%v", p.Kind, p.Name, p.Instance, p.Text, p.OnSteps, p.Unsupported != ""))
		if p.Index != i {
			t.Errorf("property %d has index %d", i, p.Index)
		}
	}
	want := []string{
		"ltl|||G (a.x -> X b.x)|false|false",
		"invar|a.inner|a|x|false|false",
		"psl|sere||always {a.x; b.x} |=> b.x|false|false",
		"invar|b.inner|b|x|false|false",
		"invar|||next(a.x)|true|false",
		"compute|||MIN[a.x, b.x]|false|false",
		"ctl||a|AG x|false|false",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func utf16Text(text string, order byteorder.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const plain = "-- größe\nMODULE main\nVAR x : 0..3;\nINVARSPEC x < 4\n"
	for name, text := range map[string]string{
		"byte-order mark":      "\ufeff" + plain,
		"CRLF":                 strings.ReplaceAll(plain, "\n", "\r\n"),
		"CR":                   strings.ReplaceAll(plain, "\n", "\r"),
		"UTF-16 little-endian": utf16Text("\ufeff"+plain, byteorder.LittleEndian),
		"UTF-16 big-endian":    utf16Text("\ufeff"+plain, byteorder.BigEndian),
		"UTF-16 without mark":  utf16Text(plain, byteorder.LittleEndian),
		"Latin-1":              strings.Replace(plain, "öß", "\xf6\xdf\x85", 1),
		"Shift JIS":            strings.Replace(plain, "öß", "\x95\x5c", 1),
		"no-break spaces":      strings.ReplaceAll(plain, " ", "\u00a0"),
		"zero-width spaces":    strings.ReplaceAll(plain, " ", " \u200b"),
		"tabs":                 strings.ReplaceAll(plain, " ", "\t"),
		"no final newline":     strings.TrimSpace(plain) + " -- end",
		"end-of-file mark":     plain + "\x1a",
		"preprocessed":         strings.Replace(plain, "-- größe", `# 1 "model.smv"`, 1),
	} {
		m, err := tryLoad(t.Context(), text)
		if err != nil || len(m.Latches) != 2 || m.Properties[0].Text != "x < 4" || m.Properties[0].Atoms[0] != aig.True {
			t.Errorf("%s: %v", name, err)
		}
	}
	_, err := tryLoad(t.Context(), "MODULE main\r\nVAR x : \x961..1;")
	if want := `model.smv:2:9: '–' (U+2013) is a typographic dash`; err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("a dash in Windows-1252 gives %v", err)
	}
}

// cancelLater is a context that is done once it has been asked often enough.
type cancelLater struct {
	context.Context
	polls *atomic.Int64
	limit int64
}

func (c cancelLater) Err() error {
	if c.polls.Add(1) > c.limit {
		return context.Canceled
	}
	return nil
}

func TestLoadStopsAtAnyStage(t *testing.T) {
	text, polls := generatedModel(50_000), new(atomic.Int64)
	if _, err := tryLoad(cancelLater{t.Context(), polls, 1 << 30}, text); err != nil {
		t.Fatal(err)
	}
	total := polls.Load()
	for limit := int64(0); limit < total; limit += total / 10 {
		if m, err := tryLoad(cancelLater{t.Context(), new(atomic.Int64), limit}, text); m != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("after %d of %d polls: %v", limit, total, err)
		}
	}
}

func TestGarbledPSLGivesAModelOrAnErrorWithItsPlace(t *testing.T) {
	tokens := strings.Fields(`forall i in { 0 : 1 } : always ( { a [* 1 : 2 ] ; { b [+ ] } && { a [= 1 ] } } |=> { b [-> ] } ! )
		& next_event_a! ( a ) [ 1 : 2 ] ( [ b W X! [ 2 ] ( n = i ) ] until!_ a ) | never { a : b }`)
	loaded := 0
	for seed := range uint64(3000) {
		rng, garbled := rand.New(rand.NewPCG(seed, 0)), slices.Clone(tokens)
		for range 1 + rng.IntN(2) {
			at := rng.IntN(len(garbled))
			if garbled[at] = tokens[rng.IntN(len(tokens))]; rng.IntN(4) == 0 {
				garbled = garbled[:at+1]
			}
		}
		m, err := tryLoad(t.Context(), "MODULE main VAR a : boolean; b : boolean; n : 0..3; PSLSPEC "+strings.Join(garbled, " "))
		if err == nil && m.Properties[0].NuSMVText() != "" {
			loaded++
		} else if err == nil || !strings.HasPrefix(err.Error(), "model.smv:1:") {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if loaded == 0 {
		t.Error("no formula got past the parser")
	}
}

func FuzzLoad(f *testing.F) {
	for _, name := range []string{"language.txtar", "errors.txtar"} {
		for _, file := range readArchive(f, name).Files {
			if file.Name != "report" {
				f.Add(string(file.Data))
			}
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		// A short text can describe a large model, which is no fault.
		m, err := tryLoad(cancelLater{t.Context(), new(atomic.Int64), 100}, text)
		if errors.Is(err, context.Canceled) {
			return
		}
		if err != nil {
			if !strings.HasPrefix(err.Error(), "model.smv:") {
				t.Errorf("the error names no file: %v", err)
			}
			return
		}
		replayResetPath(t, m)
	})
}

// replayResetPath checks the circuit against the source on one path, if that is a legal one.
func replayResetPath(t *testing.T, m *model.Model) {
	path := &model.Path{Loop: -1}
	for _, latch := range m.Latches {
		path.Start = append(path.Start, latch.Reset == model.ResetTrue)
	}
	for step := range 4 {
		path.Inputs = append(path.Inputs, binary(step*0x5bd1e995, len(m.Inputs)))
	}
	if (model.Goal{System: m.System, Bad: aig.True}).Confirm(path) != nil {
		return
	}
	for _, p := range append(m.Properties, nil) {
		replay, err := m.Source.Replay(m.Trace(path), p)
		if err != nil {
			t.Fatal(err)
		}
		for step, frame := range m.Frames(path) {
			for i, row := range replay.Atoms {
				if step < len(row) && row[step] != frame.Bool(p.Atoms[i]) {
					t.Fatalf("atom %d of %s differs at step %d", i, p.Text, step)
				}
				m.Source.Blame(m.Trace(path), p, i, step)
			}
		}
	}
}

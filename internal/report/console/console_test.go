package console

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// onScreen returns a console whose two streams share one terminal.
func onScreen() (*Console, *strings.Builder) {
	screen := &strings.Builder{}
	c := New(screen, screen)
	c.live = true
	return c, screen
}

func write(t *testing.T, s *Stream, text string) {
	t.Helper()
	if err := s.Print(text); err != nil {
		t.Fatal(err)
	}
}

func TestProgressNeverSharesALine(t *testing.T) {
	c, screen := onScreen()
	c.Status("one")
	write(t, c.Out, "half ")
	c.Status("not in the middle of a line")
	write(t, c.Out, "a line\n")
	c.Status("two\n")
	c.Close()
	c.Status("not after the end")
	want := eraseLine + "one" + eraseLine + "half a line\n" + eraseLine + `two\n` + eraseLine
	if screen.String() != want {
		t.Errorf("got %q, want %q", screen, want)
	}
}

func TestProgressStopsOnceAPipeHasOutput(t *testing.T) {
	c, screen := onScreen()
	c.Out.pipe = true
	write(t, c.Out, "row\n")
	c.Status("late")
	if screen.String() != "row\n" {
		t.Errorf("got %q", screen)
	}
}

func TestPipeGetsNoEscapesAndReportsItsEnd(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	c := New(writer, writer)
	if c.live || c.Out.Colour || !c.Out.pipe {
		t.Errorf("a pipe passed for a terminal: %+v", c.Out)
	}
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	if err := c.Out.Print("x"); !IsClosedPipe(err) {
		t.Errorf("got %v", err)
	}
}

func TestCleanSpellsOutControls(t *testing.T) {
	for text, want := range map[string]string{
		"a\x1b[2Jb":      `a\x1b[2Jb`,
		"\r\n\t\a":       `\r\n\t\a`,
		"\u009b\u202e":   `\u009b\u202e`,
		"\x9b\xff":       `\x9b\xff`,
		`größe "状態" \ x`: `größe "状態" \ x`,
	} {
		if got := Clean(text); got != want {
			t.Errorf("Clean(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestWrap(t *testing.T) {
	got := Wrap("ab cd efghijklm n 状態状態", 5)
	if want := []string{"ab cd", "efghi", "jklm", "n", "状態", "状態"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTableFitsWithAndWithoutColour(t *testing.T) {
	columns := []Column{{Title: "n", Right: true}, {Title: "name"}, {Title: "text", Wraps: true}}
	rows := [][]Cell{Cells("10", "状態", "one two three four five"), {{Text: "9"}, {Text: "\a", Style: Red}, {Text: "x", Style: Green}}}
	want := " n  name  text\n--  ----  --------------\n10  状態  one two three\n          four five\n 9  \\a    x\n"
	if got := (Format{Width: 24}).Table(columns, rows); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	painted := Format{Width: 24, Colour: true}.Table(columns, rows)
	bare := strings.NewReplacer(reset, "", "\x1b[1m", "", "\x1b[2m", "", "\x1b[31m", "", "\x1b[32m", "").Replace(painted)
	if bare != want || painted == want {
		t.Errorf("got %q", painted)
	}
}

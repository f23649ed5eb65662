package diag

import (
	"strings"
	"testing"
)

func TestDidYouMean(t *testing.T) {
	candidates := []string{"general", "modified", "extra", "x", "TRUE"}
	for word, want := range map[string]string{
		"genral": "general", "modifeid": "modified", "true": "TRUE", "extras": "extra", "y": "", "paper": "", "extra": "",
	} {
		if got, _ := Nearest(word, candidates); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
	if got := DidYouMean("extar", candidates); got != `; did you mean "extra"?` {
		t.Errorf("got %q", got)
	}
}

func TestErrorsQuoteTheirLinesInOrder(t *testing.T) {
	list := &List{Sources: &Sources{}}
	first := list.Sources.Add("a.smv", "one\n\té two\n")
	second := list.Sources.Add("b.smv", "three")
	list.Add(second.Span(), "late")
	two := Span{first.Base + 8, first.Base + 11}
	list.Add(two, "early").Note = "a note"
	list.Add(two, "repeated")
	want := "a.smv:2:4: early\n    2 | \té two\n      | \t  ^^^\n   a note\n" +
		"b.smv:1:1: late\n    1 | three\n      | ^^^^^"
	if got := list.Err().Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLongLinesAndLongListsAreCut(t *testing.T) {
	list := &List{Sources: &Sources{}}
	list.Sources.Add("a.smv", strings.Repeat("x", 100000))
	for i := range int32(1000) {
		list.Add(Span{50000 + i, 60000}, "wrong")
	}
	if text := list.Err().Error(); !list.Full() || strings.Count(text, "wrong") != MaxErrors || len(text) > 20000 {
		t.Errorf("full = %v, %d bytes", list.Full(), len(text))
	}
}

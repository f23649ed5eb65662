// Package diag holds positions in source files, and errors that quote the line at fault.
package diag

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Span is a half-open range of byte positions in a set of Sources. The zero Span is nowhere.
type Span struct{ From, To int32 }

// Through returns the span from the start of s to the end of last.
func (s Span) Through(last Span) Span { return Span{s.From, last.To} }

// File is one source text. Its bytes have the positions from Base on.
type File struct {
	Name       string
	Text       string
	Base       int32
	lines      []int32 // the offset at which each line starts
	hasMarkers bool
}

// Sources gives the files of one run disjoint positions, so that a Span need not name its file.
type Sources struct{ files []*File }

// Add registers a text in UTF-8 whose lines end in "\n".
func (s *Sources) Add(name, text string) *File {
	f := &File{Name: name, Text: text, Base: 1, lines: []int32{0}, hasMarkers: strings.HasPrefix(text, "#") || strings.Contains(text, "\n#")}
	if n := len(s.files); n > 0 {
		f.Base = s.files[n-1].Span().To + 1
	}
	for offset := 0; ; {
		i := strings.IndexByte(text[offset:], '\n')
		if i < 0 {
			break
		}
		offset += i + 1
		f.lines = append(f.lines, int32(offset))
	}
	s.files = append(s.files, f)
	return f
}

// File returns the file that holds span, or the first file for the zero Span.
func (s *Sources) File(span Span) *File {
	for _, f := range slices.Backward(s.files) {
		if span.From >= f.Base {
			return f
		}
	}
	return s.files[0]
}

// Text returns the source text of span.
func (s *Sources) Text(span Span) string {
	if span == (Span{}) {
		return ""
	}
	f := s.File(span)
	return f.Text[span.From-f.Base : span.To-f.Base]
}

// Place returns the file and line of span, as in lift.smv:17.
func (s *Sources) Place(span Span) string {
	name, line := s.File(span).origin(span)
	return name + ":" + strconv.Itoa(line)
}

var lineMarker = regexp.MustCompile(`^#(?:line)? ([0-9]{1,9})(?: ("(?:[^"\\\n]|\\.)*"))?`)

// origin returns the file and line that span comes from, going by the markers that a preprocessor leaves.
func (f *File) origin(span Span) (name string, line int) {
	here, numbered := f.Line(span), false
	line = here
	for i := here - 2; i >= 0 && f.hasMarkers; i-- {
		marker := lineMarker.FindStringSubmatch(f.Text[f.lines[i]:f.lines[i+1]])
		if marker == nil {
			continue
		}
		if first, _ := strconv.Atoi(marker[1]); !numbered {
			line, numbered = first+here-i-2, true
		}
		if name, err := strconv.Unquote(marker[2]); err == nil {
			return name, line
		}
	}
	return f.Name, line
}

// Span returns the whole file.
func (f *File) Span() Span { return Span{f.Base, f.Base + int32(len(f.Text))} }

// Line returns the number, from 1, of the line on which span starts.
func (f *File) Line(span Span) int {
	line, _ := slices.BinarySearch(f.lines, span.From-f.Base+1)
	return line
}

// split cuts the line on which span starts into the text before, in and after span.
func (f *File) split(span Span) (before, within, after string) {
	start, from := int(f.lines[f.Line(span)-1]), int(span.From-f.Base)
	rest, _, _ := strings.Cut(f.Text[from:], "\n")
	length := min(len(rest), int(span.To-span.From))
	return f.Text[start:from], rest[:length], rest[length:]
}

package syntax

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"unroll/internal/core/diag"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	identifier
	number
	wordLiteral
	reserved // a keyword or punctuation
	illegal
)

type token struct {
	kind tokenKind
	text string
	span diag.Span
	// role is never nil.
	role *role
}

// scanner cuts a text into tokens. Copying it saves its place.
type scanner struct {
	text   string
	base   int32
	offset int
	psl    bool
}

func (s *scanner) scan() token {
	s.skipBlanks()
	rest := s.text[s.offset:]
	kind, length := measure(rest)
	if s.psl {
		if word := pslToken.FindString(rest[:min(len(rest), 16)]); word != "" {
			kind, length = reserved, len(word)
		}
	}
	from := s.base + int32(s.offset)
	t := token{kind: kind, text: rest[:length], span: diag.Span{From: from, To: from + int32(length)}, role: noRole}
	s.offset += length
	if kind == identifier || kind == reserved {
		if role := roleOf(t.text); role != nil {
			t.kind, t.role = reserved, role
		}
	}
	return t
}

func (s *scanner) skipBlanks() {
	for s.offset < len(s.text) {
		length := blankLength(s.text[s.offset:])
		if length == 0 {
			return
		}
		s.offset += length
	}
}

// lineMarker is what a preprocessor leaves in its output.
var lineMarker = regexp.MustCompile(`^#(line)? [0-9]+`)

// blankLength measures the space or comment at the start of text.
func blankLength(text string) int {
	switch c := text[0]; {
	case c == ' ' || c >= '\t' && c <= '\r':
		return 1
	case c == '-' && strings.HasPrefix(text, "--"), c == '#' && lineMarker.MatchString(text):
		return lineLength(text)
	case c == '/' && strings.HasPrefix(text, "/--"):
		if end := strings.Index(text[3:], "--/"); end >= 0 {
			return end + len("/----/")
		}
	case c >= utf8.RuneSelf:
		if r, size := utf8.DecodeRuneInString(text); unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) {
			return size
		}
	}
	return 0
}

func lineLength(text string) int {
	line, _, _ := strings.Cut(text, "\n")
	return len(line)
}

// measure returns the kind and length of the token at the start of text.
func measure(text string) (tokenKind, int) {
	if text == "" {
		return endOfFile, 0
	}
	switch c := text[0]; {
	case isLetter(c):
		return identifier, span(text, continuesName)
	case isDigit(c):
		return measureNumber(text)
	case c == '"':
		if end := strings.IndexAny(text[1:], "\"\n"); end >= 0 && text[end+1] == '"' {
			return identifier, end + 2
		}
	case c == '#', c == '@', strings.HasPrefix(text, "//"), strings.HasPrefix(text, "/*"):
		return illegal, lineLength(text)
	case strings.HasPrefix(text, "/--"):
		return illegal, len(text)
	case strings.IndexByte("()[]{},;?+*/&|=", c) >= 0:
		return reserved, 1
	}
	for _, mark := range [...]string{":=", "::", ":", "!=", "!", "->", "-", "..", ".", "<->", "<=", "<<", "<", ">=", ">>", ">"} {
		if text[0] == mark[0] && strings.HasPrefix(text, mark) {
			return reserved, len(mark)
		}
	}
	_, size := utf8.DecodeRuneInString(text)
	return illegal, size
}

var wordPattern = regexp.MustCompile(`^0[us]?[bBoOdDhH][0-9]*_[0-9a-fA-F][0-9a-fA-F_]*`)

func measureNumber(text string) (tokenKind, int) {
	digits := span(text, isDigit)
	rest := text[digits:]
	switch {
	case len(rest) > 1 && rest[0] == '.' && isDigit(rest[1]):
		return illegal, digits + 1 + span(rest[1:], isDigit)
	case rest != "" && isLetter(rest[0]):
		if word := wordPattern.FindString(text); word != "" {
			return wordLiteral, len(word)
		}
	}
	return number, digits
}

func span(text string, accept func(byte) bool) int {
	length := 0
	for length < len(text) && accept(text[length]) {
		length++
	}
	return length
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' }

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func continuesName(c byte) bool { return isLetter(c) || isDigit(c) || c == '$' || c == '#' || c == '-' }

// OneLine returns source text without its comments, and with one space for each run of blanks.
func OneLine(text string) string {
	var line strings.Builder
	s := scanner{text: text}
	var end int32
	for t := s.scan(); t.kind != endOfFile; t = s.scan() {
		if t.span.From > end && line.Len() > 0 {
			line.WriteByte(' ')
		}
		line.WriteString(t.text)
		end = t.span.To
	}
	return line.String()
}

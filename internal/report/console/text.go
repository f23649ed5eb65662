package console

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
)

// Format is what a stream can show.
type Format struct {
	// Width is the number of columns to fit into.
	Width  int
	Colour bool
}

// Style is a colour or a weight.
type Style string

// The styles.
const (
	Plain  Style = ""
	Bold   Style = "1"
	Faint  Style = "2"
	Red    Style = "31"
	Green  Style = "32"
	Yellow Style = "33"
	Cyan   Style = "36"
)

const reset = "\x1b[0m"

// Paint gives one clean line of text a style, if the stream shows colour.
func (f Format) Paint(style Style, text string) string {
	if !f.Colour || style == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + reset
}

// Paragraph cleans and wraps text. The first line starts with lead, and the others
// are indented as far.
func (f Format) Paragraph(style Style, lead, text string) string {
	var out strings.Builder
	for _, line := range Wrap(Clean(text), f.Width-Width(lead)) {
		out.WriteString(f.Paint(style, lead+line) + "\n")
		lead = strings.Repeat(" ", Width(lead))
	}
	return out.String()
}

// Clean spells out whatever a terminal would obey rather than show, such as \x1b.
func Clean(text string) string {
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			out.WriteString(text[:size])
		} else {
			out.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		}
		text = text[size:]
	}
	return out.String()
}

// Width returns the number of columns that clean text takes.
func Width(text string) int { return runewidth.StringWidth(text) }

// Cut shortens clean text to a width, and ends it in dots if it did.
func Cut(text string, width int) string { return runewidth.Truncate(text, width, "...") }

// Wrap breaks clean text into at least one line, at spaces where it can.
func Wrap(text string, width int) []string { return Fill(strings.Split(text, " "), " ", width) }

// Fill joins clean items into at least one line. It breaks only an item that is
// wider than a line.
func Fill(items []string, separator string, width int) []string {
	const widestCharacter = 2
	width = max(width, widestCharacter)
	var lines []string
	line, used := "", 0
	for _, item := range items {
		size := Width(item)
		switch {
		case line == "":
		case used+len(separator)+size <= width:
			line, used = line+separator+item, used+len(separator)+size
			continue
		default:
			lines = append(lines, line)
		}
		if size > width {
			pieces := strings.Split(runewidth.Wrap(item, width), "\n")
			lines, item = append(lines, pieces[:len(pieces)-1]...), pieces[len(pieces)-1]
		}
		line, used = item, Width(item)
	}
	return append(lines, line)
}

// Seconds returns a duration to about three digits.
func Seconds(d time.Duration) string {
	switch seconds := d.Seconds(); {
	case seconds < 10:
		return fmt.Sprintf("%.2f s", seconds)
	case seconds < 100:
		return fmt.Sprintf("%.1f s", seconds)
	default:
		return fmt.Sprintf("%.0f s", seconds)
	}
}

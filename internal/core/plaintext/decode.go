// Package plaintext reads text as people save it.
package plaintext

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Decode returns the text of a file in UTF-8, with "\n" for line ends and no byte-order mark.
// Only comments and names hold more than ASCII, so a wrong guess at a code page changes no meaning.
func Decode(data []byte) string {
	var text string
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		text = decodeUTF32(data, binary.LittleEndian)
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		text = decodeUTF32(data, binary.BigEndian)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), len(data) > 1 && data[0] != 0 && data[1] == 0:
		text = decodeUTF16(data, binary.LittleEndian)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), len(data) > 1 && data[0] == 0 && data[1] != 0:
		text = decodeUTF16(data, binary.BigEndian)
	case utf8.Valid(data):
		text = string(data)
	default:
		text = decodeMixed(data)
	}
	const endOfFileMark = "\x1a" // left by DOS editors
	text = strings.TrimSuffix(strings.TrimPrefix(text, "\ufeff"), endOfFileMark)
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

func decodeUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

func decodeUTF32(data []byte, order binary.ByteOrder) string {
	runes := make([]rune, len(data)/4)
	for i := range runes {
		runes[i] = rune(order.Uint32(data[4*i:]))
	}
	return string(runes)
}

// windowsPunctuation is where Windows-1252 has the quotes and dashes that errors name.
var windowsPunctuation = map[byte]rune{0x85: '…', 0x91: '‘', 0x92: '’', 0x93: '“', 0x94: '”', 0x96: '–', 0x97: '—'}

// decodeMixed reads each byte that is not part of a UTF-8 sequence as Latin-1.
func decodeMixed(data []byte) string {
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			var found bool
			if r, found = windowsPunctuation[data[0]]; !found {
				r = rune(data[0])
			}
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// NeedsDecoding reports whether text that starts so is anything but ASCII or UTF-8 with no mark,
// whose lines end in "\n" or "\r\n". It lets a reader of large files stream the usual ones.
func NeedsDecoding(start []byte) bool {
	start = bytes.TrimSuffix(start, []byte("\r"))
	return bytes.HasPrefix(start, []byte("\ufeff")) || bytes.IndexByte(start, 0) >= 0 ||
		bytes.Count(start, []byte("\r")) > bytes.Count(start, []byte("\r\n"))
}

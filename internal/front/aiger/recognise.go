package aiger

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unroll/internal/core/plaintext"
)

// A gzipped file may unpack to freeBytes plus maxRatio times its size, up to maxBytes.
const (
	freeBytes = 16 << 20
	maxRatio  = 200
	maxBytes  = 1 << 30
)

var (
	gzipMagic   = []byte{0x1f, 0x8b}
	headerStart = regexp.MustCompile(`^a[ai]g(\s|$)`)
)

// Recognise reports whether data begins like an AIGER file, gzipped or not.
func Recognise(data []byte) bool {
	start := data[:min(len(data), longestStart)]
	if reader, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		// Damage after the first bytes is for Load to report.
		start, _ = io.ReadAll(io.LimitReader(reader, longestStart))
	}
	return headerStart.MatchString(strings.TrimSpace(plaintext.Decode(start)))
}

// longestStart has room for a header's first word in any encoding, after some empty lines.
const longestStart = 256

// plainText decodes an ASCII file. It leaves a binary one, whose gates are no text, as it is.
func plainText(data []byte) ([]byte, error) {
	start := data[:min(len(data), longestStart)]
	switch text := strings.TrimSpace(plaintext.Decode(start)); {
	case bytes.HasPrefix(data, []byte("aig")), !headerStart.MatchString(text):
		return data, nil
	case strings.HasPrefix(text, "aig"):
		return nil, errors.New("this binary file has been saved as text, which damages it; write it straight to a file, or use the ASCII form")
	}
	return []byte(plaintext.Decode(data)), nil
}

// unpack undoes gzip, if data is gzipped. It measures before it allocates.
func unpack(data []byte) ([]byte, error) {
	if !bytes.HasPrefix(data, gzipMagic) {
		return data, nil
	}
	limit := min(freeBytes+maxRatio*int64(len(data)), maxBytes)
	size, err := inflate(io.Discard, data, limit+1)
	if err != nil {
		return nil, err
	}
	if size > limit {
		return nil, fmt.Errorf("%d gzipped bytes unpack to more than %d MiB; if that is right, run gunzip first", len(data), limit>>20)
	}
	plain := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = inflate(plain, data, size)
	return plain.Bytes(), err
}

func inflate(w io.Writer, data []byte, limit int64) (size int64, err error) {
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		size, err = io.Copy(w, io.LimitReader(reader, limit))
	}
	if err != nil {
		return 0, fmt.Errorf("the gzipped data is damaged: %w", err)
	}
	return size, nil
}

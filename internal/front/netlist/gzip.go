package netlist

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"

	"unroll/internal/core/plaintext"
)

// A gzipped file may unpack to freeBytes plus maxRatio times its size, up to maxBytes.
const (
	freeBytes = 16 << 20
	maxRatio  = 200
	maxBytes  = 1 << 30
)

var gzipMagic = []byte{0x1f, 0x8b}

// Start returns as text the first bytes of data, or of what it unpacks to.
func Start(data []byte, most int) string {
	start := data[:min(len(data), most)]
	if reader, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		// Damage after the first bytes is for Unpack to report.
		start, _ = io.ReadAll(io.LimitReader(reader, int64(most)))
	}
	return plaintext.Decode(start)
}

// Unpack undoes gzip, if data is gzipped. It measures before it allocates.
func Unpack(data []byte) ([]byte, error) {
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

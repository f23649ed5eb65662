package randomsim

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// mix adds a word to a hash.
func mix(hash, word uint64) uint64 {
	hash = (hash ^ word + 1) * 0x9E3779B97F4A7C15
	hash = (hash ^ hash>>32) * 0xD6E8FEB86659FD93
	return hash ^ hash>>32
}

// stateHashes returns a hash of each lane's state.
func stateHashes(sys *model.System, values aig.Values) (hashes [64]uint64) {
	for latches := range slices.Chunk(sys.Latches, 64) {
		var block [64]uint64
		for i, latch := range latches {
			block[i] = values.Word(latch.Lit)
		}
		transpose(&block)
		for lane, word := range block {
			hashes[lane] = mix(hashes[lane], word)
		}
	}
	return hashes
}

// transpose mirrors a square of bits by swapping ever smaller blocks.
func transpose(rows *[64]uint64) {
	mask := uint64(1<<32 - 1)
	for width := 32; width > 0; width, mask = width/2, mask^mask<<(width/2) {
		for i := 0; i < 64; i = (i + width + 1) &^ width {
			swap := (rows[i]>>width ^ rows[i+width]) & mask
			rows[i] ^= swap << width
			rows[i+width] ^= swap
		}
	}
}

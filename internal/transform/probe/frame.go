package probe

import (
	"unroll/internal/core/aig"
	"unroll/internal/solving/cnf"
)

// FrameReader returns a function that reads one frame out of the latest model of u, as
// Walk.Jump takes it.
func (p *Probe) FrameReader(u *cnf.Unroller, frame int) func() (state, inputs []bool) {
	var leaves []aig.Lit
	for _, latch := range p.System.Latches {
		leaves = append(leaves, u.At(frame, latch.Lit))
	}
	for _, input := range p.System.Inputs {
		leaves = append(leaves, u.At(frame, input.Lit))
	}
	return func() (state, inputs []bool) {
		values, row := u.Values(), make([]bool, len(leaves))
		for i, leaf := range leaves {
			row[i] = values.Bool(leaf)
		}
		return row[:len(p.System.Latches)], row[len(p.System.Latches):]
	}
}

package bdd

// Sifting moves one variable, or one pair, through the order and leaves it where the
// nodes were fewest. See Rudell, "Dynamic variable ordering for ordered binary decision
// diagrams" (ICCAD 1993).

import (
	"cmp"
	"context"
	"slices"

	"unroll/internal/core/pace"
)

const (
	// visitsPerStep is how many nodes a swap looks at in the time of one step of an operation.
	visitsPerStep = 16
	pollVisits    = 1 << 16
)

// block is a variable or a pair, by the swapper's name for its first variable.
type block struct {
	name uint32
	size int
}

type sifter struct {
	*swapper
	ctx    context.Context
	err    error
	pollAt int64
	blocks []block
	// levels has the first level of each block.
	levels []int
}

// sift improves the order until it has spent about the given number of steps in vain, and
// returns how many it took in all.
func (w *Workspace) sift(steps int64) (int64, error) {
	s := &sifter{swapper: newSwapper(w.Manager), ctx: w.ctx}
	defer s.finish()
	for level, v := range w.order {
		if w.variables[v].primed {
			s.blocks[len(s.blocks)-1].size++
		} else {
			s.blocks, s.levels = append(s.blocks, block{uint32(level), 1}), append(s.levels, level)
		}
	}
	widest := slices.Clone(s.blocks)
	slices.SortStableFunc(widest, func(a, b block) int { return cmp.Compare(s.width(b), s.width(a)) })
	stop := steps * visitsPerStep
	for _, b := range widest {
		width, used, visits := s.width(b), s.used, s.visits
		if s.err != nil || visits > stop || width == 0 {
			break
		}
		// A move that saves a good part of the block's nodes pays for itself, and for one that does not.
		if s.place(slices.Index(s.blocks, b)); 2*(used-s.used) > width {
			stop += 2 * (s.visits - visits)
		}
	}
	return s.visits / visitsPerStep, s.err
}

func (s *sifter) width(b block) int {
	width := 0
	for _, nodes := range s.nodesOf[b.name:][:b.size] {
		width += len(nodes)
	}
	return width
}

// place tries the block at position in both directions, the shorter first, until the nodes grow by a tenth.
func (s *sifter) place(position int) {
	start, best, fewest := position, position, s.used
	direction := 1
	if 2*position < len(s.blocks) {
		direction = -1
	}
	for range 2 {
		position = s.move(position, start)
		for s.err == nil && position+direction >= 0 && position+direction < len(s.blocks) {
			position = s.move(position, position+direction)
			if s.used < fewest {
				best, fewest = position, s.used
			}
			if s.used > fewest+fewest/10 {
				break
			}
		}
		direction = -direction
	}
	s.move(position, best)
}

// move takes the block at one position to another, unless it is interrupted, and returns where it is.
func (s *sifter) move(from, to int) int {
	for ; from < to && s.err == nil; from++ {
		s.exchange(from)
	}
	for ; from > to && s.err == nil; from-- {
		s.exchange(from - 1)
	}
	return from
}

// exchange swaps the block at position with the one below it.
func (s *sifter) exchange(position int) {
	upper, lower, level := s.blocks[position], s.blocks[position+1], s.levels[position]
	for i := range lower.size {
		for j := upper.size - 1; j >= 0; j-- {
			s.swap(level + i + j)
		}
	}
	s.blocks[position], s.blocks[position+1], s.levels[position+1] = lower, upper, level+lower.size
	if s.visits >= s.pollAt {
		s.pollAt = s.visits + pollVisits
		s.err = pace.Poll(s.ctx)
	}
}

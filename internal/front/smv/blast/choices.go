package blast

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/bitvec"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/op"
)

// Branches returns the expressions of which an alias, a case, an array access or a union
// takes one. It returns nil for any other expression, and for a constant.
func Branches(e *ir.Expr) []*ir.Expr {
	switch {
	case e.Const != nil:
		return nil
	case e.Op == op.Alias, e.Op == op.Union:
		return e.Args
	case e.Op == op.Select:
		return e.Args[2:]
	case e.Op == op.Case:
		branches := make([]*ir.Expr, len(e.Args)/2)
		for i := range branches {
			branches[i] = e.Args[2*i+1]
		}
		return branches
	}
	return nil
}

// Taken returns the vector of the branch that an alias, a case or an array access takes.
// It encodes no condition that makes no difference.
func (c *Encoder) Taken(e *ir.Expr, branches []bitvec.Vector) bitvec.Vector {
	result := branches[len(branches)-1]
	if !slices.ContainsFunc(branches, func(v bitvec.Vector) bool { return !slices.Equal(v, result) }) {
		return result
	}
	if e.Op == op.Select {
		return c.Select(c.offset(c.value(e.Args[0]).data, e.Args[1].Const.Int, bitvec.Width(int64(len(branches)-1))), branches)
	}
	for i, branch := range slices.Backward(branches[:len(branches)-1]) {
		if c.Poll(); !slices.Equal(branch, result) {
			result = c.Mux(c.Truth(e.Args[2*i]), branch, result)
		}
	}
	return result
}

func (c *Encoder) choice(e *ir.Expr) value {
	branches := Branches(e)
	values, vectors := make([]value, len(branches)), make([]bitvec.Vector, len(branches))
	for i, branch := range branches {
		values[i] = c.value(branch)
	}
	layout := c.layoutFor(e.Type, values)
	for i, v := range values {
		c.Poll()
		vectors[i] = c.recode(v, layout)
	}
	return c.decode(layout, c.Taken(e, vectors))
}

// fold computes a vector for an expression from those of its branches.
type fold struct {
	// memo returns where the result for e is kept, or nil if e counts as a leaf.
	memo  func(e *ir.Expr) map[*ir.Expr]bitvec.Vector
	leaf  func(e *ir.Expr) bitvec.Vector
	union func(e *ir.Expr, members []bitvec.Vector) bitvec.Vector
}

// purpose names a fold whose results last as long as the encoder.
type purpose struct {
	layout  *Layout
	escapes bool
}

func (c *Encoder) lasting(p purpose) map[*ir.Expr]bitvec.Vector {
	if c.folds[p] == nil {
		c.folds[p] = map[*ir.Expr]bitvec.Vector{}
	}
	return c.folds[p]
}

func (c *Encoder) fold(root *ir.Expr, f fold) bitvec.Vector {
	result := func(e *ir.Expr) bitvec.Vector {
		if v, done := f.memo(e)[e]; done {
			return v
		}
		return f.leaf(e)
	}
	ir.Walk(root, func(e *ir.Expr) ([]*ir.Expr, bool) {
		memo := f.memo(e)
		if _, done := memo[e]; done || memo == nil {
			return nil, false
		}
		branches := Branches(e)
		return branches, branches != nil
	}, func(e *ir.Expr) {
		var vectors []bitvec.Vector
		for _, branch := range Branches(e) {
			c.Poll()
			vectors = append(vectors, result(branch))
		}
		if e.Op == op.Union {
			f.memo(e)[e] = f.union(e, vectors)
		} else {
			f.memo(e)[e] = c.Taken(e, vectors)
		}
	})
	return result(root)
}

// Choices returns the first bits of an endless supply of free ones.
type Choices func(count int) bitvec.Vector

// Assign returns the bits that a variable gets from e. Where e is a set, every value of
// the choices picks a member, and some value picks each. The layout goes down into the
// branches of a case, so that no value is converted twice.
func (c *Encoder) Assign(l *Layout, e *ir.Expr, choices Choices) bitvec.Vector {
	// used counts the choices under a set. Branches exclude each other, and so share theirs.
	used, ofSets := map[*ir.Expr]int{}, map[*ir.Expr]bitvec.Vector{}
	return c.fold(e, fold{
		memo: func(e *ir.Expr) map[*ir.Expr]bitvec.Vector {
			switch {
			case e.Type.Set:
				return ofSets
			case l.plain():
				return nil
			}
			return c.lasting(purpose{layout: l})
		},
		leaf: func(e *ir.Expr) (bits bitvec.Vector) {
			if !e.Type.Set {
				return c.recode(c.value(e), l)
			}
			bits, used[e] = c.pick(l, l.codes(ir.Union(*e.Const)), choices)
			return bits
		},
		union: func(e *ir.Expr, members []bitvec.Vector) bitvec.Vector {
			below := choicesUnder(e, used)
			used[e] = below + bitvec.Width(int64(len(members)-1))
			return c.Select(choices(used[e])[below:], members)
		},
	})
}

// choicesUnder returns the most choices that a branch of a set uses. used must have every
// union and constant below the set, and gets the cases and aliases between them.
func choicesUnder(set *ir.Expr, used map[*ir.Expr]int) int {
	ir.Walk(set, func(e *ir.Expr) ([]*ir.Expr, bool) {
		_, known := used[e]
		return Branches(e), e.Type.Set && !known
	}, func(e *ir.Expr) {
		used[e] = 0
		for _, branch := range Branches(e) {
			used[e] = max(used[e], used[branch])
		}
	})
	return used[set]
}

// Any returns the bits of a variable that may take any of its values.
func (c *common) Any(l *Layout, choices Choices) bitvec.Vector {
	if l.domain == nil {
		return choices(l.Width)
	}
	bits, _ := c.pick(l, l.codes(l.domain), choices)
	return bits
}

// pick returns one of some codes, and the number of choices that it takes.
func (c *common) pick(l *Layout, codes []ir.Interval, choices Choices) (bitvec.Vector, int) {
	if len(codes) == 0 { // only in a branch that is never taken
		return bitvec.Const(0, l.Width), 0
	}
	pieces, below := make([]bitvec.Vector, len(codes)), 0
	for i, interval := range codes {
		c.Poll()
		most := interval.High - interval.Low
		within := choices(bitvec.Width(most))
		pieces[i], below = c.Add(c.Clamp(within, most).Resize(l.Width), bitvec.Const(interval.Low, l.Width)), max(below, len(within))
	}
	used := below + bitvec.Width(int64(len(pieces)-1))
	return c.Select(choices(used)[below:], pieces), used
}

// Escapes tests whether e is, or as a set has, a value that a layout lacks.
func (c *Encoder) Escapes(l *Layout, e *ir.Expr) aig.Lit {
	if l.plain() {
		return aig.False
	}
	return c.fold(e, fold{
		memo: func(*ir.Expr) map[*ir.Expr]bitvec.Vector { return c.lasting(purpose{layout: l, escapes: true}) },
		leaf: func(e *ir.Expr) bitvec.Vector {
			if e.Const != nil {
				return bitvec.Vector{aig.Const(!l.domain.Contains(*e.Const))}
			}
			if e.Variable != nil && c.Layout(e.Variable) == l {
				return bitvec.Vector{aig.False}
			}
			return bitvec.Vector{c.inSet(c.value(e), l.domain).Not()}
		},
		union: joinWith(c.OrAll),
	})[0]
}

func joinWith(gate func(...aig.Lit) aig.Lit) func(*ir.Expr, []bitvec.Vector) bitvec.Vector {
	return func(_ *ir.Expr, members []bitvec.Vector) bitvec.Vector {
		return bitvec.Vector{gate(slices.Concat(members...)...)}
	}
}

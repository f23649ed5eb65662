package system

// An integer that is not assigned may take any value that the constraints allow, and the
// circuit has only those within the width. So this file reads the constraints for bounds.
// Whatever it does not understand bounds nothing.

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/limit"
	"unroll/internal/front/smv/op"
)

// chosenIntegers returns those that no assignment gives a value in this moment, inputs first.
func (m *moment) chosenIntegers(program *ir.Program) []*ir.Variable {
	var inputs, state []*ir.Variable
	for _, v := range program.Variables {
		switch {
		case !v.Unbounded || v.Always != nil:
		case m.initial && v.Role != ir.Input && v.Initial == nil, !m.initial && v.Role == ir.State && len(v.Steps) == 0:
			state = append(state, v)
		case !m.initial && v.Role == ir.Input:
			inputs = append(inputs, v)
		}
	}
	return slices.Concat(inputs, state)
}

// mayOverflow holds if the constraints may allow the first of the unknown integers a value
// beyond the width. The chosen ones before it are taken to be within theirs.
func (m *moment) mayOverflow(unknown []*ir.Variable) aig.Lit {
	either := aig.False
	for _, above := range []bool{true, false} {
		b := beyond{m, unknown, above, map[signedExpr]aig.Lit{}}
		all := aig.True
		for _, c := range m.constraints {
			all = m.And(all, b.mayBe(c, true))
		}
		either = m.Or(either, all)
	}
	return either
}

// beyond supposes that unknown[0] is above, or else below, all the values of its width.
type beyond struct {
	*moment
	unknown []*ir.Variable
	above   bool
	done    map[signedExpr]aig.Lit
}

type signedExpr struct {
	timed
	truth bool
}

// mayBe holds wherever e can have the given truth value.
func (b beyond) mayBe(e timed, truth bool) aig.Lit {
	key := signedExpr{e, truth}
	if _, known := b.done[key]; !known {
		b.done[key] = b.workOut(e, truth)
	}
	return b.done[key]
}

func (b beyond) workOut(e timed, truth bool) aig.Lit {
	if !b.readsAny(e, b.unknown) {
		return b.Or(b.excused(e), b.at(e, b.Truth(e.Expr)).NotIf(!truth))
	}
	operand := func(i int, truth bool) aig.Lit { return b.mayBe(timed{e.Args[i], e.ofState}, truth) }
	var operands []aig.Lit
	switch e.Op {
	case op.Alias, op.Not:
		return operand(0, truth != (e.Op == op.Not))
	case op.And, op.Or, op.Implies:
		for i := range e.Args {
			operands = append(operands, operand(i, truth != (e.Op == op.Implies && i == 0)))
		}
		if truth == (e.Op == op.And) {
			return b.AndAll(operands...)
		}
		return b.OrAll(operands...)
	case op.Case:
		rest := aig.True
		for i := len(e.Args) - 2; i >= 0; i -= 2 {
			rest = b.Or(b.And(operand(i, true), operand(i+1, truth)), b.And(operand(i, false), rest))
		}
		return rest
	case op.Equal, op.NotEqual, op.In, op.Less, op.AtMost, op.Greater, op.AtLeast:
		return b.mayCompare(e, truth)
	}
	return aig.True
}

// mayCompare takes a comparison of the integer with a value that is known.
func (b beyond) mayCompare(e timed, truth bool) aig.Lit {
	v := b.unknown[0]
	side := slices.IndexFunc(e.Args, func(arg *ir.Expr) bool {
		for arg.Op == op.Alias {
			arg = arg.Args[0]
		}
		return b.variableIn(timed{arg, e.ofState}) == v
	})
	if side < 0 || e.Op == op.In && side > 0 {
		return aig.True
	}
	other := timed{e.Args[1-side], e.ofState}
	if other.Type.Kind != ir.Integer || b.readsAny(other, b.unknown) {
		return aig.True
	}
	// While the other side is not as far out, the comparison has this value.
	plain := e.Op == op.NotEqual
	if e.Op != op.Equal && e.Op != op.NotEqual && e.Op != op.In {
		plain = (e.Op == op.Greater || e.Op == op.AtLeast) == (side == 0) == b.above
	}
	if truth == plain {
		return aig.True
	}
	if other.Type.Set {
		return b.Or(b.excused(other), b.at(other, b.Escapes(b.Layout(v), other.Expr)))
	}
	near := v.Domain.Hull()
	if b.above {
		near.Low = -limit.Integer
	} else {
		near.High = limit.Integer
	}
	return b.Or(b.excused(other), b.at(other, b.InRange(other.Expr, near).Not()))
}

package bddcheck

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/temporal"
)

type operator uint8

const (
	atom operator = iota
	negation
	conjunction
	// until is E [args[0] U args[1]], and globally is EG args[0].
	until
	globally
	// bounded is a path of at most window.To steps; see the positions below.
	bounded
)

// The arguments of a bounded formula. At each step before the window, and then at each
// step in it, the path either stops with success or goes on. Its last step must meet atEnd.
const (
	stopBefore = iota
	goOnBefore
	stopInside
	goOnInside
	atEnd
)

// formula is CTL with existential quantifiers only. Subformulas may be shared.
type formula struct {
	operator operator
	args     []*formula
	signal   aig.Lit
	window   temporal.Window
	// quantified is set if there is a path quantifier in the formula.
	quantified bool
}

var (
	always = &formula{signal: aig.True}
	never  = &formula{signal: aig.False}
)

func not(f *formula) *formula {
	switch f.operator {
	case negation:
		return f.args[0]
	case atom:
		return &formula{signal: f.signal.Not()}
	}
	return &formula{operator: negation, args: []*formula{f}, quantified: f.quantified}
}

func and(args ...*formula) *formula {
	quantified := slices.ContainsFunc(args, func(f *formula) bool { return f.quantified })
	return &formula{operator: conjunction, args: args, quantified: quantified}
}

func or(args ...*formula) *formula {
	negated := make([]*formula, len(args))
	for i, f := range args {
		negated[i] = not(f)
	}
	return not(and(negated...))
}

func exists(op operator, window *temporal.Window, args ...*formula) *formula {
	f := &formula{operator: op, args: args, quantified: true}
	if window != nil {
		f.window = *window
	}
	return f
}

func existsUntil(hold, reach *formula, window *temporal.Window) *formula {
	if window == nil {
		return exists(until, nil, hold, reach)
	}
	return exists(bounded, window, never, hold, reach, hold, reach)
}

func existsGlobally(hold *formula, window *temporal.Window) *formula {
	if window == nil {
		return exists(globally, nil, hold)
	}
	return exists(bounded, window, never, always, never, hold, hold)
}

func existsNext(f *formula) *formula { return existsUntil(always, f, &temporal.Window{From: 1, To: 1}) }

func allUntil(hold, reach *formula, window *temporal.Window) *formula {
	waiting := not(reach)
	broken := and(waiting, not(hold))
	if window == nil {
		return and(not(existsUntil(waiting, broken, nil)), not(existsGlobally(waiting, nil)))
	}
	return not(exists(bounded, window, not(hold), always, broken, waiting, waiting))
}

// normaliser rewrites formulas. It reads an LTL operator with a universal quantifier before it.
type normaliser struct {
	atoms []aig.Lit
	done  map[*temporal.Formula]*formula
}

func normalise(f *temporal.Formula, atoms []aig.Lit) *formula {
	return normaliser{atoms, map[*temporal.Formula]*formula{}}.normalise(f)
}

func (n normaliser) normalise(f *temporal.Formula) *formula {
	if n.done[f] == nil {
		args := make([]*formula, len(f.Args))
		for i, arg := range f.Args {
			args[i] = n.normalise(arg)
		}
		n.done[f] = n.apply(f, args)
	}
	return n.done[f]
}

func (n normaliser) apply(f *temporal.Formula, args []*formula) *formula {
	switch f.Op {
	case temporal.Atom:
		return &formula{signal: n.atoms[f.Atom]}
	case temporal.Not:
		return not(args[0])
	case temporal.And:
		return and(args...)
	case temporal.Or:
		return or(args...)
	case temporal.Iff:
		return and(or(not(args[0]), args[1]), or(args[0], not(args[1])))
	case temporal.EX:
		return existsNext(args[0])
	case temporal.AX, temporal.Next:
		return not(existsNext(not(args[0])))
	case temporal.EF:
		return existsUntil(always, args[0], f.Window)
	case temporal.AG, temporal.Globally:
		return not(existsUntil(always, not(args[0]), f.Window))
	case temporal.EG:
		return existsGlobally(args[0], f.Window)
	case temporal.AF, temporal.Finally:
		return not(existsGlobally(not(args[0]), f.Window))
	case temporal.EU:
		return existsUntil(args[0], args[1], f.Window)
	case temporal.Releases:
		return not(existsUntil(not(args[0]), not(args[1]), nil))
	default:
		return allUntil(args[0], args[1], f.Window)
	}
}

// sameInCTL reports whether an LTL formula keeps its meaning when each of its operators
// is given a universal quantifier. That holds where a violation never has to be
// shown for two subformulas on one path.
func sameInCTL(f *temporal.Formula) bool {
	if isPropositional(f) {
		return true
	}
	switch f.Op {
	case temporal.And, temporal.Next, temporal.Globally:
		return !slices.ContainsFunc(f.Args, func(arg *temporal.Formula) bool { return !sameInCTL(arg) })
	case temporal.Or:
		rest := slices.DeleteFunc(slices.Clone(f.Args), isPropositional)
		return len(rest) == 1 && sameInCTL(rest[0])
	case temporal.Finally, temporal.Until:
		return !slices.ContainsFunc(f.Args, isTemporal)
	case temporal.Releases:
		return isPropositional(f.Args[0]) && sameInCTL(f.Args[1])
	default:
		return false
	}
}

func isTemporal(f *temporal.Formula) bool {
	return f.Op > temporal.Iff || slices.ContainsFunc(f.Args, isTemporal)
}

func isPropositional(f *temporal.Formula) bool { return !isTemporal(f) }

package bddcheck

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"unroll/internal/core/aig"
	"unroll/internal/core/temporal"
	"unroll/internal/testmodel"
)

// oracle evaluates CTL state by state, from the definitions of the operators.
type oracle struct {
	space *testmodel.Space
	atoms []aig.Lit
	fair  []bool
}

func (o oracle) each(holds func(s int) bool) []bool {
	set := make([]bool, len(o.space.States))
	for s := range set {
		set[s] = holds(s)
	}
	return set
}

// someSuccessor reports whether a fair successor of s satisfies holds.
func (o oracle) someSuccessor(s int, holds func(int) bool) bool {
	return slices.ContainsFunc(o.space.States[s].Frames, func(f testmodel.Frame) bool {
		return f.Next >= 0 && o.fair[f.Next] && holds(f.Next)
	})
}

func (o oracle) allSuccessors(s int, holds func(int) bool) bool {
	return !o.someSuccessor(s, func(next int) bool { return !holds(next) })
}

func (o oracle) not(set []bool) []bool { return o.each(func(s int) bool { return !set[s] }) }

// until evaluates hold U reach for one quantifier over successors, within a window.
func (o oracle) until(quantify func(int, func(int) bool) bool, hold, reach []bool, w temporal.Window) []bool {
	set := reach
	for step := w.To - 1; step >= 0; step-- {
		later := set
		set = o.each(func(s int) bool {
			return step >= w.From && reach[s] || hold[s] && quantify(s, func(next int) bool { return later[next] })
		})
	}
	return set
}

// states is right for the fair states only.
func (o oracle) states(f *temporal.Formula) []bool {
	var args [][]bool
	for _, arg := range f.Args {
		args = append(args, o.states(arg))
	}
	all, window := o.each(func(int) bool { return true }), temporal.Window{To: len(o.space.States)}
	if f.Window != nil {
		window = *f.Window
	}
	some := func(hold, reach []bool) []bool { return o.until(o.someSuccessor, hold, reach, window) }
	every := func(hold, reach []bool) []bool {
		if f.Window != nil {
			return o.until(o.allSuccessors, hold, reach, window)
		}
		waiting := o.not(reach)
		forever, broken := o.space.FairStates(waiting), some(waiting, o.each(func(s int) bool { return waiting[s] && !hold[s] }))
		return o.each(func(s int) bool { return !forever[s] && !broken[s] })
	}
	switch f.Op {
	case temporal.Atom:
		return o.each(func(s int) bool { return o.space.States[s].Frames[0].Values.Bool(o.atoms[f.Atom]) })
	case temporal.Not:
		return o.not(args[0])
	case temporal.And:
		return o.each(func(s int) bool { return args[0][s] && args[1][s] })
	case temporal.Or:
		return o.each(func(s int) bool { return args[0][s] || args[1][s] })
	case temporal.Iff:
		return o.each(func(s int) bool { return args[0][s] == args[1][s] })
	case temporal.EX:
		return o.each(func(s int) bool { return o.someSuccessor(s, func(next int) bool { return args[0][next] }) })
	case temporal.AX:
		return o.each(func(s int) bool { return o.allSuccessors(s, func(next int) bool { return args[0][next] }) })
	case temporal.EF:
		return some(all, args[0])
	case temporal.AG:
		return o.not(some(all, o.not(args[0])))
	case temporal.AF:
		return every(all, args[0])
	case temporal.EG:
		return o.not(every(all, o.not(args[0])))
	case temporal.EU:
		return some(args[0], args[1])
	default:
		return every(args[0], args[1])
	}
}

func (o oracle) holds(f *temporal.Formula) bool {
	set := o.states(f)
	return !slices.Contains(o.each(func(s int) bool { return o.space.States[s].Depth == 0 && o.fair[s] && !set[s] }), true)
}

// distance answers a COMPUTE by trying every number of steps.
func (o oracle) distance(f *temporal.Formula) string {
	from, to, all := o.states(f.Args[0]), o.states(f.Args[1]), o.each(func(int) bool { return true })
	someFair := func(holds func(int) bool) bool {
		return slices.Contains(o.each(func(s int) bool { return o.fair[s] && holds(s) }), true)
	}
	isMax := f.Op == temporal.MaxDistance
	if isMax && (!someFair(func(s int) bool { return from[s] }) || !someFair(func(s int) bool { return to[s] })) {
		return "undefined"
	}
	for steps := range len(all) + 1 {
		can := o.until(o.someSuccessor, all, to, temporal.Window{To: steps})
		must := o.until(o.allSuccessors, all, to, temporal.Window{To: steps})
		if isMax && !someFair(func(s int) bool { return from[s] && !must[s] }) ||
			!isMax && someFair(func(s int) bool { return from[s] && can[s] }) {
			return strconv.Itoa(steps)
		}
	}
	return "infinity"
}

const atomCount = 3

var (
	ctlOperators = []temporal.Op{temporal.EX, temporal.AX, temporal.EF, temporal.AF, temporal.EG, temporal.AG, temporal.AG, temporal.EU, temporal.AU}
	ltlOperators = []temporal.Op{temporal.Next, temporal.Globally, temporal.Globally, temporal.Finally, temporal.Until, temporal.Releases, temporal.Once}
)

func randomFormula(rng *rand.Rand, operators []temporal.Op, depth int) *temporal.Formula {
	if depth == 0 {
		return temporal.NewAtom(rng.IntN(atomCount))
	}
	choices := append([]temporal.Op{temporal.Not, temporal.And, temporal.Or, temporal.Iff}, operators...)
	f := temporal.New(choices[rng.IntN(len(choices))], randomFormula(rng, operators, depth-1))
	if slices.Contains([]temporal.Op{temporal.And, temporal.Or, temporal.Iff, temporal.EU, temporal.AU, temporal.Until, temporal.Releases}, f.Op) {
		f.Args = slices.Insert(f.Args, rng.IntN(2), randomFormula(rng, operators, rng.IntN(depth)))
	}
	if (f.Op >= temporal.EF || f.Op == temporal.Globally || f.Op == temporal.Finally) && rng.IntN(4) == 0 {
		from := rng.IntN(3)
		f.Window = &temporal.Window{From: from, To: from + rng.IntN(3)}
	}
	return f
}

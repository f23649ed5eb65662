package smvtest

import (
	"slices"
)

// Verdicts says which properties hold, in declaration order.
func (g *Graph) Verdicts() []bool {
	var verdicts []bool
	for _, s := range g.model.specs {
		switch s.kind {
		case "CTLSPEC":
			verdicts = append(verdicts, g.holdsCTL(s.formula))
		case "LTLSPEC":
			verdicts = append(verdicts, g.holdsLTL(s.formula))
		default:
			verdicts = append(verdicts, g.holdsAlways(s))
		}
	}
	return verdicts
}

// HasDeadlock reports whether a reachable state has no successor.
func (g *Graph) HasDeadlock() bool {
	stuck := g.reachable()
	for _, s := range g.Steps {
		stuck[s.From] = false
	}
	return slices.Contains(stuck, true)
}

// HasFairPath reports whether some initial state starts a fair path.
func (g *Graph) HasFairPath() bool { return !g.holdsLTL(not(always)) }

func (g *Graph) reachable() []bool {
	var reversed []arc
	for _, s := range g.Steps {
		reversed = append(reversed, arc{from: s.To, to: s.From})
	}
	return reaching(g.where(func(i int) bool { return g.States[i].Initial }), reversed)
}

func (g *Graph) where(holds func(state int) bool) []bool {
	set := make([]bool, len(g.States))
	for i := range set {
		set[i] = holds(i)
	}
	return set
}

func (g *Graph) holdsAlways(s spec) bool {
	reachable := g.reachable()
	if s.onSteps {
		return !slices.ContainsFunc(g.Steps, func(t Step) bool { return reachable[t.From] && !s.formula.atom.holds(&t.step) })
	}
	return !slices.Contains(g.where(func(i int) bool { return reachable[i] && !s.formula.atom.holds(&step{now: g.States[i].row}) }), true)
}

// arc labels a step with the fairness conditions that it meets.
func (g *Graph) arc(s *Step, withCompassion bool) arc {
	a := arc{from: s.From, to: s.To}
	for i, condition := range g.model.justice {
		a.justice |= uint(condition.value(&s.step)) << i
	}
	for i, pair := range g.model.compassion {
		if withCompassion {
			a.triggers |= uint(pair[0].value(&s.step)) << i
			a.responses |= uint(pair[1].value(&s.step)) << i
		}
	}
	return a
}

// holdsCTL ignores compassion, as NuSMV does.
func (g *Graph) holdsCTL(root *formula) bool {
	var arcs []arc
	for i := range g.Steps {
		arcs = append(arcs, g.arc(&g.Steps[i], false))
	}
	leaving := func(set []bool) []arc {
		return slices.DeleteFunc(slices.Clone(arcs), func(a arc) bool { return !set[a.from] })
	}
	fair := fairNodes(len(g.States), arcs, len(g.model.justice))
	sets := map[*formula][]bool{}
	for _, f := range subformulas(nil, root) {
		left, right := sets[f.left], sets[f.right]
		switch f.operator {
		case isAtom:
			sets[f] = g.where(func(i int) bool { return f.atom.holds(&step{now: g.States[i].row}) })
		case isNot:
			sets[f] = g.where(func(i int) bool { return !left[i] })
		case isAnd:
			sets[f] = g.where(func(i int) bool { return left[i] && right[i] })
		case isEX:
			sets[f] = make([]bool, len(g.States))
			for _, a := range arcs {
				sets[f][a.from] = sets[f][a.from] || left[a.to] && fair[a.to]
			}
		case isEU:
			sets[f] = reaching(g.where(func(i int) bool { return right[i] && fair[i] }), leaving(left))
		default:
			sets[f] = fairNodes(len(g.States), leaving(left), len(g.model.justice))
		}
	}
	return !slices.Contains(g.where(func(i int) bool { return g.States[i].Initial && fair[i] && !sets[root][i] }), true)
}

// subformulas appends those under f that the list lacks, operands first.
func subformulas(list []*formula, f *formula) []*formula {
	if f == nil || slices.Contains(list, f) {
		return list
	}
	return append(subformulas(subformulas(list, f.left), f.right), f)
}

// tableau gives each temporal subformula a bit. In a node of the product, that of X f or of
// an until is a promise that f or the until holds now; that of Y f or of a since records
// whether f or the since held a step ago.
type tableau struct {
	formulas []*formula
	cells    map[*formula]int
	future   uint
	untils   []*formula
}

func newTableau(root *formula) *tableau {
	t := &tableau{formulas: subformulas(nil, root), cells: map[*formula]int{}}
	for _, f := range t.formulas {
		if f.operator == isX || f.operator == isU {
			t.future |= 1 << len(t.cells)
		}
		if f.operator == isU {
			t.untils = append(t.untils, f)
		}
		if f.operator >= isX {
			t.cells[f] = len(t.cells)
		}
	}
	return t
}

// move is one way through the tableau on a step.
type move struct {
	from, to  uint
	fulfilled uint // a bit for each until that is not left waiting
	rootHolds bool
}

// moves returns a move for each value of the past's records and of the next promises.
func (t *tableau) moves(s *step) []move {
	moves := make([]move, 1<<len(t.cells))
	values := map[*formula]bool{}
	for given := range uint(len(moves)) {
		var kept uint
		for _, f := range t.formulas {
			bit, left, right := given>>t.cells[f]&1 == 1, values[f.left], values[f.right]
			switch f.operator {
			case isAtom:
				values[f] = f.atom.holds(s)
			case isNot:
				values[f] = !left
			case isAnd:
				values[f] = left && right
			case isX, isY:
				values[f], kept = bit, kept|uint(truth(left))<<t.cells[f]
			default:
				values[f] = right || left && bit
				kept |= uint(truth(values[f])) << t.cells[f]
			}
		}
		m := move{from: kept&t.future | given&^t.future, to: given&t.future | kept&^t.future, rootHolds: values[t.formulas[len(t.formulas)-1]]}
		for i, f := range t.untils {
			m.fulfilled |= uint(truth(!values[f] || values[f.right])) << i
		}
		moves[given] = m
	}
	return moves
}

// letter tells apart the steps on which some atom differs.
func (t *tableau) letter(s *step) (letter uint64) {
	for _, f := range t.formulas {
		if f.operator == isAtom {
			letter = letter<<1 | uint64(f.atom.value(s))
		}
	}
	return letter
}

func (g *Graph) holdsLTL(root *formula) bool {
	t, conditions := newTableau(root), len(g.model.justice)
	bits, moves := len(t.cells), map[uint64][]move{}
	type labelled struct {
		arc
		letter uint64
	}
	distinct := map[labelled]bool{}
	for i := range g.Steps {
		s := &g.Steps[i]
		letter := t.letter(&s.step)
		if distinct[labelled{g.arc(s, true), letter}] = true; moves[letter] == nil {
			moves[letter] = t.moves(&s.step)
		}
	}
	var arcs []arc
	var afterFailure []int
	for s := range distinct {
		for _, m := range moves[s.letter] {
			a := s.arc
			a.from, a.to, a.justice = s.from<<bits|int(m.from), s.to<<bits|int(m.to), a.justice|m.fulfilled<<conditions
			if arcs = append(arcs, a); g.States[s.from].Initial && m.from&^t.future == 0 && !m.rootHolds {
				afterFailure = append(afterFailure, a.to)
			}
		}
	}
	fair := fairNodes(len(g.States)<<bits, arcs, conditions+len(t.untils))
	return !slices.ContainsFunc(afterFailure, func(node int) bool { return fair[node] })
}

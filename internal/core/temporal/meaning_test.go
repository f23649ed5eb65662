package temporal

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomFormula(rng *rand.Rand, depth int, operators []Op) *Formula {
	if depth == 0 {
		return NewAtom(rng.IntN(2))
	}
	f := New(operators[rng.IntN(len(operators))], randomFormula(rng, rng.IntN(depth), operators))
	switch f.Op {
	case And, Or, Iff, Until, Releases, Since, Triggered, EU, AU:
		f.Args = append(f.Args, randomFormula(rng, rng.IntN(depth), operators))
	case Globally, Finally, Historically, Once:
		if from := rng.IntN(3); rng.IntN(3) == 0 {
			f.Window = &Window{from, from + rng.IntN(3)}
		}
	default:
	}
	return f
}

var linearOperators = []Op{Not, And, Or, Iff, Next, Globally, Finally, Until, Releases, Previous, WeakPrevious, Historically, Once, Since, Triggered}

type lasso struct {
	atoms       [][]bool
	steps, loop int
}

func randomLasso(rng *rand.Rand) lasso {
	l := lasso{atoms: make([][]bool, 2), steps: 1 + rng.IntN(4)}
	l.loop = rng.IntN(l.steps)
	for i := range 2 * l.steps {
		l.atoms[i%2] = append(l.atoms[i%2], rng.IntN(2) == 0)
	}
	return l
}

// horizon is further than any formula of these tests needs to look ahead.
const horizon = 16

// holds is the textbook meaning of LTL, with quantifiers over steps.
func (l lasso) holds(f *Formula, step int) bool {
	left := func(at int) bool { return l.holds(f.Args[0], at) }
	right := func(at int) bool { return l.holds(f.Args[len(f.Args)-1], at) }
	switch f.Op {
	case Atom:
		if step >= l.steps {
			step = l.loop + (step-l.loop)%(l.steps-l.loop)
		}
		return l.atoms[f.Atom][step]
	case Not:
		return !left(step)
	case And:
		return left(step) && right(step)
	case Or:
		return left(step) || right(step)
	case Iff:
		return left(step) == right(step)
	case Next:
		return left(step + 1)
	case Previous:
		return step > 0 && left(step-1)
	case WeakPrevious:
		return step == 0 || left(step-1)
	default:
	}
	window, direction := Window{0, horizon}, 1
	if f.Op.IsPast() {
		window.To, direction = step, -1
	}
	if f.Window != nil {
		window = *f.Window
	}
	sought := slices.Contains([]Op{Finally, Until, Once, Since}, f.Op)
	for distance := window.From; distance <= window.To && step+direction*distance >= 0; distance++ {
		if at := step + direction*distance; right(at) == sought {
			return sought
		} else if len(f.Args) == 2 && left(at) != sought {
			break
		}
	}
	return !sought
}

func TestPathsAndNegationsFollowTheDefinitions(t *testing.T) {
	for seed := range uint64(5000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		f, l, step := randomFormula(rng, 3, linearOperators), randomLasso(rng), rng.IntN(9)
		want := map[bool]Truth{true: Holds, false: Fails}[l.holds(f, step)]
		if got := NewPath(l.atoms, l.steps, l.loop).At(f, step); got != want {
			t.Fatalf("seed %d: got %d, want %d", seed, got, want)
		}
		if got := NewPath(l.atoms, l.steps, -1).At(f, step); got == -want {
			t.Fatalf("seed %d: a finite path settles on %d, against one of its continuations", seed, got)
		}
		if l.holds(Negation(f), step) == (want == Holds) {
			t.Fatalf("seed %d: the negation has the formula's value", seed)
		}
	}
}

// tree is a model whose paths are lassos that share their first steps: each state has the
// paths through it, and so CTL can be read off them.
type tree []lasso

func randomTree(rng *rand.Rand) tree {
	paths := tree{randomLasso(rng)}
	for range 3 {
		parent, tail := paths[rng.IntN(len(paths))], randomLasso(rng)
		shared := 1 + rng.IntN(parent.steps)
		for i := range tail.atoms {
			tail.atoms[i] = slices.Concat(parent.atoms[i][:shared], tail.atoms[i])
		}
		paths = append(paths, lasso{tail.atoms, shared + tail.steps, shared + tail.loop})
	}
	return paths
}

// through returns the paths that cannot be told from l up to a step.
func (paths tree) through(l lasso, step int) tree {
	return slices.DeleteFunc(slices.Clone(paths), func(other lasso) bool {
		for i := range 2 * (step + 1) {
			if atom := NewAtom(i % 2); l.holds(atom, i/2) != other.holds(atom, i/2) {
				return true
			}
		}
		return false
	})
}

// holds is the meaning of CTL at a step of one of the paths.
func (paths tree) holds(f *Formula, l lasso, step int) bool {
	if f.Op == Atom {
		return l.holds(f, step)
	}
	// along applies an operator of LTL to the values of f's arguments on the rest of a path.
	along := func(op Op, path lasso, steps int) bool {
		rest, linear := lasso{steps: steps, loop: steps - 1}, New(op)
		for i, arg := range f.Args {
			row := make([]bool, steps)
			for at := range row {
				row[at] = paths.holds(arg, path, step+at)
			}
			rest.atoms, linear.Args = append(rest.atoms, row), append(linear.Args, NewAtom(i))
		}
		return rest.holds(linear, 0)
	}
	if !f.Op.IsBranching() {
		return along(f.Op, l, 1)
	}
	op := map[Op]Op{EX: Next, AX: Next, EF: Finally, AF: Finally, EG: Globally, AG: Globally, EU: Until, AU: Until}[f.Op]
	some := slices.Contains([]Op{EX, EF, EG, EU}, f.Op)
	return some == slices.ContainsFunc(paths.through(l, step), func(path lasso) bool { return along(op, path, horizon) == some })
}

func TestALinearReadingHoldsOnAllPathsExactlyWhenTheFormulaDoes(t *testing.T) {
	read := 0
	for seed := range uint64(40000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		f, paths := randomFormula(rng, 3, []Op{Not, Not, And, Or, Iff, EX, AX, EF, AF, EG, AG, EU, AU}), randomTree(rng)
		if seed%2 == 0 { // an existential formula has a reading only when it is negated
			f = New(Not, f)
		}
		linear, ok := Linear(f)
		if !ok {
			continue
		}
		read++
		if everywhere := !slices.ContainsFunc(paths, func(l lasso) bool { return !l.holds(linear, 0) }); everywhere != paths.holds(f, paths[0], 0) {
			t.Fatalf("seed %d: the reading is %v, and the formula is not", seed, everywhere)
		}
	}
	if read < 10000 {
		t.Errorf("only %d formulas have a reading", read)
	}
}

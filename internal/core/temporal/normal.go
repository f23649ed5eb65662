package temporal

// Negation returns the negation of an LTL formula in normal form: Not stands only
// before atoms, and there is no Iff and no Window.
func Negation(f *Formula) *Formula { return normaliser{}.normal(f, true) }

type normaliser map[signed]*Formula

var duals = map[Op]Op{
	And: Or, Or: And, Next: Next, Globally: Finally, Finally: Globally, Until: Releases, Releases: Until,
	Previous: WeakPrevious, WeakPrevious: Previous, Historically: Once, Once: Historically,
	Since: Triggered, Triggered: Since,
	SomeMatch: EveryMatch, EveryMatch: SomeMatch, WeakSomeMatch: StrongEveryMatch, StrongEveryMatch: WeakSomeMatch,
}

func (n normaliser) normal(f *Formula, negated bool) *Formula {
	key := signed{f, negated}
	if n[key] == nil {
		n[key] = n.rewrite(f, negated)
	}
	return n[key]
}

func (n normaliser) rewrite(f *Formula, negated bool) *Formula {
	switch f.Op {
	case Atom:
		if negated {
			return New(Not, f)
		}
		return f
	case Not:
		return n.normal(f.Args[0], !negated)
	case Iff:
		a, b := f.Args[0], f.Args[1]
		return New(Or, New(And, n.normal(a, false), n.normal(b, negated)), New(And, n.normal(a, true), n.normal(b, !negated)))
	}
	normal := &Formula{Op: f.Op, Automaton: f.Automaton}
	if negated {
		normal.Op = duals[f.Op]
	}
	for i, arg := range f.Args {
		isGuard := f.Automaton != nil && i > 0
		normal.Args = append(normal.Args, n.normal(arg, negated && !isGuard))
	}
	if f.Window != nil {
		return unfold(normal.Op, normal.Args[0], *f.Window)
	}
	return normal
}

// unfold spells a bounded operator with single steps.
func unfold(op Op, arg *Formula, window Window) *Formula {
	spelling := map[Op]struct{ join, step Op }{
		Globally: {And, Next}, Finally: {Or, Next}, Historically: {And, WeakPrevious}, Once: {Or, Previous},
	}[op]
	f := arg
	for range window.To - window.From {
		f = New(spelling.join, arg, New(spelling.step, f))
	}
	for range window.From {
		f = New(spelling.step, f)
	}
	return f
}

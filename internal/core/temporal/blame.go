package temporal

// Culprit is an atom that has the wrong value at a step.
type Culprit struct {
	Atom int
	// Step lies within the stem or the first pass through the loop.
	Step  int
	Value bool
	// Forever is set if the formula needed the other value at some later step, in vain.
	Forever bool
}

// Blame follows a formula that fails at step 0 down to the atom that makes it fail. It
// returns false where the way down is not unique enough to be of help.
func (p *Path) Blame(f *Formula) (Culprit, bool) {
	step, value, forever := 0, Fails, false
	for f.Op != Atom {
		if len(f.Args) == 0 {
			return Culprit{}, false
		}
		if f.Op == EveryMatch && value == Fails {
			f, step, forever = f.Args[0], p.failingMatch(f, step), false
			continue
		}
		last := f.Args[len(f.Args)-1]
		decisive := value == -neutral(f.Op) // one argument or step suffices for this value
		switch {
		case f.Op == Not:
			value = -value
		case f.Op == Next:
			step++
		case f.Op == And || f.Op == Or:
			last = p.culpable(f, step, value)
		case f.Op < Globally || f.Op > Releases:
			return Culprit{}, false
		case decisive:
			// What goes wrong again and again is best shown in the loop.
			if forever && f.Window == nil && p.At(f, max(step, p.stem)) == value {
				step = max(step, p.stem)
			}
			if f.Window != nil {
				step += f.Window.From
			}
			for p.At(last, step) != value {
				step++
			}
			forever = false
		case f.Window != nil:
			step += f.Window.To
		case len(f.Args) == 1:
			forever = true
		default:
			last, step, forever = p.abandoned(f, step, value)
		}
		f = last
	}
	if step >= p.stem {
		step = p.stem + (step-p.stem)%p.period
	}
	culprit := Culprit{Atom: f.Atom, Step: step, Value: value == Holds, Forever: forever}
	for later := min(step, p.stem); later < p.stem+p.period; later++ {
		culprit.Forever = culprit.Forever && p.At(f, later) == value
	}
	return culprit, true
}

// failingMatch returns the first step at which a match from the given one ends in vain.
func (p *Path) failingMatch(f *Formula, step int) int {
	for active := map[int]bool{0: true}; ; step++ {
		next := map[int]bool{}
		for _, e := range f.Automaton.Edges {
			next[e.To] = next[e.To] || active[e.From] && p.At(f.Args[e.Guard], step) == Holds
		}
		if active = next; next[Accept] && p.At(f.Args[0], step) == Fails {
			return step
		}
	}
}

// culpable picks the last argument that has the value: in p -> q that is q.
func (p *Path) culpable(f *Formula, step int, value Truth) (culprit *Formula) {
	for _, arg := range f.Args {
		if p.At(arg, step) == value {
			culprit = arg
		}
	}
	return culprit
}

// abandoned explains a U b failing, or a V b holding: a gives out, or else b never comes.
func (p *Path) abandoned(f *Formula, from int, value Truth) (arg *Formula, step int, forever bool) {
	for step = from; step < from+len(p.sequence(f).values); step++ {
		if p.At(f.Args[0], step) == value {
			return f.Args[0], step, false
		}
	}
	return f.Args[1], from, true
}

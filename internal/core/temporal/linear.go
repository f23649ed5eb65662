package temporal

// Linear returns an LTL formula that holds on all fair paths from a state exactly
// when the CTL formula f holds in that state, if f has such a reading. That is so
// as long as no choice between two futures has to be made before a path is known:
// AG (p -> AF q) has one, and AF AG p and AG p | AG q have none.
func Linear(f *Formula) (*Formula, bool) {
	r := linearReader{read: map[signed]*Formula{}, plain: map[*Formula]bool{}}
	linear := r.reading(f, false)
	return linear, linear != nil
}

// signed is a formula or its negation.
type signed struct {
	*Formula
	negated bool
}

type linearReader struct {
	read  map[signed]*Formula
	plain map[*Formula]bool
}

// propositional reports whether f has no temporal operator.
func (r linearReader) propositional(f *Formula) bool {
	plain, known := r.plain[f]
	if !known {
		plain = f.Op <= Iff
		for _, arg := range f.Args {
			plain = plain && r.propositional(arg)
		}
		r.plain[f] = plain
	}
	return plain
}

// reading returns nil where there is none.
func (r linearReader) reading(f *Formula, negated bool) *Formula {
	key := signed{f, negated}
	linear, known := r.read[key]
	if !known {
		linear = r.translate(f, negated)
		r.read[key] = linear
	}
	return linear
}

func (r linearReader) translate(f *Formula, negated bool) *Formula {
	switch op := (signedOp{f.Op, negated}); {
	case r.propositional(f) && negated:
		return New(Not, f)
	case r.propositional(f):
		return f
	case f.Op == Not:
		return r.reading(f.Args[0], !negated)
	case op.is(And, Or):
		return r.apply(And, f, negated)
	case op.is(Or, And) && r.temporalArgs(f) == 1:
		return r.apply(Or, f, negated)
	case op.is(AX, EX):
		return r.apply(Next, f, negated)
	case op.is(AG, EF):
		return r.apply(Globally, f, negated)
	case op.is(AF, EG) && r.propositional(f.Args[0]):
		return r.apply(Finally, f, negated)
	case op == signedOp{AU, false} && f.Window == nil && r.propositional(f.Args[1]):
		return r.apply(Until, f, negated)
	case op == signedOp{EU, true} && f.Window == nil && r.propositional(f.Args[0]):
		return r.apply(Releases, f, negated)
	}
	return nil
}

type signedOp struct {
	op      Op
	negated bool
}

// is reports whether s is op itself or the negation of its dual.
func (s signedOp) is(op, dual Op) bool {
	return s == signedOp{op, false} || s == signedOp{dual, true}
}

func (r linearReader) temporalArgs(f *Formula) (count int) {
	for _, arg := range f.Args {
		if !r.propositional(arg) {
			count++
		}
	}
	return count
}

func (r linearReader) apply(op Op, f *Formula, negated bool) *Formula {
	linear := &Formula{Op: op, Window: f.Window}
	for _, arg := range f.Args {
		reading := r.reading(arg, negated)
		if reading == nil {
			return nil
		}
		linear.Args = append(linear.Args, reading)
	}
	return linear
}

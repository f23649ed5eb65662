package temporal

// Fold returns a CTL formula that holds in the same fair states as f, without the parts
// that constant atoms make idle. A fair state starts a fair path, so a path quantifier
// leaves a constant as it is: AG (EX TRUE | p) becomes TRUE.
func Fold(f *Formula, constant func(atom int) (value, isConstant bool)) *Formula {
	return folder{constant, map[*Formula]folded{}}.fold(f).Formula
}

type folder struct {
	constant func(atom int) (value, isConstant bool)
	done     map[*Formula]folded
}

type folded struct {
	*Formula
	value, isConstant bool
}

func (r folder) fold(f *Formula) folded {
	result, done := r.done[f]
	if !done {
		result = r.rewrite(f)
		r.done[f] = result
	}
	return result
}

func (r folder) rewrite(f *Formula) folded {
	if f.Op == Atom {
		value, isConstant := r.constant(f.Atom)
		return folded{f, value, isConstant}
	}
	rest := &Formula{Op: f.Op, Window: f.Window}
	junction := f.Op == And || f.Op == Or
	for i, arg := range f.Args {
		switch arg := r.fold(arg); {
		case !arg.isConstant, f.Op == Iff, f.Op == EU, f.Op == AU:
			rest.Args = append(rest.Args, arg.Formula)
		case f.Op == Not:
			return folded{New(Not, arg.Formula), !arg.value, true}
		case !junction: // a path quantifier
			return arg
		case arg.value == (f.Op == Or): // it decides the junction
			return arg
		case i == len(f.Args)-1 && len(rest.Args) == 0: // all were idle, and one must stay
			return arg
		}
	}
	if junction && len(rest.Args) == 1 {
		return folded{Formula: rest.Args[0]}
	}
	return folded{Formula: rest}
}

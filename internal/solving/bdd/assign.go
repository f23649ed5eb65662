package bdd

// Assignment gives values to some variables.
type Assignment struct {
	tag uint32
	// values has 0 for a free variable, and otherwise its value plus one.
	values []Ref
}

// Assign returns the assignment that makes the literals true.
func (w *Workspace) Assign(literals []Literal) *Assignment {
	a := &Assignment{tag: w.newTags(1), values: make([]Ref, len(w.variables))}
	for _, l := range literals {
		a.values[l.Var] = False.NotIf(l.Value) + 1
	}
	return a
}

// Cofactor returns f with the assigned variables replaced by their values.
func (w *Workspace) Cofactor(f Ref, a *Assignment) Ref {
	return w.run(f, False, func() Ref { return w.cofactor(f, a) })
}

func (w *Workspace) cofactor(f Ref, a *Assignment) Ref {
	if f <= True {
		return f
	}
	level := w.level(f)
	f0, f1 := w.branches(f)
	if v := w.order[level]; int(v) < len(a.values) {
		switch a.values[v] {
		case False + 1:
			return w.cofactor(f0, a)
		case True + 1:
			return w.cofactor(f1, a)
		}
	}
	if result, ok := w.lookup(f, False, a.tag); ok {
		return result
	}
	w.step()
	low := w.Hold(w.cofactor(f0, a))
	high := w.cofactor(f1, a)
	w.drop()
	return w.remember(f, False, a.tag, w.branch(level, low, high))
}

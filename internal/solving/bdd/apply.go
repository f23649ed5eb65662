package bdd

// And returns the conjunction of f and g.
func (w *Workspace) And(f, g Ref) Ref { return w.run(f, g, func() Ref { return w.and(f, g) }) }

// Or returns the disjunction of f and g.
func (w *Workspace) Or(f, g Ref) Ref { return w.And(f.Not(), g.Not()).Not() }

// Without returns f and not g.
func (w *Workspace) Without(f, g Ref) Ref { return w.And(f, g.Not()) }

// Xor returns the exclusive or of f and g.
func (w *Workspace) Xor(f, g Ref) Ref { return w.run(f, g, func() Ref { return w.xor(f, g) }) }

// Intersects reports whether f and g can hold together. It builds no nodes.
func (w *Workspace) Intersects(f, g Ref) bool {
	result := w.run(f, g, func() Ref { return w.intersects(f, g) })
	w.drop()
	return result == True
}

// Restrict returns a function, usually smaller than f, that equals f wherever care
// holds.
func (w *Workspace) Restrict(f, care Ref) Ref {
	return w.run(f, care, func() Ref { return w.restrict(f, care) })
}

func (w *Workspace) and(f, g Ref) Ref {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == False || f == g.Not():
		return False
	case f == True || f == g:
		return g
	}
	if result, ok := w.lookup(f, g, tagAnd); ok {
		return result
	}
	w.step()
	top := min(w.level(f), w.level(g))
	f0, f1 := w.cofactors(f, top)
	g0, g1 := w.cofactors(g, top)
	low := w.Hold(w.and(f0, g0))
	high := w.and(f1, g1)
	w.drop()
	// Most steps of a fixed point change little, and need no search of the unique table.
	switch {
	case low == f0 && high == f1:
		return w.remember(f, g, tagAnd, f)
	case low == g0 && high == g1:
		return w.remember(f, g, tagAnd, g)
	}
	return w.remember(f, g, tagAnd, w.branch(top, low, high))
}

func (w *Workspace) or(f, g Ref) Ref { return w.and(f.Not(), g.Not()).Not() }

func (w *Workspace) xor(f, g Ref) Ref {
	sign := (f ^ g) & 1
	f, g = min(f, g)&^1, max(f, g)&^1
	switch f {
	case g:
		return sign
	case False:
		return g ^ sign
	}
	if result, ok := w.lookup(f, g, tagXor); ok {
		return result ^ sign
	}
	w.step()
	top := min(w.level(f), w.level(g))
	f0, f1 := w.cofactors(f, top)
	g0, g1 := w.cofactors(g, top)
	low := w.Hold(w.xor(f0, g0))
	high := w.xor(f1, g1)
	w.drop()
	return w.remember(f, g, tagXor, w.branch(top, low, high)) ^ sign
}

func (w *Workspace) intersects(f, g Ref) Ref {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == False || f == g.Not():
		return False
	case f == True || f == g:
		return True
	}
	if result, ok := w.lookup(f, g, tagIntersects); ok {
		return result
	}
	w.step()
	top := min(w.level(f), w.level(g))
	f0, f1 := w.cofactors(f, top)
	g0, g1 := w.cofactors(g, top)
	result := w.intersects(f0, g0)
	if result == False {
		result = w.intersects(f1, g1)
	}
	return w.remember(f, g, tagIntersects, result)
}

// restrict is the operator of Coudert and Madre.
func (w *Workspace) restrict(f, care Ref) Ref {
	switch {
	case f <= True || care <= True:
		return f
	case f == care:
		return True
	case f == care.Not():
		return False
	}
	if result, ok := w.lookup(f, care, tagRestrict); ok {
		return result
	}
	w.step()
	top := min(w.level(f), w.level(care))
	f0, f1 := w.cofactors(f, top)
	care0, care1 := w.cofactors(care, top)
	var result Ref
	switch {
	case care0 == False:
		result = w.restrict(f1, care1)
	case care1 == False:
		result = w.restrict(f0, care0)
	case f0 == f1:
		result = w.restrict(f, w.Hold(w.or(care0, care1)))
		w.drop()
	default:
		low := w.Hold(w.restrict(f0, care0))
		result = w.branch(top, low, w.restrict(f1, care1))
		w.drop()
	}
	return w.remember(f, care, tagRestrict, result)
}

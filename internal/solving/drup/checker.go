// Package drup confirms a SAT solver's unsatisfiable answers from its clausal proof.
//
// The checker works forwards and incrementally. It accepts a derived clause only if
// assuming the opposite leads to a conflict by unit propagation (RUP). Every clause
// that it holds thus follows from the premises, and deletions only save time. It
// shares no code with any solver.
package drup

// Literal is a literal as in DIMACS. It is never zero.
type Literal interface{ ~int32 }

// Checker holds premises and the clauses derived from them. The zero value has none.
type Checker[L Literal] struct {
	store
	// contradicted is set once the empty clause follows.
	contradicted  bool
	clause, focus []literal
}

// Add adds a premise.
func (c *Checker[L]) Add(clause []L) {
	c.read(clause)
	c.insert()
}

// Derive adds the clause if it follows by unit propagation, and reports whether it does.
func (c *Checker[L]) Derive(clause []L) bool {
	if !c.Follows(clause) {
		return false
	}
	c.insert()
	return true
}

// Follows reports whether the clause follows by unit propagation.
func (c *Checker[L]) Follows(clause []L) bool {
	c.read(clause)
	return c.contradicted || len(c.focus) > 0 && c.conflicts(outsideFocus) || c.conflicts(holds)
}

// Focus says that the next clauses are likely to follow from those over these variables alone,
// which is then tried first. Propagating less can only miss a conflict.
func (c *Checker[L]) Focus(variables []L) {
	for _, l := range c.focus {
		c.state[l], c.state[l.not()] = c.state[l]|outsideFocus, c.state[l.not()]|outsideFocus
	}
	c.focus = c.focus[:0]
	for _, external := range variables {
		l := literalOf(int32(external))
		c.makeRoom(l)
		c.state[l], c.state[l.not()], c.focus = c.state[l]&^outsideFocus, c.state[l.not()]&^outsideFocus, append(c.focus, l)
	}
}

// conflicts assumes the opposite of c.clause. See propagate for skipped.
func (c *Checker[L]) conflicts(skipped state) bool {
	defer c.backtrack(len(c.trail))
	for _, l := range c.clause {
		if c.isTrue(l) {
			return true
		}
		c.assign(l.not())
	}
	return !c.propagate(skipped)
}

// Delete forgets one copy of the clause, if there is one. The units that it has
// implied stay, since they still follow from the premises.
func (c *Checker[L]) Delete(clause []L) {
	c.read(clause)
	c.remove(c.clause)
}

// read puts the clause into c.clause, without repeated literals.
func (c *Checker[L]) read(clause []L) {
	c.clause = c.clause[:0]
	for _, external := range clause {
		l := literalOf(int32(external))
		c.makeRoom(l)
		if !c.marked[l] {
			c.marked[l] = true
			c.clause = append(c.clause, l)
		}
	}
	c.mark(c.clause, false)
}

// insert adds c.clause, and propagates it if it is a unit.
func (c *Checker[L]) insert() {
	open := 0
	for i, l := range c.clause {
		if c.isTrue(l) {
			return
		}
		if !c.isTrue(l.not()) {
			c.clause[open], c.clause[i] = l, c.clause[open]
			open++
		}
	}
	switch {
	case c.contradicted, open == 0:
		c.contradicted = true
	case open == 1:
		c.assign(c.clause[0])
		c.contradicted = !c.propagate(holds)
	default:
		c.attach(c.clause)
	}
}

package bdd

// Plan says what a relational product does with each variable. Renaming within
// pairs keeps the order, so it costs nothing on top of the product.
type Plan struct {
	// Prime lists pairs whose first variable the first operand has where the primed one is
	// meant. That operand does not depend on their primed variables.
	Prime []Var
	// Exists lists the variables to quantify away.
	Exists []Var
	// Unprime lists pairs whose primed variable becomes the first one in the result.
	// Their first variables are quantified, or in neither operand.
	Unprime []Var

	tag   uint32
	epoch int
	// actions is indexed by level, and ends with the last level that has one.
	actions []action
	first   uint32
}

type action uint8

const (
	prime action = 1 << iota
	quantify
	unprime
)

// prepare brings the plan's view of the levels up to date.
func (m *Manager) prepare(p *Plan) {
	if p.tag != 0 && p.epoch == m.epoch {
		return
	}
	if p.tag == 0 {
		p.tag = m.newTags(1)
	}
	p.epoch, p.actions, p.first = m.epoch, nil, constantLevel
	set := func(v Var, a action) {
		level := m.variables[v].level
		if missing := int(level) + 1 - len(p.actions); missing > 0 {
			p.actions = append(p.actions, make([]action, missing)...)
		}
		p.actions[level] |= a
		p.first = min(p.first, level)
	}
	for _, v := range p.Prime {
		set(v, prime)
		set(v.Primed(), 0)
	}
	for _, v := range p.Exists {
		set(v, quantify)
	}
	for _, v := range p.Unprime {
		set(v, 0)
		set(v.Primed(), unprime)
	}
}

// Product returns the conjunction of f and g, quantified and renamed as the plan says.
// A plan belongs to one manager, and must not change once it has been used.
func (w *Workspace) Product(f, g Ref, p *Plan) Ref {
	return w.run(f, g, func() Ref {
		w.prepare(p)
		return w.product(f, g, p)
	})
}

// Exists returns f with the variables quantified away.
func (w *Workspace) Exists(f Ref, variables []Var) Ref {
	return w.Product(f, True, &Plan{Exists: variables})
}

func (w *Workspace) product(f, g Ref, p *Plan) Ref {
	if f == False || g == False {
		return False
	}
	levelF, end := w.level(f), uint32(len(p.actions))
	if levelF < end && p.actions[levelF]&prime != 0 {
		levelF++
	}
	top := min(levelF, w.level(g))
	if top >= end {
		return w.and(f, g)
	}
	if result, ok := w.lookup(f, g, p.tag); ok {
		return result
	}
	w.step()
	f0, f1 := f, f
	if levelF == top {
		f0, f1 = w.branches(f)
	}
	g0, g1 := w.cofactors(g, top)
	action := p.actions[top]
	low := w.product(f0, g0, p)
	if low == True && action&quantify != 0 {
		return w.remember(f, g, p.tag, True)
	}
	w.Hold(low)
	result := w.product(f1, g1, p)
	switch {
	case action&quantify != 0:
		result = w.or(low, w.Hold(result))
		w.drop()
	case action&unprime != 0:
		result = w.branch(top-1, low, result)
	default:
		result = w.branch(top, low, result)
	}
	w.drop()
	return w.remember(f, g, p.tag, result)
}

// Stage is one product with a fixed second operand, which its owner keeps alive.
type Stage struct {
	Relation Ref
	Plan     *Plan
}

// Pipeline maps a set to its image or preimage under a partitioned relation.
type Pipeline []Stage

// Apply passes f through the stages.
func (w *Workspace) Apply(f Ref, pipeline Pipeline) Ref {
	mark := w.Mark()
	for _, stage := range pipeline {
		f = w.Keep(mark, w.Product(f, stage.Relation, stage.Plan))
	}
	return f
}

package aiger

// renumber brings an ASCII file, whose gates come in any order and whose variables
// may have gaps, into the numbering of File.
func (p *parser) renumber() {
	p.numberByPosition()
	if p.err != nil {
		return
	}
	f := &p.file
	number := p.sortGates()
	if p.err != nil {
		return
	}
	f.eachUse(func(l *Literal) {
		if gate := l.variable() - f.firstGate(); gate >= 0 {
			*l = literalOf(f.firstGate()+number[gate]) | *l&1
		}
	}, func() {})
	sorted := append([]Gate(nil), f.Gates...)
	for i, gate := range f.Gates {
		sorted[number[i]] = gate
	}
	f.Gates = sorted
}

// numberByPosition numbers the variables in the order of their definitions.
func (p *parser) numberByPosition() {
	variable := make(map[Literal]int, len(p.defined)+1)
	variable[0] = 0
	for i, l := range p.defined {
		if first, repeated := variable[l]; repeated {
			p.failAt(p.lineOf(i+1), "literal %d is already defined in line %d", l, p.lineOf(first))
		}
		variable[l] = i + 1
	}
	line := 2 + p.inputs
	p.file.eachUse(func(l *Literal) {
		v, ok := variable[*l&^1]
		if !ok {
			p.failAt(line, "literal %d is not defined", *l)
		}
		*l = literalOf(v) | *l&1
	}, func() { line++ })
}

// lineOf returns the line that defines a variable, numbered by position.
func (p *parser) lineOf(variable int) int {
	if gate := variable - p.file.firstGate(); gate >= 0 {
		return p.firstGateLine + gate
	}
	return 1 + variable
}

// sortGates returns each gate's place in an order that puts operands first.
func (p *parser) sortGates() []int {
	f := &p.file
	number := make([]int, len(f.Gates))
	entered, placed := make([]bool, len(f.Gates)), make([]bool, len(f.Gates))
	waitsFor := func(l Literal) bool { return l.variable() >= f.firstGate() && !placed[l.variable()-f.firstGate()] }
	var stack []int
	enter := func(l Literal) {
		gate := l.variable() - f.firstGate()
		if entered[gate] {
			p.failAt(p.lineOf(l.variable()), "gate %d depends on itself", p.defined[l.variable()-1])
		}
		entered[gate], stack = true, append(stack, gate)
	}
	for root, count := f.firstGate(), 0; root < f.variables() && p.err == nil; root++ {
		if waitsFor(literalOf(root)) {
			enter(literalOf(root))
		}
		for len(stack) > 0 && p.err == nil {
			switch top := stack[len(stack)-1]; {
			case waitsFor(f.Gates[top].Left):
				enter(f.Gates[top].Left)
			case waitsFor(f.Gates[top].Right):
				enter(f.Gates[top].Right)
			default:
				number[top], placed[top], stack = count, true, stack[:len(stack)-1]
				count++
			}
		}
	}
	return number
}

// eachUse visits the literals that the file reads, in the order of the ASCII format,
// and calls endLine for each line from the first latch on.
func (f *File) eachUse(visit func(*Literal), endLine func()) {
	line := func(literals ...*Literal) {
		for _, l := range literals {
			visit(l)
		}
		endLine()
	}
	section := func(signals []Signal) {
		for i := range signals {
			line(&signals[i].Literal)
		}
	}
	for i := range f.Latches {
		line(&f.Latches[i].Next, &f.Latches[i].Reset)
	}
	section(f.Outputs)
	section(f.Bad)
	section(f.Constraints)
	for range f.Justice {
		line()
	}
	for _, justice := range f.Justice {
		for i := range justice.Conditions {
			line(&justice.Conditions[i])
		}
	}
	section(f.Fairness)
	for i := range f.Gates {
		line(&f.Gates[i].Left, &f.Gates[i].Right)
	}
}

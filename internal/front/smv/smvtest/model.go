// Package smvtest makes small random SMV models, and decides their properties by explicit
// search. Each piece of text is generated together with its meaning as a Go function,
// so the answers owe nothing to the front end or to the engines.
package smvtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Model is a random model.
type Model struct {
	Text string

	states, inputs []*variable
	// processes counts main, which is process 0.
	processes          int
	init, invar, trans []expr
	justice            []expr
	compassion         [][2]expr
	specs              []spec
}

// variable is a scalar. Values are integers: 0 and 1 for booleans, firstSymbol and above
// for symbols, and for words the number that they stand for.
type variable struct {
	name   string
	sort   sort
	values []int
	frozen bool
	// place is the position in its row of a step.
	place           int
	always, initial *choice
	next            map[int]*choice // by process
}

// step is a valuation of everything that an expression can read.
type step struct {
	now, next, inputs []int
	process           int
}

// scope marks where a name needs the way to main: nothing in main, "m." in a process.
const scope = "§"

type generator struct {
	*rand.Rand
	*Model
	// modules holds the text of main and of each process.
	modules []strings.Builder
	defines []define
	arrays  [][]*variable
}

type define struct {
	expr
	sort sort
	// variables is the number of state variables that it may read.
	variables int
}

// Generate returns the model that belongs to a seed.
func Generate(seed uint64) *Model {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), Model: &Model{processes: 1}}
	if g.oneIn(3) {
		g.processes += 1 + g.IntN(2)
	}
	g.modules = make([]strings.Builder, g.processes)
	for p := 1; p < g.processes; p++ {
		g.write(0, "VAR p%d : process mover%[1]d(self);", p)
	}
	g.declareVariables()
	for _, v := range g.states {
		g.assign(v)
	}
	g.constrain()
	g.specify()
	g.Text = "MODULE main\n" + strings.ReplaceAll(g.modules[0].String(), scope, "")
	for p := 1; p < g.processes; p++ {
		g.Text += fmt.Sprintf("MODULE mover%d(m)\n", p) + strings.ReplaceAll(g.modules[p].String(), scope, "m.")
	}
	return g.Model
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, from ...T) T { return from[g.IntN(len(from))] }

func (g *generator) write(process int, format string, args ...any) {
	fmt.Fprintf(&g.modules[process], format+"\n", args...)
}

func (g *generator) anywhere() int { return g.IntN(g.processes) }

func (g *generator) declareVariables() {
	const mostStates = 72
	if g.oneIn(3) {
		v, text := g.domain()
		v.name, g.inputs = "i", []*variable{&v}
		g.write(0, "IVAR i : %s;", text)
	}
	for count, tries := 1, 2+g.IntN(4); tries > 0; tries-- {
		v, text := g.domain()
		v.name, v.frozen = fmt.Sprintf("v%d", len(g.states)), g.oneIn(8)
		elements, size := []variable{v}, len(v.values)
		if g.oneIn(5) {
			elements, size, text = []variable{v, v}, size*size, "array 1..2 of "+text
			elements[0].name, elements[1].name = v.name+"[1]", v.name+"[2]"
		}
		if count*size > mostStates && len(g.states) > 0 {
			continue
		}
		count *= size
		g.write(0, "%s %s : %s;", map[bool]string{false: "VAR", true: "FROZENVAR"}[v.frozen], v.name, text)
		for _, element := range elements {
			element.place, element.next = len(g.states), map[int]*choice{}
			g.states = append(g.states, &element)
		}
		if len(elements) > 1 {
			g.arrays = append(g.arrays, slices.Clone(g.states[len(g.states)-2:]))
		}
		g.define()
	}
	g.write(0, "CONSTANTS a, b, c, d;")
}

func (g *generator) define() {
	if g.oneIn(2) {
		return
	}
	s := pick(g, boolean, integer, symbolic, pick(g, g.states...).sort)
	e := g.expr(s, reach{variables: len(g.states)}, 2)
	name := fmt.Sprintf("e%d", len(g.defines))
	g.write(0, "DEFINE %s := %s;", name, e.text)
	g.defines = append(g.defines, define{expr{scope + name, e.value}, s, len(g.states)})
}

// domain returns a variable without a name, and the text of its type.
func (g *generator) domain() (variable, string) {
	switch g.IntN(8) {
	case 0, 1:
		low := pick(g, 0, 0, 1, -2)
		high := low + 1 + g.IntN(5)
		return variable{sort: integer, values: between(low, high)}, fmt.Sprintf("%d..%d", low, high)
	case 2:
		return g.enumeration(symbolic)
	case 3:
		return g.enumeration(pick(g, integer, mixed))
	case 4:
		s := pick(g, words...)
		return variable{sort: s, values: s.values()}, fmt.Sprintf("%s word[%d]", map[bool]string{false: "unsigned", true: "signed"}[s.signed], s.width)
	default:
		return variable{sort: boolean, values: boolean.values()}, "boolean"
	}
}

func (g *generator) enumeration(s sort) (variable, string) {
	values := g.some(s.values(), 2+g.IntN(2))
	if s == mixed {
		values = append(g.some(integer.values(), 1+g.IntN(2)), g.some(symbolic.values(), 1+g.IntN(2))...)
	}
	return variable{sort: s, values: values}, s.spellSet(values)
}

func (g *generator) some(values []int, count int) []int {
	values = slices.Clone(values)
	g.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	return values[:min(count, len(values))]
}

// assign reads only earlier variables at the same moment, so that there is no cycle.
func (g *generator) assign(v *variable) {
	earlier := reach{variables: v.place}
	if !v.frozen && g.oneIn(8) {
		v.always = g.choice(v, earlier, 2)
		g.write(g.anywhere(), "ASSIGN %s%s := %s;", scope, v.name, v.always.text)
		return
	}
	if !g.oneIn(4) {
		v.initial = g.choice(v, earlier, g.IntN(2))
		g.write(g.anywhere(), "ASSIGN init(%s%s) := %s;", scope, v.name, v.initial.text)
	}
	if v.frozen {
		return
	}
	for p := range g.processes {
		if g.IntN(6) < 5-g.processes/2*2 {
			v.next[p] = g.choice(v, reach{variables: len(g.states), inputs: true, next: v.place}, 2)
			g.write(p, "ASSIGN next(%s%s) := %s;", scope, v.name, v.next[p].text)
		}
	}
	if len(v.next) == 0 && g.oneIn(2) {
		g.equate(v)
	}
}

// equate gives a next value by TRANS, which deadlocks where the value is outside the type.
func (g *generator) equate(v *variable) {
	r := reach{variables: len(g.states), inputs: true}
	var e expr
	if v.sort.width == 0 && g.oneIn(3) {
		e = member(g.read(v, true), g.set(v.sort, r, 1))
	} else {
		e = binary(g.read(v, true), "=", g.expr(v.sort, r, 2), func(a, b int) int { return truth(a == b) })
	}
	g.trans = append(g.trans, e)
	g.write(g.anywhere(), "TRANS %s", e.text)
}

func (g *generator) constrain() {
	state := reach{variables: len(g.states)}
	onSteps := reach{variables: len(g.states), inputs: true}
	add := func(list *[]expr, keyword string, r reach) {
		// Of two conditions either may hold, or most models would have no path at all.
		e := binary(g.expr(boolean, r, 1), "|", g.expr(boolean, r, 1), func(a, b int) int { return a | b })
		*list = append(*list, e)
		g.write(g.anywhere(), "%s %s", keyword, e.text)
	}
	if g.oneIn(5) {
		add(&g.init, "INIT", state)
	}
	if g.oneIn(5) {
		add(&g.invar, "INVAR", state)
	}
	if g.oneIn(4) {
		add(&g.trans, "TRANS", g.everything())
	}
	for g.oneIn(3) {
		add(&g.justice, pick(g, "FAIRNESS", "JUSTICE"), onSteps)
	}
	for p := 1; p < g.processes; p++ {
		if g.oneIn(2) {
			g.justice = append(g.justice, running(p))
			g.write(p, "FAIRNESS running")
		}
	}
	for g.oneIn(6) {
		pair := [2]expr{g.expr(boolean, state, 1), g.expr(boolean, state, 1)}
		g.compassion = append(g.compassion, pair)
		g.write(0, "COMPASSION (%s, %s)", pair[0].text, pair[1].text)
	}
}

func (g *generator) everything() reach {
	return reach{variables: len(g.states), inputs: true, next: len(g.states)}
}

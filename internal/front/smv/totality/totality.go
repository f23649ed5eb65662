// Package totality refuses a model in which an expression can lack a value, or an
// assignment can leave its variable's type.
//
// Like NuSMV, it considers every combination of values of the variables, reachable or
// not. That is what lets assignments be functions with no constraint beside them.
package totality

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/bitvec"
	"unroll/internal/front/smv/blast"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/limit"
	"unroll/internal/front/smv/syntax"
)

// checker has a circuit of its own, in which every variable is free.
type checker struct {
	*blast.Encoder
	guard   *limit.Guard
	program *ir.Program
	leaves  map[*ir.Expr]bitvec.Vector
	// valid maps each bit of a leaf that has unused codes to the test that it holds none.
	valid  map[aig.Node]aig.Lit
	policy Policy
	// suspect is what is being examined, and remedies what to add to an error about it.
	suspect  ir.Suspect
	remedies string
	// values is the latest example, by ID.
	values []ir.Value
}

// Policy says what becomes of an expression that can be at fault.
type Policy uint8

// The policies. An unbounded integer that can outgrow its width is a suspect under each.
const (
	// Refuse lists an error, with an example.
	Refuse Policy = iota
	// RefuseWithRemedy also names the flag for Tolerate.
	RefuseWithRemedy
	// Tolerate adds it to the program's Suspects.
	Tolerate
)

const (
	flagRemedy  = "\n   if no run gets there, check with --reachable-errors"
	guardRemedy = "\n   a guard does not reach through a temporal operator: repeat it inside, as in F (i < 3 & a[i])"
)

// Check applies the policy to each expression at fault.
func Check(guard *limit.Guard, program *ir.Program, policy Policy) {
	graph := aig.New()
	c := &checker{
		guard: guard, program: program,
		leaves: map[*ir.Expr]bitvec.Vector{}, valid: map[aig.Node]aig.Lit{}, policy: policy,
	}
	c.Encoder = blast.New(guard, graph, c)
	c.Reserve(program)
	if policy == RefuseWithRemedy {
		c.remedies = flagRemedy
	}
	for _, a := range program.Assignments {
		c.assignment(a)
	}
	c.examine(ir.Suspect{Time: syntax.Initially}, program.Init)
	c.examine(ir.Suspect{Time: syntax.Always}, program.Invar)
	c.examine(ir.Suspect{Time: syntax.Next}, program.Trans)
	observed := ir.Suspect{Time: syntax.Next, Observed: true}
	for _, condition := range slices.Concat(program.Fairness, program.Compassion) {
		c.examine(observed, condition.Args)
	}
	remedies := c.remedies
	for _, spec := range program.Specs {
		if c.remedies = remedies; len(spec.Atoms) > 1 {
			c.remedies = guardRemedy + remedies
		}
		c.examine(observed, spec.Atoms)
	}
}

func (c *checker) examine(pattern ir.Suspect, roots []*ir.Expr) {
	for _, pattern.Root = range roots {
		if c.suspect = pattern; c.findExample(pattern.Root, c.Lacks(pattern.Root)) {
			c.explainLack(pattern.Root)
		}
	}
}

func (c *checker) assignment(a *ir.Assignment) {
	c.guard.Tick()
	c.suspect = ir.Suspect{Root: a.Value, Time: a.Time, Assignment: a}
	inForce := aig.True
	if selector := c.program.Selector; selector != nil && a.Time == syntax.Next && a.Process != ir.EveryStep && a.Value.Reads&ir.ReadsInput != 0 {
		code, _ := c.Layout(selector).Code(c.program.Processes[a.Process])
		inForce = c.Between(c.Bits(selector.Now), code, code)
	}
	if c.findExample(a.Value, c.And(inForce, c.Lacks(a.Value))) {
		if c.explainLack(a.Value); c.policy != Tolerate {
			return
		}
	}
	c.suspect.Escapes = true
	switch escapes := c.And(inForce, c.Escapes(c.Layout(a.Variable), a.Value)); {
	case !c.findExample(a.Value, c.definedAnd(a.Value, escapes)):
	case a.Variable.Unbounded:
		c.program.Suspects = append(c.program.Suspects, c.suspect)
	default:
		c.explainEscape(a)
	}
}

// definedAnd leaves the test for a value out where an error has already ruled its lack out.
func (c *checker) definedAnd(e *ir.Expr, signal aig.Lit) aig.Lit {
	if c.policy != Tolerate {
		return signal
	}
	return c.And(signal, c.Lacks(e).Not())
}

// Definition is nil, since even an assigned variable counts as free.
func (c *checker) Definition(*ir.Expr) *ir.Expr { return nil }

// Bits makes free bits for a leaf when it is first read.
func (c *checker) Bits(leaf *ir.Expr) bitvec.Vector {
	if leaf.Variable.Role == ir.Frozen {
		leaf = leaf.Variable.Now
	}
	bits, made := c.leaves[leaf]
	if !made {
		layout := c.Layout(leaf.Variable)
		for range layout.Width {
			bits = append(bits, c.NewLeaf())
		}
		c.leaves[leaf] = bits
		if valid := c.Valid(layout, bits); valid != aig.True {
			for _, bit := range bits {
				c.valid[bit.Node()] = valid
			}
		}
	}
	return bits
}

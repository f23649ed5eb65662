package nusmv

// This file has the lines that announce results where unroll stands in for NuSMV.

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"unroll/internal/core/model"
	"unroll/internal/core/trace"
)

// Subject returns a formula with its instance. NuSMV keeps the space before IN where there is none.
func Subject(p *model.Property) string {
	if p.Instance == "" {
		return p.NuSMVText() + " "
	}
	return p.NuSMVText() + " IN " + p.Instance
}

// Result returns the line with a verdict, or with the value of a COMPUTE. NuSMV's bounded
// commands space it differently.
func Result(p *model.Property, answer string, bounded bool) string {
	gap := " "
	switch {
	case p.Kind == model.Compute:
		gap = ""
	case bounded && p.Kind == model.Invar:
		gap = "  "
	case bounded:
		gap = "   "
	}
	return "-- " + nounFor(p.Kind) + " " + Subject(p) + gap + "is " + answer + "\n"
}

func nounFor(kind model.Kind) string {
	return cmp.Or(map[model.Kind]string{model.Invar: "invariant", model.Bad: "invariant", model.Compute: "the result of"}[kind], "specification")
}

// Demonstrated goes between a verdict and its counterexample.
const Demonstrated = "-- as demonstrated by the following execution sequence\n"

// Description names the counterexample to a kind of property.
func Description(kind model.Kind, bounded bool) string {
	name := map[model.Kind]string{model.CTL: "CTL", model.PSL: "PSL", model.Invar: "AG alpha", model.Bad: "AG alpha"}[kind]
	if bounded {
		name = "BMC"
	}
	return cmp.Or(name, "LTL") + " Counterexample"
}

// NoCounterexample reports one bound of an LTL search. loop is "*", "X" or a number.
func NoCounterexample(bound int, loop string) string {
	suffix := map[string]string{"*": "\n", "X": " and no loop\n"}[loop]
	return fmt.Sprint("-- no counterexample found with bound ", bound, cmp.Or(suffix, " and loop at "+loop+"\n"))
}

// NoProof reports one bound of the work on an invariant.
func NoProof(bound int) string {
	return fmt.Sprintf("-- no proof or counterexample found with bound %d\n", bound)
}

// CannotProve ends the work on an invariant that its bound left open.
func CannotProve(p *model.Property) string {
	return "-- cannot prove the invariant " + Subject(p) + " is true or false.\n"
}

// Reachable returns the diameter and the count of reachable states, among all that the variables allow.
func Reachable(m *model.Model, states *big.Int, diameter int) string {
	all := big.NewInt(1)
	for _, symbol := range m.Listing.Symbols() {
		if !symbol.Defined && symbol.Role != model.OfInput {
			all.Mul(all, symbol.Size)
		}
	}
	return fmt.Sprintf("system diameter: %d\nreachable states: %s out of %s\n", diameter, magnitude(states), magnitude(all))
}

func magnitude(n *big.Int) string {
	count, mantissa := new(big.Float).SetPrec(64).SetInt(n), new(big.Float)
	exponent := count.MantExp(mantissa)
	fraction, _ := mantissa.Float64()
	power := strings.ToLower(strconv.FormatFloat(float64(exponent)+math.Log2(fraction), 'g', 6, 64))
	return count.Text('g', 6) + " (2^" + power + ")"
}

// Ruled puts text between two rules of the given width.
func Ruled(width int, text string) string {
	rule := strings.Repeat("#", width) + "\n"
	return rule + text + rule
}

// Totality reports the ends of two traces: a state without a successor, and a reachable one.
// Each is nil if there is none.
func Totality(stuck, deadlock *trace.Trace) string {
	const width = 58
	if stuck == nil {
		return "\n" + Ruled(width, "The transition relation is total: No deadlock state exists\n")
	}
	reachable := "However, all the states without successors are\nnon-reachable, so the machine is deadlock-free.\n"
	if deadlock != nil {
		reachable = "The transition relation is not deadlock-free.\nA deadlock state is:\n" + LastState(deadlock)
	}
	return "\n" + Ruled(width, "The transition relation is not total. A state without\nsuccessors is:\n"+LastState(stuck)+reachable)
}

// LastState lists the variables at the end of a trace.
func LastState(t *trace.Trace) string {
	var text strings.Builder
	for i, value := range t.States[len(t.States)-1] {
		fmt.Fprintf(&text, "%s = %s\n", t.StateVariables[i].Name, value.Text)
	}
	return text.String()
}

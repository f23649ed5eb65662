package nusmv

// This file prints variables and DEFINEs with their types.

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"unroll/internal/core/model"
)

// Declarations lists symbols with their types.
func Declarations(symbols []model.Symbol) string {
	var out strings.Builder
	for _, symbol := range symbols {
		fmt.Fprintf(&out, "  %s : %s\n", symbol.Name, typeOf(symbol, 54))
	}
	return out.String()
}

// Census counts variables by type, under a heading.
func Census(heading string, variables []model.Symbol) string {
	var types []string
	counts := map[string]int{}
	for _, v := range variables {
		t := typeOf(v, 50)
		if counts[t]++; counts[t] == 1 {
			types = append(types, t)
		}
	}
	var out strings.Builder
	fmt.Fprintf(&out, "Number of %s: %d\n", heading, len(variables))
	for _, t := range types {
		fmt.Fprintf(&out, "%5d: %s\n", counts[t], t)
	}
	return out.String()
}

// Overview counts all the variables and their bits, and lists the chosen ones.
func Overview(variables, chosen []model.Symbol) string {
	var census string
	bits := map[model.Role]int{}
	for i, role := range []model.Role{model.OfInput, model.OfState, model.Frozen} {
		own := slices.DeleteFunc(slices.Clone(variables), func(v model.Symbol) bool { return v.Role != role })
		census += Census([]string{"Input", "State", "Frozen"}[i]+" Variables", own)
		for _, v := range own {
			bits[role] += new(big.Int).Sub(v.Size, big.NewInt(1)).BitLen()
		}
	}
	frozen, input, state := bits[model.Frozen], bits[model.OfInput], bits[model.OfState]
	return census + Declarations(chosen) + fmt.Sprintf("Number of bits: %d (%d frozen, %d input, %d state)\n", frozen+input+state, frozen, input, state)
}

// typeOf cuts a list of values short once it has the given width.
func typeOf(symbol model.Symbol, width int) string {
	if symbol.Values == nil {
		return symbol.Type
	}
	list, left := "", symbol.Size.Int64()
	for _, value := range symbol.Values {
		if len(list) >= width {
			break
		}
		list, left = list+value+", ", left-1
	}
	if left > 0 {
		return fmt.Sprintf("{%s(other %d values)}", list, left)
	}
	return "{" + strings.TrimSuffix(list, ", ") + "}"
}

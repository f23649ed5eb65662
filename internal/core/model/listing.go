package model

import "math/big"

// Listing presents an SMV model as NuSMV does. It is safe for concurrent use.
type Listing interface {
	// Formula spells a property, without its instance. A case expression takes several lines.
	Formula(p *Property) string
	// ConeSize counts the variables that NuSMV takes a property to depend on. It checks
	// the properties with the fewest first.
	ConeSize(p *Property) int
	// Symbols lists the scalar variables, and then the DEFINEs. The caller must not change them.
	Symbols() []Symbol
}

// Role says where in a trace a symbol has its values.
type Role uint8

// Only a DEFINE can be OfStep, if it reads both the state and an input, or OfNext.
const (
	OfState Role = iota
	Frozen
	OfInput
	OfStep
	OfNext
)

// Symbol is a name that has a value.
type Symbol struct {
	Name string
	Role Role
	// Defined marks a DEFINE, or a variable that has only one value.
	Defined bool
	Type    string
	// Size is the number of a variable's values. Values has the first of them, unless it is a boolean or a word.
	Size   *big.Int
	Values []string
	// Process is set for the DEFINE that says whether this process is running.
	Process string
}

// NuSMVText returns the formula as NuSMV prints it, or else as it is written.
func (p *Property) NuSMVText() string {
	if p.Listing == nil {
		return p.Text
	}
	return p.Listing.Formula(p)
}

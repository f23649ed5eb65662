//go:build !bddstress

package bdd

const (
	stress = false
	// tickSteps is how many steps pass between two looks at the tables and the context.
	tickSteps = 2048
)

//go:build bddstress

package bdd

// A stress build collects, reorders and changes turns all the time, so that even small
// tests expose a result that is used without being held.
const (
	stress    = true
	tickSteps = 5
)

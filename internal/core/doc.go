// Package core is the layer that says what a model, a property, a trace and a result are. It imports
// no other layer.
package core

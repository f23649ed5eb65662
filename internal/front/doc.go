// Package front is the layer that answers what a file means. It may import core and solving.
package front

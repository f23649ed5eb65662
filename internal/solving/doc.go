// Package solving is the layer that answers whether a formula is satisfiable, together with the
// public package sat. It may import core.
package solving

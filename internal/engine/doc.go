// Package engine is the layer that answers whether a goal has a path, together with the public
// packages bmc and induction. It may import core, solving and transform.
//
// This package is the interface between engines and whoever runs them. An engine never prints, treats
// the model and its goals as read-only, calls pace.Poll in every long loop, and returns the context's
// error once it is done.
package engine

package rules

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// frame is a copy of the goal's circuit in a query. Copy gives a signal's value in it.
type frame struct{ *aig.Copier }

// state gives the latches of a frame their values.
type state func(*query, model.Latch) aig.Lit

func anywhere(q *query, _ model.Latch) aig.Lit { return q.graph.NewLeaf() }

func atReset(q *query, latch model.Latch) aig.Lit {
	if latch.Reset == model.ResetFree {
		return q.graph.NewLeaf()
	}
	return aig.Const(latch.Reset == model.ResetTrue)
}

// successor is the state that follows f.
func (f frame) successor(_ *query, latch model.Latch) aig.Lit { return f.Copy(latch.Next) }

// bareFrame returns a frame with free inputs, of which nothing is assumed.
func (d *derivation) bareFrame(q *query, start state) frame {
	latches, index := d.goal.Latches, d.index()
	return frame{aig.NewCopier(d.goal.Graph, q.graph, func(n aig.Node) aig.Lit {
		if i, ok := index.Latch(n); ok {
			return start(q, latches[i])
		}
		return q.graph.NewLeaf()
	})}
}

func (d *derivation) index() model.Index {
	if d.indexed != len(d.goal.Latches) {
		d.latchIndex, d.indexed = d.goal.Index(), len(d.goal.Latches)
	}
	return d.latchIndex
}

// firstFrame returns a frame that is assumed to lie on a path. It need have no successor.
func (d *derivation) firstFrame(q *query, start state) frame {
	f := d.bareFrame(q, start)
	d.assumeOnPath(q, f)
	return f
}

func (d *derivation) assumeOnPath(q *query, f frame) {
	q.assert(f.CopyAll(d.goal.Always)...)
	q.assert(f.CopyAll(d.invariants)...)
}

// initialState returns an initial state, which need not meet Always.
func (d *derivation) initialState(q *query) frame {
	f := d.bareFrame(q, atReset)
	q.assert(f.CopyAll(d.goal.Initial)...)
	return f
}

// initialFrame returns the first frame of a path.
func (d *derivation) initialFrame(q *query) frame {
	f := d.initialState(q)
	d.assumeOnPath(q, f)
	return f
}

// nextFrame assumes that the path goes on from f, and returns the following frame.
func (d *derivation) nextFrame(q *query, f frame) frame {
	q.assert(f.CopyAll(d.goal.Step)...)
	return d.firstFrame(q, f.successor)
}

// readsOnly reports whether every leaf under signals is allowed.
func (d *derivation) readsOnly(allowed func(aig.Node) bool, signals ...aig.Lit) bool {
	for _, leaf := range aig.NewWalker(d.goal.Graph).Support(signals...) {
		if !allowed(leaf) {
			return false
		}
	}
	return true
}

func (d *derivation) isLatch(n aig.Node) bool {
	_, ok := d.index().Latch(n)
	return ok
}

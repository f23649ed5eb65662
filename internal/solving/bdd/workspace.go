package bdd

import (
	"context"
	"math"
	"sync/atomic"

	"unroll/internal/core/pace"
)

// Turn is how many steps a workspace should take before it lets others go on.
const Turn = 128 * tickSteps

// Workspace is one goroutine's use of a manager.
type Workspace struct {
	*Manager
	ctx context.Context
	// held are the results handed out, and above them the partial results of the running operation.
	held     []Ref
	fuel     int
	steps    int64
	deadline int64
	turnEnds int64
	hasTurn  bool
	// saturation is the one that is running, if any.
	saturation *saturation
	ended      atomic.Bool
}

// Operations leave their recursion by a panic with one of these, which never leaves the package.
type (
	failure   struct{ err error }
	reordered struct{}
	overspent struct{}
)

// Do calls work with a new workspace. It cuts work short with the context's error or with
// ErrMemory, and the manager stays usable. Work must not defer a use of the workspace.
func (m *Manager) Do(ctx context.Context, work func(*Workspace)) (err error) {
	w := &Workspace{Manager: m, ctx: ctx, fuel: tickSteps, deadline: math.MaxInt64}
	defer func() {
		w.leave()
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	w.check(ctx.Err())
	w.takeTurn()
	m.workspaces[w] = struct{}{}
	work(w)
	return nil
}

func (w *Workspace) check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// leave ends the workspace. One that was cancelled while it waited must not touch the
// manager, and is dropped by whoever next lists the roots.
func (w *Workspace) leave() {
	if w.hasTurn {
		delete(w.workspaces, w)
		w.turn.Unlock()
	}
	w.ended.Store(true)
}

func (w *Workspace) takeTurn() {
	w.waiting.Add(1)
	err := w.turn.Lock(w.ctx)
	w.waiting.Add(-1)
	w.check(err)
	w.hasTurn, w.turnEnds = true, w.steps+Turn
}

func (w *Workspace) giveTurn() {
	w.hasTurn = false
	w.turn.Unlock()
}

// Guard protects a result that workspaces share and compute on demand.
type Guard struct {
	lock  pace.Mutex
	users atomic.Int32
}

// Exclusively calls work while no other workspace is inside guard, and lets the others
// run while it waits.
func (w *Workspace) Exclusively(guard *Guard, work func()) {
	defer guard.users.Add(-1)
	if guard.users.Add(1) > 1 {
		w.giveTurn()
	}
	w.check(guard.lock.Lock(w.ctx))
	defer guard.lock.Unlock()
	if !w.hasTurn {
		w.takeTurn()
	}
	work()
}

// Steps measures the work that the workspace has done, the same on every machine.
func (w *Workspace) Steps() int64 { return w.steps + int64(tickSteps-w.fuel) }

// Charge counts work done outside the package as steps, so that it too can be cut short and takes turns.
func (w *Workspace) Charge(steps int) {
	w.fuel -= min(steps, tickSteps)
	w.once(func() Ref { return False })
}

// Attempt calls work, and cuts it short once it has taken about the given number of
// steps. It reports whether work finished.
func (w *Workspace) Attempt(steps int64, work func()) (finished bool) {
	outer, mark := w.deadline, w.Mark()
	w.deadline = min(outer, w.Steps()+steps)
	defer func() {
		w.deadline = outer
		if cause := recover(); cause != nil {
			if cause != (overspent{}) || w.steps > outer {
				panic(cause)
			}
			w.Release(mark)
		}
	}()
	work()
	return true
}

// step accounts for one recursive call. Everything that the operation still needs must be held.
func (w *Workspace) step() {
	if w.fuel--; w.fuel < 0 {
		w.tick()
	}
}

func (w *Workspace) tick() {
	w.fuel = tickSteps
	w.steps += tickSteps
	w.policy.steps += tickSteps
	epoch := w.epoch
	w.check(pace.Poll(w.ctx))
	if w.steps > w.turnEnds && w.waiting.Load() > 0 {
		w.giveTurn()
		w.takeTurn()
	}
	w.maintain()
	switch {
	case w.steps > w.deadline:
		panic(overspent{})
	case w.epoch != epoch:
		panic(reordered{})
	}
}

// run starts an operation over until no reordering interrupts it, and holds its result.
func (w *Workspace) run(f, g Ref, operation func() Ref) Ref {
	mark := w.Mark()
	for {
		// Another workspace may unpin the operands meanwhile.
		w.held = append(w.held, f, g)
		result, finished := w.once(operation)
		w.Release(mark)
		if finished {
			return w.Hold(result)
		}
	}
}

func (w *Workspace) once(operation func() Ref) (result Ref, finished bool) {
	defer func() {
		if finished {
			return
		}
		if cause := recover(); cause != (reordered{}) {
			panic(cause)
		}
	}()
	// Loops whose operations are all trivial or cached must poll too.
	w.step()
	return operation(), true
}

// Mark is a point in a workspace's history of results.
type Mark int

// Mark returns the present point.
func (w *Workspace) Mark() Mark { return Mark(len(w.held)) }

// Release lets go of all that was held since mark, except keep.
func (w *Workspace) Release(mark Mark, keep ...Ref) { w.held = append(w.held[:mark], keep...) }

// Keep releases all that was held since mark except f, and returns f.
func (w *Workspace) Keep(mark Mark, f Ref) Ref {
	w.held = append(w.held[:mark], f)
	return f
}

// Hold keeps f alive like a result, and returns it.
func (w *Workspace) Hold(f Ref) Ref {
	w.held = append(w.held, f)
	return f
}

// drop lets go of what was held last.
func (w *Workspace) drop() { w.held = w.held[:len(w.held)-1] }

// Pin keeps f alive, for all workspaces, until a matching Unpin. It returns f.
func (w *Workspace) Pin(f Ref) Ref {
	w.pins[f]++
	return f
}

// Unpin undoes one Pin. Constants need not have been pinned.
func (w *Workspace) Unpin(f Ref) {
	if w.pins[f]--; w.pins[f] <= 0 {
		delete(w.pins, f)
	}
}

// Store pins f in place of what the variable at target had pinned.
func (w *Workspace) Store(target *Ref, f Ref) {
	w.Unpin(*target)
	*target = w.Pin(f)
}

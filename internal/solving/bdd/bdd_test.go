package bdd

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"sync"
	"testing"
	"time"
)

// table is a function of three pairs of variables, with a bit for each assignment.
type table uint64

const tableVars = 6

func tableOf(holds func(assignment int) bool) (t table) {
	for a := range 1 << tableVars {
		if holds(a) {
			t |= 1 << a
		}
	}
	return t
}

func (t table) at(assignment int) bool { return t>>assignment&1 == 1 }

func (t table) exists(v Var) table {
	return tableOf(func(a int) bool { return t.at(a&^(1<<v)) || t.at(a|1<<v) })
}

// reading returns t with the value of from in place of that of v.
func (t table) reading(v, from Var) table {
	return tableOf(func(a int) bool { return t.at(a&^(1<<v) | a>>from&1<<v) })
}

func (t table) build(w *Workspace) Ref {
	f := False
	for a := range 1 << tableVars {
		if t.at(a) {
			literals := make([]Literal, tableVars)
			for v := range literals {
				literals[v] = Literal{Var(v), a>>v&1 == 1}
			}
			f = w.Or(f, w.Cube(literals))
		}
	}
	return f
}

func do(t testing.TB, work func(*Workspace)) {
	t.Helper()
	if err := New(NewBudget(0)).Do(t.Context(), work); err != nil {
		t.Fatal(err)
	}
}

func TestOperationsAgreeWithTruthTables(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	do(t, func(w *Workspace) {
		x, y, _ := w.NewPair(), w.NewPair(), w.NewPair()
		for range 300 {
			mark := w.Mark()
			a, b := table(rng.Uint64()&rng.Uint64()), table(rng.Uint64()&rng.Uint64()).exists(Var(rng.IntN(tableVars)))
			set := a.exists(x.Primed()).exists(y.Primed()) & b.exists(x.Primed()).exists(y.Primed())
			f, g, s := a.build(w), b.build(w), set.build(w)
			w.collect()
			if _, err := w.sift(1 << 20); err != nil {
				t.Fatal(err)
			}
			primed := set.reading(x, x.Primed())
			for name, c := range map[string]struct {
				got  Ref
				want table
			}{
				"reordered": {f, a},
				"and":       {w.And(f, g), a & b},
				"or":        {w.Or(f, g.Not()), a | ^b},
				"xor":       {w.Xor(f.Not(), g), ^a ^ b},
				"restrict":  {w.And(w.Restrict(f, g), g), a & b},
				"cofactor":  {w.Cofactor(f, w.Assign([]Literal{{y, true}})), tableOf(func(i int) bool { return a.at(i | 1<<y) })},
				"image":     {w.Product(f, g, &Plan{Exists: []Var{x, y}, Unprime: []Var{x}}), (a & b).exists(x).exists(y).reading(x.Primed(), x)},
				"preimage":  {w.Product(s, f, &Plan{Prime: []Var{x}, Exists: []Var{x.Primed()}}), (primed & a).exists(x.Primed())},
			} {
				if c.got != c.want.build(w) {
					t.Fatalf("%s is wrong for %x and %x", name, a, b)
				}
			}
			if w.Intersects(f, g) != (a&b != 0) || w.Count(f, tableVars).Int64() != int64(bits.OnesCount64(uint64(a))) {
				t.Fatalf("Intersects or Count is wrong for %x and %x", a, b)
			}
			w.Release(mark)
		}
	})
}

func newVars(w *Workspace, count int) {
	for range count {
		w.NewVar()
	}
}

// queens returns the ways to place n queens on the board that begins at variable 0.
func queens(w *Workspace, n int) Ref {
	mark, board := w.Mark(), True
	for row := range n {
		placed := False
		for column := range n {
			var literals []Literal
			for square := range n * n {
				if r, c := square/n-row, square%n-column; r == 0 || c == 0 || r == c || r == -c {
					literals = append(literals, Literal{Var(square), r == 0 && c == 0})
				}
			}
			placed = w.Or(placed, w.Cube(literals))
		}
		board = w.Keep(mark, w.And(board, placed))
	}
	return board
}

// equalWords compares two words that lie apart, which takes 2^n nodes unless they are interleaved.
func equalWords(w *Workspace, n int) Ref {
	mark, equal := w.Mark(), True
	for i := range Var(n) {
		equal = w.Keep(mark, w.And(equal, w.Xor(w.Var(i), w.Var(Var(n)+i)).Not()))
	}
	return equal
}

func TestReorderingTamesABadOrder(t *testing.T) {
	const width = 28
	err := New(NewBudget(64<<20)).Do(t.Context(), func(w *Workspace) {
		newVars(w, 2*width)
		if count := w.Count(equalWords(w, width), 2*width); count.Int64() != 1<<width {
			t.Errorf("%v pairs of words are equal", count)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestWorkspacesShareAManager(t *testing.T) {
	m := New(NewBudget(0))
	if err := m.Do(t.Context(), func(w *Workspace) { newVars(w, 81) }); err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for n, want := range map[int]int64{6: 4, 7: 40, 8: 92, 9: 352} {
		group.Go(func() {
			var got int64
			if err := m.Do(t.Context(), func(w *Workspace) { got = w.Count(queens(w, n), n*n).Int64() }); err != nil || got != want {
				t.Errorf("%d queens: got %d, %v; want %d", n, got, err, want)
			}
		})
	}
	group.Wait()
}

func TestManagerOutlivesItsLimits(t *testing.T) {
	expiring, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	for _, c := range []struct {
		ctx    context.Context
		memory int64
		want   error
	}{{expiring, 0, context.DeadlineExceeded}, {t.Context(), 1 << 20, ErrMemory}} {
		m := New(NewBudget(c.memory))
		if err := m.Do(t.Context(), func(w *Workspace) { newVars(w, 400) }); err != nil {
			t.Fatal(err)
		}
		if err := m.Do(c.ctx, func(w *Workspace) { queens(w, 20) }); !errors.Is(err, c.want) {
			t.Fatalf("got %v, want %v", err, c.want)
		}
		var got int64
		if err := m.Do(t.Context(), func(w *Workspace) { got = w.Count(queens(w, 7), 49).Int64() }); err != nil || got != 40 {
			t.Fatalf("after %v: got %d, %v; want 40", c.want, got, err)
		}
	}
}

func TestAttemptStopsAtItsBudget(t *testing.T) {
	do(t, func(w *Workspace) {
		newVars(w, 400)
		if w.Attempt(10_000, func() { queens(w, 20) }) || !w.Attempt(10_000, func() { queens(w, 4) }) {
			t.Error("only the small board should fit")
		}
	})
}

// tokenRing returns a ring of cells in which a token moves to an empty neighbour, and a
// state with every other cell full.
func tokenRing(w *Workspace, cells int) (*Events, Ref) {
	var start []Literal
	for i := range cells {
		start = append(start, Literal{w.NewPair(), i%2 == 0})
	}
	events := &Events{}
	for i, cell := range start {
		from, to := cell.Var, start[(i+1)%cells].Var
		move := w.Cube([]Literal{{from, true}, {from.Primed(), false}, {to, false}, {to.Primed(), true}})
		changed := []Var{from, to}
		events.Pipelines = append(events.Pipelines, Pipeline{{move, &Plan{Exists: changed, Unprime: changed}}})
	}
	return events, w.Cube(start)
}

func TestSaturationResumesUntilClosed(t *testing.T) {
	do(t, func(w *Workspace) {
		events, set := tokenRing(w, 40)
		rounds := 0
		for closed := false; !closed; rounds++ {
			set, closed = w.Saturate(set, True, events, 1<<rounds)
		}
		const fortyChooseTwenty = 137846528820
		if got := w.Count(set, 40); got.Int64() != fortyChooseTwenty || rounds < 2 {
			t.Errorf("got %v states in %d rounds", got, rounds)
		}
	})
}

func BenchmarkAnd(b *testing.B) {
	for b.Loop() {
		do(b, func(w *Workspace) {
			newVars(w, 81)
			queens(w, 9)
		})
	}
}

func BenchmarkProduct(b *testing.B) {
	for b.Loop() {
		do(b, func(w *Workspace) {
			events, set := tokenRing(w, 32)
			for mark, before := w.Mark(), False; set != before; w.Release(mark, set, before) {
				before = set
				for _, pipeline := range events.Pipelines {
					set = w.Or(set, w.Apply(before, pipeline))
				}
			}
		})
	}
}

func BenchmarkSaturate(b *testing.B) {
	for b.Loop() {
		do(b, func(w *Workspace) {
			events, set := tokenRing(w, 100)
			w.Saturate(set, True, events, 1<<40)
		})
	}
}

func BenchmarkSift(b *testing.B) {
	for b.Loop() {
		do(b, func(w *Workspace) {
			newVars(w, 56)
			equalWords(w, 28)
		})
	}
}

func TestNearestChangesTheFewestVariables(t *testing.T) {
	do(t, func(w *Workspace) {
		newVars(w, tableVars)
		rng := rand.New(rand.NewPCG(1, 2))
		for range 300 {
			f, wanted := table(rng.Uint64()&rng.Uint64()&rng.Uint64()|1<<rng.IntN(64)), rng.IntN(64)
			var literals []Literal
			for v := range Var(tableVars) {
				literals = append(literals, Literal{Var: v, Value: wanted>>v&1 == 1})
			}
			got := 0
			for v, value := range w.Nearest(f.build(w), literals) {
				if value {
					got |= 1 << v
				}
			}
			changes := func(assignment int) int { return bits.OnesCount(uint(assignment ^ wanted)) }
			if nearer := tableOf(func(a int) bool { return changes(a) < changes(got) }); !f.at(got) || f&nearer != 0 {
				t.Fatalf("%064b from %06b: got %06b", f, wanted, got)
			}
		}
	})
}

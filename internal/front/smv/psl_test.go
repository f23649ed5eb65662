package smv_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/front/smv"
	"unroll/internal/run/check"
	"unroll/internal/solving"
	"unroll/internal/testmodel/proofcheck"
	"unroll/internal/transform/goal"
	"unroll/sat"
)

// This file evaluates PSL on a lasso from the definitions of the standard, with no automaton.

// word is a lasso over two signals. From top on, if that is not negative, every letter meets every condition.
type word struct {
	letters   []int
	loop, top int
}

func (w word) meets(step int, condition func(letter int) bool) bool {
	if w.top >= 0 && step >= w.top {
		return true
	}
	if step >= len(w.letters) {
		step = w.loop + (step-w.loop)%(len(w.letters)-w.loop)
	}
	return condition(w.letters[step])
}

// horizon is far enough ahead for a small sequence on a short lasso to have shown all that it can do.
const horizon = 24

// sere returns the lengths of the matches from a step, as a set of bits.
type sere struct {
	text    string
	lengths func(w word, from int) uint64
}

type property struct {
	text  string
	holds func(w word, step int) bool
}

func randomBoolean(rng *rand.Rand) property {
	table := []struct {
		text string
		set  int
	}{{"a", 0b1010}, {"b", 0b1100}, {"!a", 0b0101}, {"!b", 0b0011}, {"(a || b)", 0b1110}, {"(a && !b)", 0b0010}, {"TRUE", 0b1111}}[rng.IntN(7)]
	return property{table.text, func(w word, step int) bool { return w.meets(step, func(l int) bool { return table.set>>l&1 == 1 }) }}
}

// joined returns the lengths of a match of the first kind followed by one of next, with so many shared steps.
func joined(w word, from int, first uint64, next sere, overlap int) (all uint64) {
	for n := overlap; n < 64; n++ {
		if first>>n&1 == 1 {
			all |= next.lengths(w, from+n-overlap) >> overlap << n
		}
	}
	return all
}

func remembered(text string, lengths func(w word, from int) uint64) sere {
	known := map[[2]int]uint64{}
	return sere{text, func(w word, from int) uint64 {
		key := [2]int{w.top, from}
		if _, ok := known[key]; !ok {
			known[key] = lengths(w, from)
		}
		return known[key]
	}}
}

func repeated(r sere, text string, low, high int) sere {
	return remembered(text, func(w word, from int) (all uint64) {
		for n, exactly := 0, uint64(1); n <= high && exactly != 0; n, exactly = n+1, joined(w, from, exactly, r, 0) {
			if n > low && all|exactly == all {
				break
			} else if n >= low {
				all |= exactly
			}
		}
		return all
	})
}

func randomSERE(rng *rand.Rand, depth int) sere {
	if depth == 0 {
		b := randomBoolean(rng)
		return sere{b.text, func(w word, from int) uint64 { return map[bool]uint64{true: 2}[b.holds(w, from)] }}
	}
	r, s, low := randomSERE(rng, depth-1), randomSERE(rng, rng.IntN(depth)), rng.IntN(3)
	binary := func(operator string, lengths func(w word, from int) uint64) sere {
		return remembered("{"+r.text+"} "+operator+" {"+s.text+"}", lengths)
	}
	switch rng.IntN(9) {
	case 0, 1:
		return binary(";", func(w word, from int) uint64 { return joined(w, from, r.lengths(w, from), s, 0) })
	case 2:
		return binary(":", func(w word, from int) uint64 { return joined(w, from, r.lengths(w, from), s, 1) })
	case 3:
		return binary("|", func(w word, from int) uint64 { return r.lengths(w, from) | s.lengths(w, from) })
	case 4:
		return binary("&&", func(w word, from int) uint64 { return r.lengths(w, from) & s.lengths(w, from) })
	case 5:
		return binary("&", func(w word, from int) uint64 {
			x, y := r.lengths(w, from), s.lengths(w, from)
			return x&-(y&-y) | y&-(x&-x)
		})
	case 6:
		return repeated(r, "{"+r.text+"}[*]", 0, 64)
	case 7:
		return repeated(r, "{"+r.text+"}[+]", 1, 64)
	}
	return repeated(r, fmt.Sprintf("{%s}[*%d:%d]", r.text, low, low+1), low, low+1)
}

func some(from, to int, holds func(int) bool) bool {
	return from < to && (holds(from) || some(from+1, to, holds))
}

func every(from, to int, holds func(int) bool) bool {
	return !some(from, to, func(i int) bool { return !holds(i) })
}

func randomProperty(rng *rand.Rand, depth int) property {
	if depth == 0 {
		return randomBoolean(rng)
	}
	p, q, b, r, n := randomProperty(rng, depth-1), randomProperty(rng, rng.IntN(depth)), randomBoolean(rng), randomSERE(rng, 1+rng.IntN(2)), 1+rng.IntN(2)
	at := func(f property, w word) func(int) bool { return func(i int) bool { return f.holds(w, i) } }
	until := func(w word, step int, meanwhile, end func(int) bool, weak bool) bool {
		far := step + len(w.letters) + 1
		return some(step, far, func(k int) bool { return end(k) && every(step, k, meanwhile) }) || weak && every(step, far, meanwhile)
	}
	events := func(w word, step int) (steps []int) {
		for i := step; i < step+horizon; i++ {
			if b.holds(w, i) {
				steps = append(steps, i)
			}
		}
		return steps
	}
	bang, weak := "!", rng.IntN(2) == 0
	if weak {
		bang = ""
	}
	matched := func(w word, step int) bool { return r.lengths(w, step) > 1 }
	options := []property{
		{"!(P)", func(w word, i int) bool { return !p.holds(w, i) }},
		{"(P) -> (Q)", func(w word, i int) bool { return !p.holds(w, i) || q.holds(w, i) }},
		{"always (P)", func(w word, i int) bool { return every(i, i+len(w.letters)+1, at(p, w)) }},
		{"eventually! (P)", func(w word, i int) bool { return some(i, i+len(w.letters)+1, at(p, w)) }},
		{"next?[N](P)", func(w word, i int) bool { return p.holds(w, i+n) }},
		{"next_a?[1:N](P)", func(w word, i int) bool { return every(i+1, i+n+1, at(p, w)) }},
		{"next_e?[0:N](P)", func(w word, i int) bool { return some(i, i+n+1, at(p, w)) }},
		{"(P) until? (Q)", func(w word, i int) bool { return until(w, i, at(p, w), at(q, w), weak) }},
		{"(P) until?_ (Q)", func(w word, i int) bool {
			return until(w, i, at(p, w), func(k int) bool { return p.holds(w, k) && q.holds(w, k) }, weak)
		}},
		{"(P) before? (Q)", func(w word, i int) bool {
			return until(w, i, func(k int) bool { return !q.holds(w, k) }, func(k int) bool { return p.holds(w, k) && !q.holds(w, k) }, weak)
		}},
		{"(P) before?_ (Q)", func(w word, i int) bool {
			return until(w, i, func(k int) bool { return !q.holds(w, k) }, at(p, w), weak)
		}},
		{"next_event_a?(B)[1:N](P)", func(w word, i int) bool {
			steps := events(w, i)
			return (weak || len(steps) >= n) && every(0, min(n, len(steps)), func(k int) bool { return p.holds(w, steps[k]) })
		}},
		{"next_event_e?(B)[1:N](P)", func(w word, i int) bool {
			steps := events(w, i)
			return weak && len(steps) < n || some(0, min(n, len(steps)), func(k int) bool { return p.holds(w, steps[k]) })
		}},
		{"{R}? & TRUE", func(w word, i int) bool {
			return matched(w, i) || weak && matched(word{w.letters, w.loop, i + horizon}, i)
		}},
		{"never {R}", func(w word, i int) bool {
			return !some(i, i+len(w.letters)+1, func(k int) bool { return matched(w, k) })
		}},
		{"{R} |-> (P)", func(w word, i int) bool {
			return every(1, horizon, func(k int) bool { return r.lengths(w, i)>>k&1 == 0 || p.holds(w, i+k-1) })
		}},
		{"{R} |=> (P)", func(w word, i int) bool {
			return every(0, horizon, func(k int) bool { return r.lengths(w, i)>>k&1 == 0 || p.holds(w, i+k) })
		}},
	}
	chosen := options[min(rng.IntN(len(options)+4), len(options)-1-rng.IntN(4))]
	chosen.text = strings.NewReplacer("TRUE", "TRUE", "P", p.text, "Q", q.text, "B", b.text, "R", r.text, "N", fmt.Sprint(n), "?", bang).Replace(chosen.text)
	return chosen
}

func TestPSLAgreesWithItsDefinitionOnLassos(t *testing.T) {
	verdicts := map[decision.Verdict]int{}
	for seed := range uint64(90) {
		rng := rand.New(rand.NewPCG(seed, 0))
		w := word{letters: make([]int, 1+rng.IntN(4)), top: -1}
		w.loop = rng.IntN(len(w.letters))
		signals := []string{"FALSE", "FALSE"}
		for i := range w.letters {
			w.letters[i] = rng.IntN(4)
			for bit := range signals {
				if w.letters[i]>>bit&1 == 1 {
					signals[bit] += fmt.Sprint(" | t = ", i)
				}
			}
		}
		text := fmt.Sprintf("MODULE main VAR t : 0..3; ASSIGN init(t) := 0; next(t) := t < %d ? t + 1 : %d;\nDEFINE a := %s; b := %s;\n",
			len(w.letters)-1, w.loop, signals[0], signals[1])
		var properties []property
		for range 12 {
			properties = append(properties, randomProperty(rng, 1+rng.IntN(2)))
			text += "PSLSPEC " + properties[len(properties)-1].text + ";\n"
		}
		m, err := smv.Load(t.Context(), smv.File{Name: "m.smv", Data: []byte(text)}, nil)
		if err != nil {
			t.Fatal(err)
		}
		run, err := check.Run(t.Context(), m, m.Properties, check.Config{
			Options: solving.Options{Bound: solving.Unbounded, Memory: check.DefaultMemory, NewSolver: sat.New},
			Members: []check.Choice{"bdd", "ic3"}[seed%2].Members(m), Jobs: 1,
		})
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		for i, p := range run.Properties {
			if verdicts[p.Verdict]++; p.Kind != model.PSL || p.Verdict == decision.Unknown || (p.Verdict == decision.True) != properties[i].holds(w, 0) {
				t.Fatalf("seed %d: %s is %v on %v", seed, p.Text, p.Verdict, w)
			}
			if g, ok := goal.Of(p.Basis, m, p.Property); ok && p.Proof != nil {
				if err := proofcheck.Proves(t.Context(), g, p.Proof); err != nil {
					t.Fatalf("seed %d: %s: %v", seed, p.Text, err)
				}
			}
		}
	}
	if min(verdicts[decision.True], verdicts[decision.False]) < 250 {
		t.Errorf("the verdicts are one-sided: %v", verdicts)
	}
}

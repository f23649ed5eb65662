package bitvec

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"unroll/internal/core/aig"
)

// circuit is a builder that knows the value of each of its leaves.
type circuit struct {
	Builder
	rng    *rand.Rand
	leaves map[aig.Lit]bool
}

func newCircuit(seed uint64) *circuit {
	return &circuit{Builder{aig.New(), func() {}}, rand.New(rand.NewPCG(seed, 0)), map[aig.Lit]bool{}}
}

// vector mixes leaves with constants, for which the builder has short cuts.
func (c *circuit) vector(n *big.Int, width int) Vector {
	v := make(Vector, width)
	for i := range v {
		if v[i] = aig.Const(n.Bit(i) == 1); c.rng.IntN(4) > 0 {
			v[i] = c.NewLeaf()
			c.leaves[v[i]] = n.Bit(i) == 1
		}
	}
	return v
}

// number favours long runs of equal bits, which make carries travel.
func (c *circuit) number(width int) *big.Int {
	n, bit, run := new(big.Int), c.rng.UintN(2), 2<<c.rng.IntN(5)
	for i := range width {
		if c.rng.IntN(run) == 0 {
			bit ^= 1
		}
		n.SetBit(n, i, bit)
	}
	return n
}

func (c *circuit) value(v ...aig.Lit) *big.Int {
	values, n := c.NewValues(), new(big.Int)
	for leaf, value := range c.leaves {
		values.SetBool(leaf, value)
	}
	c.Simulate(values)
	for i, bit := range v {
		if values.Bool(bit) {
			n.SetBit(n, i, 1)
		}
	}
	return n
}

func (c *circuit) holds(l aig.Lit) bool { return c.value(l).Sign() != 0 }

func TestArithmeticAgreesWithBigIntegers(t *testing.T) {
	fresh := func() *big.Int { return new(big.Int) }
	for seed := range uint64(400) {
		c := newCircuit(seed)
		widths := []int{1, 2, 3, 4, 5, 7, 8, 9, 16, 33, 65}
		width, other := widths[c.rng.IntN(len(widths))], widths[c.rng.IntN(len(widths))]
		a, b, d := c.number(width), c.number(width), c.number(other)
		x, y, z := c.vector(a, width), c.vector(b, width), c.vector(d, other)
		check := func(name string, got Vector, bits int, want *big.Int) {
			t.Helper()
			want = fresh().Mod(want, fresh().Lsh(big.NewInt(1), uint(bits)))
			if value := c.value(got...); len(got) != bits || value.Cmp(want) != 0 {
				t.Errorf("seed %d: %s with a=%v b=%v d=%v is %v in %d bits, want %v in %d", seed, name, a, b, d, value, len(got), want, bits)
			}
		}
		check("a + b", c.Add(x, y), width, fresh().Add(a, b))
		check("a - b", c.Subtract(x, y), width, fresh().Sub(a, b))
		check("-a", c.Negate(x), width, fresh().Neg(a))
		check("a * b", c.Multiply(x, y), width, fresh().Mul(a, b))
		check("the constant a - d", BigConst(fresh().Sub(a, d), width), width, fresh().Sub(a, d))
		check("the constant -seed", Const(-int64(seed), width), width, big.NewInt(-int64(seed)))
		if d.Sign() != 0 {
			quotient, remainder := c.Divide(x, z)
			check("a / d", quotient, width, fresh().Quo(a, d))
			check("a mod d", remainder, other, fresh().Rem(a, d))
		}
		distance := uint(width)
		if d.Cmp(big.NewInt(int64(width))) < 0 {
			distance = uint(d.Uint64())
		}
		withOnesAbove := fresh().Sub(a, fresh().Lsh(big.NewInt(1), uint(width)))
		check("a << d", c.ShiftLeft(x, z), width, fresh().Lsh(a, distance))
		check("a >> d", c.ShiftRight(x, z, aig.False), width, fresh().Rsh(a, distance))
		check("a >> d, filled", c.ShiftRight(x, z, aig.True), width, fresh().Rsh(withOnesAbove, distance))
		if less, equal := c.holds(c.Less(x, y)), c.holds(c.Equal(x, y)); less != (a.Cmp(b) < 0) || equal != (a.Cmp(b) == 0) {
			t.Errorf("seed %d: %v and %v: less %v, equal %v", seed, a, b, less, equal)
		}
	}
}

func TestRangesOnEveryValue(t *testing.T) {
	for most := range int64(18) {
		width := Width(most)
		var elements []Vector
		for i := range most + 1 {
			elements = append(elements, Const(i, width))
		}
		for n := range int64(1) << width {
			c := newCircuit(uint64(n))
			x := c.vector(big.NewInt(n), width)
			for name, v := range map[string]Vector{"Clamp": c.Clamp(x, most), "Select": c.Select(x, elements)} {
				if got := c.value(v...).Int64(); got > most || n <= most && got != n {
					t.Errorf("%s maps %d to %d, in 0..%d", name, n, got, most)
				}
			}
			for low := range most + 1 {
				if got := c.holds(c.Between(x, low, most)); got != (low <= n && n <= most) {
					t.Errorf("%d in %d..%d is %v", n, low, most, got)
				}
			}
		}
	}
}

package blast

import (
	"math/big"
	"slices"
	"strconv"

	"unroll/internal/core/aig"
	"unroll/internal/core/bitvec"
	"unroll/internal/front/smv/ir"
)

// Layout is how values lie in bits. The integers of a domain come first, each as its
// distance from the least, and then the symbols in their order.
type Layout struct {
	Width int
	// t is set for a word.
	t ir.Type
	// domain is nil for a word.
	domain *ir.Set
	// low is the integer with code 0, and firstSymbol the code of the first symbol.
	low, firstSymbol int64
}

var booleanLayout = &Layout{Width: 1, domain: ir.Union(ir.Bool(false), ir.Bool(true)), firstSymbol: 2}

func newLayout(domain *ir.Set) *Layout {
	l := &Layout{domain: domain}
	if len(domain.Intervals) > 0 {
		hull := domain.Hull()
		l.low, l.firstSymbol = hull.Low, hull.High-hull.Low+1
	}
	l.Width = bitvec.Width(l.firstSymbol + int64(len(domain.Symbols)) - 1)
	return l
}

// plainLayout returns the layout of booleans or of words, and nil for other types.
func plainLayout(t ir.Type) *Layout {
	switch {
	case t.Kind == ir.Boolean:
		return booleanLayout
	case t.IsWord():
		return &Layout{Width: int(t.Width), t: t}
	}
	return nil
}

func (l *Layout) plain() bool { return l == booleanLayout || l.t.IsWord() }

// Layout returns a variable's layout.
func (c *common) Layout(v *ir.Variable) *Layout {
	if l := plainLayout(v.Type); l != nil {
		return l
	}
	if c.byDomain[v.Domain] == nil {
		c.byDomain[v.Domain] = c.intern(v.Domain)
	}
	return c.byDomain[v.Domain]
}

// intern gives equal domains one layout, so that their values need no recoding.
func (c *common) intern(domain *ir.Set) *Layout {
	var key []byte
	for _, i := range domain.Intervals {
		key = append(strconv.AppendInt(append(strconv.AppendInt(key, i.Low, 10), '.'), i.High, 10), '\n')
	}
	for _, symbol := range domain.Symbols {
		key = append(append(key, symbol...), '\n')
	}
	l := c.byContent[string(key)]
	if l == nil {
		l = newLayout(domain)
		c.byContent[string(key)] = l
	}
	return l
}

// Code returns the code of a symbol.
func (l *Layout) Code(symbol string) (int64, bool) {
	i, found := slices.BinarySearch(l.domain.Symbols, symbol)
	return l.firstSymbol + int64(i), found
}

// codes returns the codes of those members of a set that the layout has.
func (l *Layout) codes(set *ir.Set) []ir.Interval {
	codes := &ir.Set{}
	for _, i := range set.Intervals {
		if low, high := max(i.Low-l.low, 0), min(i.High-l.low, l.firstSymbol-1); low <= high {
			codes.Intervals = append(codes.Intervals, ir.Interval{Low: low, High: high})
		}
	}
	for _, symbol := range set.Symbols {
		if code, found := l.Code(symbol); found {
			codes.Intervals = append(codes.Intervals, ir.Interval{Low: code, High: code})
		}
	}
	return ir.Union(ir.Value{Set: codes}).Intervals
}

// Value returns the value that has the given bits. An unused code gives an integer
// outside the domain.
func (l *Layout) Value(bits []bool) ir.Value {
	if l.t.IsWord() {
		n := new(big.Int)
		for i, bit := range slices.Backward(bits) {
			if bit {
				n.SetBit(n, i, 1)
			}
		}
		return ir.Word(l.t, n)
	}
	var code int64
	for i, bit := range bits {
		if bit {
			code |= 1 << i
		}
	}
	if l == booleanLayout {
		return ir.Bool(code == 1)
	}
	if i := code - l.firstSymbol; i >= 0 && i < int64(len(l.domain.Symbols)) {
		return ir.Symbol(l.domain.Symbols[i])
	}
	return ir.Int(l.low + code)
}

// Valid tests that bits are the code of a value.
func (c *common) Valid(l *Layout, bits bitvec.Vector) aig.Lit {
	if l.domain == nil {
		return aig.True
	}
	return c.among(bits, l.codes(l.domain))
}

func (c *common) among(bits bitvec.Vector, codes []ir.Interval) aig.Lit {
	tests := make([]aig.Lit, len(codes))
	for i, interval := range codes {
		c.Poll()
		tests[i] = c.Between(bits, interval.Low, interval.High)
	}
	return c.OrAll(tests...)
}

func (c *common) decode(l *Layout, bits bitvec.Vector) value {
	switch {
	case l == booleanLayout:
		return value{truth: bits[0]}
	case l.t.IsWord():
		return value{data: &data{bits: bits}}
	}
	d := &data{}
	if len(l.domain.Intervals) > 0 {
		d.Interval = l.domain.Hull()
		d.bits = bits.Resize(bitvec.Width(d.High - d.Low))
	}
	if len(l.domain.Symbols) > 0 {
		d.isSymbol, d.code, d.layout = c.Less(bits, bitvec.Const(l.firstSymbol, l.Width)).Not(), bits, l
	}
	return value{data: d}
}

// recode returns a value's bits in a layout. They mean nothing for a value that the layout lacks.
func (c *common) recode(v value, l *Layout) bitvec.Vector {
	switch {
	case l == booleanLayout:
		return bitvec.Vector{v.truth}
	case l.t.IsWord():
		return v.bits
	case v.layout == l:
		return v.code
	case v.isSymbol == aig.False:
		return c.offset(v.data, l.low, l.Width)
	}
	terms := make([][]aig.Lit, l.Width)
	for _, symbol := range v.layout.domain.Symbols {
		if code, found := l.Code(symbol); found {
			is := c.is(v.data, symbol)
			for i := range terms {
				if code>>i&1 == 1 {
					terms[i] = append(terms[i], is)
				}
			}
		}
	}
	bits := make(bitvec.Vector, l.Width)
	for i := range bits {
		bits[i] = c.OrAll(terms[i]...)
	}
	return c.Mux(v.isSymbol, bits, c.offset(v.data, l.low, l.Width))
}

// is tests which symbol a value is, given that it is one.
func (c *common) is(d *data, symbol string) aig.Lit {
	c.Poll()
	if code, found := d.layout.Code(symbol); found {
		return c.Between(d.code, code, code)
	}
	return aig.False
}

func (c *common) sameSymbol(a, b *data) aig.Lit {
	if a.layout == b.layout {
		return c.Equal(a.code, b.code)
	}
	if len(a.layout.domain.Symbols) > len(b.layout.domain.Symbols) {
		a, b = b, a
	}
	var both []aig.Lit
	for _, symbol := range a.layout.domain.Symbols {
		both = append(both, c.And(c.is(a, symbol), c.is(b, symbol)))
	}
	return c.OrAll(both...)
}

// layoutFor returns a layout that holds each of some values of type t.
func (c *common) layoutFor(t ir.Type, values []value) *Layout {
	if l := plainLayout(t); l != nil {
		return l
	}
	var parts []ir.Value
	var numbers []*data
	seen := map[*Layout]bool{nil: true}
	for _, v := range values {
		if v.isSymbol != aig.True {
			numbers = append(numbers, v.data)
		}
		if !seen[v.layout] {
			seen[v.layout], parts = true, append(parts, ir.Value{Set: &ir.Set{Symbols: v.layout.domain.Symbols}})
		}
	}
	domain := ir.Union(parts...)
	if len(numbers) > 0 {
		domain.Intervals = []ir.Interval{hull(numbers...)}
	}
	if len(parts) == 0 {
		return newLayout(domain)
	}
	return c.intern(domain)
}

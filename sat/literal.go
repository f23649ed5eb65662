package sat

// variable is a variable's number, as the caller knows it. Zero stands for none.
type variable uint32

// literal is twice its variable, plus one if negated, so that it indexes tables.
type literal uint32

const noLiteral literal = 0

// maxVariable leaves the top bit of a literal free for the tag of binary reasons.
const maxVariable = 1<<30 - 1

func checkRange(lits ...Lit) {
	for _, l := range lits {
		if l == 0 || l > maxVariable || l < -maxVariable {
			panic("sat: literal out of range")
		}
	}
}

func internalLiteral(l Lit) literal {
	checkRange(l)
	if l < 0 {
		return literal(-l)<<1 | 1
	}
	return literal(l) << 1
}

func (l literal) external() Lit {
	if l.negated() {
		return -Lit(l >> 1)
	}
	return Lit(l >> 1)
}

func (l literal) variable() variable { return variable(l >> 1) }
func (l literal) negated() bool      { return l&1 != 0 }
func (l literal) not() literal       { return l ^ 1 }
func (v variable) positive() literal { return literal(v) << 1 }

// value is the state of a literal. The order lets propagation skip satisfied
// clauses and clauses outside the focus with a single comparison.
type value int8

const (
	isFalse value = iota - 1
	inFocus       // unassigned, and in the focus
	isFree        // unassigned, and outside the focus if there is one
	isTrue
)

func (v value) assigned() bool { return uint8(v) > uint8(isFree) }

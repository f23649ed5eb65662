package sat

// Clauses of three or more literals lie one after another in a single slice
// without pointers, which the garbage collector never scans. Binary clauses
// exist only in the watch lists.

// clauseRef is the offset of a clause in the arena. As a reason or in a watch it
// may instead carry binaryTag.
type clauseRef uint32

const (
	noClause clauseRef = 0
	// scratchClause presents a binary clause to code that expects a stored one.
	scratchClause clauseRef = 1
	// binaryTag marks a binary clause. In a reason, the other bits are its false literal.
	binaryTag    clauseRef = 1 << 31
	learntBinary           = binaryTag | 1
)

func (c clauseRef) binary() bool { return c >= binaryTag }

// The words of a clause's header.
const (
	flagsWord  = iota
	cursorWord // where the last search for a new watch ended
	sizeWord
	headerWords
)

// The bits of the flags word.
const (
	learntFlag = 1 << iota
	deletedFlag
	vivifiedFlag
	lifeShift = iota // two bits: how many reductions the clause survives unused
	lifeMask  = 3 << lifeShift
	glueShift = lifeShift + 2
	maxGlue   = 1 << 20
)

type arena struct {
	words    []literal
	original []clauseRef
	learnt   []clauseRef
	wasted   int // words of deleted clauses and removed literals
}

// emptyWords returns the words of an arena that holds only the scratch clause.
func emptyWords(capacity int) []literal {
	const reserved = int(scratchClause) + headerWords + 2
	words := make([]literal, reserved, reserved+capacity)
	words[scratchClause+sizeWord] = 2
	return words
}

func (a *arena) store(lits []literal, learnt bool) clauseRef {
	if uint64(len(a.words)+headerWords+len(lits)) >= uint64(binaryTag) {
		panic("sat: more than 8 GB of clauses")
	}
	c := clauseRef(len(a.words))
	a.words = append(reserve(a.words, headerWords+len(lits)), 0, 2, literal(len(lits)))
	a.words = append(a.words, lits...)
	if learnt {
		a.set(c, learntFlag)
		a.learnt = append(a.learnt, c)
	} else {
		a.original = append(a.original, c)
	}
	return c
}

func (a *arena) literals(c clauseRef) []literal {
	start := c + headerWords
	return a.words[start : start+clauseRef(a.words[c+sizeWord])]
}

func (a *arena) pair(first, second literal) clauseRef {
	a.words[scratchClause+headerWords], a.words[scratchClause+headerWords+1] = first, second
	return scratchClause
}

func (a *arena) size(c clauseRef) int               { return int(a.words[c+sizeWord]) }
func (a *arena) has(c clauseRef, flag literal) bool { return a.words[c]&flag != 0 }
func (a *arena) set(c clauseRef, flag literal)      { a.words[c] |= flag }
func (a *arena) glue(c clauseRef) int               { return int(a.words[c] >> glueShift) }
func (a *arena) life(c clauseRef) int               { return int(a.words[c] & lifeMask >> lifeShift) }

func (a *arena) setGlue(c clauseRef, glue int) {
	a.words[c] = a.words[c]&(1<<glueShift-1) | literal(min(glue, maxGlue))<<glueShift
}

func (a *arena) setLife(c clauseRef, life int) {
	a.words[c] = a.words[c]&^lifeMask | literal(life)<<lifeShift
}

// truncate keeps the first size literals of c.
func (a *arena) truncate(c clauseRef, size int) {
	a.wasted += a.size(c) - size
	a.words[c+sizeWord], a.words[c+cursorWord] = literal(size), 2
}

func (a *arena) delete(c clauseRef) {
	a.set(c, deletedFlag)
	a.wasted += headerWords + a.size(c)
}

// reserve makes room for extra more elements. It grows by half, since append's
// quarter copies a large table too often.
func reserve[T any](s []T, extra int) []T {
	if len(s)+extra <= cap(s) {
		return s
	}
	grown := make([]T, len(s), len(s)+max(extra, len(s)/2, 32))
	copy(grown, s)
	return grown
}

// extend lengthens s to size with copies of fill.
func extend[T any](s []T, size int, fill T) []T {
	old := len(s)
	s = reserve(s, size-old)[:size]
	for i := old; i < size; i++ {
		s[i] = fill
	}
	return s
}

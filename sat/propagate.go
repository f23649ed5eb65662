package sat

import "unsafe"

// Unit propagation with two watched literals takes most of the solver's time.
// This file alone indexes without bounds checks: every literal in a clause or watch was
// made by importLiteral, which sizes the tables first.

// table is a slice without its length.
type table[T any] struct{ base unsafe.Pointer }

func tableOf[T any](s []T) table[T] { return table[T]{unsafe.Pointer(unsafe.SliceData(s))} }

func (t table[T]) at(i uint32) *T {
	var element T
	return (*T)(unsafe.Add(t.base, uintptr(i)*unsafe.Sizeof(element)))
}

// propagate assigns all consequences of the trail, and returns a falsified
// clause or noClause.
func (s *cdcl) propagate() clauseRef {
	t := &s.trail
	// The root is propagated beyond the focus, because it is never visited again.
	skip := isTrue
	if s.focus.active && t.level() > 0 {
		skip = isFree
	}
	for t.propagated < len(t.literals) {
		falsified := t.literals[t.propagated].not()
		t.propagated++
		if conflict := s.visitWatches(falsified, skip); conflict != noClause {
			return conflict
		}
	}
	return noClause
}

// visitWatches restores the watches of a literal that has become false. Clauses
// with a literal whose value is at least skip need no attention.
func (s *cdcl) visitWatches(falsified literal, skip value) clauseRef {
	values, pool := tableOf(s.trail.values), tableOf(s.watches.pool)
	list := tableOf(s.watches.spans).at(uint32(falsified))
	read, write, end := list.start, list.start, list.start+list.size
	s.effort.ticks += 1 + int64(list.size>>3)
	conflict := noClause
	for read < end {
		entry := *pool.at(read)
		*pool.at(write) = entry
		read++
		write++
		blockerValue := *values.at(uint32(entry.blocker))
		if blockerValue >= skip {
			continue
		}
		if entry.clause.binary() {
			if blockerValue == isFalse {
				conflict = s.clauses.pair(falsified, entry.blocker)
				break
			}
			s.trail.assign(entry.blocker, binaryTag|clauseRef(falsified))
			continue
		}
		s.effort.ticks++
		clause := table[literal]{unsafe.Pointer(tableOf(s.clauses.words).at(uint32(entry.clause)))}
		other := *clause.at(headerWords) ^ *clause.at(headerWords + 1) ^ falsified
		otherValue := *values.at(uint32(other))
		if otherValue >= skip {
			pool.at(write - 1).blocker = other
			continue
		}
		if place := findWatch(clause, values); place != nil {
			replacement := *place
			*clause.at(headerWords), *clause.at(headerWords + 1), *place = other, replacement, falsified
			write--
			target := tableOf(s.watches.spans).at(uint32(replacement))
			if target.size == target.capacity {
				s.watches.enlarge(target)
				pool = tableOf(s.watches.pool)
			}
			*pool.at(target.start + target.size) = watch{other, entry.clause}
			target.size++
			continue
		}
		if otherValue == isFalse {
			conflict = entry.clause
			break
		}
		s.trail.assign(other, entry.clause)
	}
	for ; read < end; read, write = read+1, write+1 {
		*pool.at(write) = *pool.at(read)
	}
	list.size = write - list.start
	return conflict
}

// findWatch returns the place of an unwatched literal that is not false, or nil.
// It resumes where it last ended, which keeps long clauses from costing their square.
func findWatch(clause table[literal], values table[value]) *literal {
	header := (*[headerWords]literal)(clause.base)
	i := header[cursorWord]
	for range header[sizeWord] - 2 {
		place := (*literal)(unsafe.Add(clause.base, 4*uintptr(headerWords+i)))
		if *(*value)(unsafe.Add(values.base, *place)) != isFalse {
			header[cursorWord] = i
			return place
		}
		if i++; i == header[sizeWord] {
			i = 2
		}
	}
	return nil
}

// assign relies on the trail having room for every variable.
func (t *trail) assign(l literal, reason clauseRef) {
	values, origins := unsafe.Pointer(unsafe.SliceData(t.values)), unsafe.Pointer(unsafe.SliceData(t.origins))
	*(*value)(unsafe.Add(values, l)), *(*value)(unsafe.Add(values, l^1)) = isTrue, isFalse
	*(*origin)(unsafe.Add(origins, unsafe.Sizeof(origin{})*uintptr(l>>1))) = origin{int32(len(t.starts)), reason}
	n := len(t.literals)
	t.literals = t.literals[:n+1]
	t.literals[n] = l
}

package bdd

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// newTable returns a zeroed table, in huge pages if it is large and the kernel grants them.
// Tables are read at random, and with small pages most reads also miss the TLB.
func newTable[T any](size int) []T {
	width := int(unsafe.Sizeof(*new(T)))
	if size*width < hugePage/2 {
		return make([]T, size)
	}
	length := (size*width + hugePage - 1) / hugePage * hugePage
	padded := make([]T, (length+hugePage)/width)
	table := padded[int(-uintptr(unsafe.Pointer(&padded[0]))%hugePage)/width:]
	// A refusal costs only speed.
	_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), length), syscall.MADV_HUGEPAGE)
	return table[:size:size]
}

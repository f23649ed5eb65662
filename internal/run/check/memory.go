package check

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// programBytes is about what the program itself takes, outside the memory that Go manages.
const programBytes = 10 << 20

// MemoryError is why LimitMemory has aborted a command.
type MemoryError struct {
	// Reached is how many bytes the process held.
	Reached int64
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the model needs more memory than --memory allows: the run was stopped at %d MB; try --memory %dM", e.Reached>>20, 2*e.Reached>>20)
}

// LimitMemory keeps the whole process to so many bytes. The collector works harder near the
// limit, and a run stops its engines one by one. If that is not enough before ctx is done, it calls abort.
func LimitMemory(ctx context.Context, limit int64, abort context.CancelCauseFunc) {
	debug.SetMemoryLimit(max(limit/10*9-programBytes, limit/3))
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		held := func() int64 {
			metrics.Read(samples)
			return programBytes + int64(samples[0].Value.Uint64()-samples[1].Value.Uint64())
		}
		var freeing atomic.Bool
		for ctx.Err() == nil {
			switch now := held(); {
			case now > limit+limit/16:
				abort(&MemoryError{now})
			case now > limit-limit/32 && freeing.CompareAndSwap(false, true):
				go func() {
					defer freeing.Store(false)
					debug.FreeOSMemory()
				}()
			default:
				// The nearer the limit, the sooner the next look: few runs take 4 MB in a millisecond.
				time.Sleep(time.Duration(min(max((limit-now)>>22, 1), 50)) * time.Millisecond)
			}
		}
	}()
}

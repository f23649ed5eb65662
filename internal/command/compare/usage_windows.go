package compare

import (
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
)

// memoryCounters is PROCESS_MEMORY_COUNTERS.
type memoryCounters struct {
	size, pageFaults uint32
	peakWorkingSet   uintptr
	_                [6]uintptr
	peakCommitted    uintptr
}

// childUsage has no figures: Windows tells a parent only the times.
func childUsage(*os.ProcessState) Usage { return Usage{} }

func ownUsage() Usage {
	counters := memoryCounters{size: uint32(unsafe.Sizeof(memoryCounters{}))}
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("K32GetProcessMemoryInfo")
	if ok, _, _ := query.Call(uintptr(windows.CurrentProcess()), uintptr(unsafe.Pointer(&counters)), uintptr(counters.size)); ok == 0 {
		return Usage{}
	}
	return Usage{
		PageFaults:    int64(counters.pageFaults),
		VirtualBytes:  int64(counters.peakCommitted),
		ResidentBytes: int64(counters.peakWorkingSet),
	}
}

//go:build unix

package compare

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"
)

func usageOf(counters *syscall.Rusage) Usage {
	//nolint:unconvert // The fields are narrower on 32-bit systems.
	usage := Usage{PageFaults: int64(counters.Minflt + counters.Majflt), ResidentBytes: int64(counters.Maxrss)}
	if runtime.GOOS != "darwin" {
		usage.ResidentBytes <<= 10
	}
	return usage
}

// childUsage is for a program that cannot report for itself.
func childUsage(child *os.ProcessState) Usage {
	if counters, ok := child.SysUsage().(*syscall.Rusage); ok {
		return usageOf(counters)
	}
	return Usage{}
}

func ownUsage() Usage {
	var usage Usage
	var own syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &own) == nil {
		usage = usageOf(&own)
	}
	// Only Linux has this file; elsewhere the peak of virtual memory stays unknown.
	status, _ := os.ReadFile("/proc/self/status")
	for line := range strings.Lines(string(status)) {
		var kilobytes int64
		if _, err := fmt.Sscanf(line, "VmPeak: %d", &kilobytes); err == nil {
			usage.VirtualBytes = kilobytes << 10
		} else if _, err := fmt.Sscanf(line, "VmHWM: %d", &kilobytes); err == nil {
			usage.ResidentBytes = kilobytes << 10
		}
	}
	return usage
}

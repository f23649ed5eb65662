//go:build unix

package sat

import (
	"os/exec"
	"syscall"
)

// killDescendantsToo makes cancellation reach a solver behind a wrapper script.
func killDescendantsToo(child *exec.Cmd) {
	child.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	child.Cancel = func() error { return syscall.Kill(-child.Process.Pid, syscall.SIGKILL) }
}

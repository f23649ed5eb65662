//go:build !unix

package sat

import "os/exec"

// killDescendantsToo needs process groups; without them only the child is killed.
func killDescendantsToo(*exec.Cmd) {}

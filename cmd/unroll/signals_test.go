//go:build unix

package main

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// endless has one property that BMC refutes at once, and one that it never finishes with.
const endless = "MODULE main VAR x : boolean; y : boolean; ASSIGN init(y) := x; next(y) := next(x);\n" +
	"INVARSPEC NAME quick := x\nINVARSPEC NAME slow := x = y\n"

func TestInterruptPrintsWhatIsKnown(t *testing.T) {
	cmd := exec.Command("unroll", "ring", "--fault", "unfair", "--engine", "bmc", "--timeout", "0")
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	lines := bufio.NewReader(stdout)
	for line := ""; !strings.Contains(line, "false"); {
		if line, err = lines.ReadString('\n'); err != nil {
			t.Fatal(err)
		}
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(lines)
	_ = cmd.Wait()
	if code := cmd.ProcessState.ExitCode(); code != int(exitFalse) || !bytes.Contains(rest, []byte("interrupted")) || !bytes.Contains(rest, []byte("Counterexample")) {
		t.Errorf("exit code %d after\n%s", code, rest)
	}
}

func TestClosedPipeEndsTheRunQuietly(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	var stderr bytes.Buffer
	cmd := exec.Command("unroll", "check", "-", "--engine", "bmc", "--timeout", "0")
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(endless), writer, &stderr
	_ = cmd.Run()
	if code := cmd.ProcessState.ExitCode(); code != int(exitClosedPipe) || stderr.Len() > 0 {
		t.Errorf("exit code %d after %q", code, stderr.String())
	}
}

package sat

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func externalSolver(t *testing.T, command string) Solver {
	t.Helper()
	newSolver, err := External(command)
	if err != nil {
		t.Fatal(err)
	}
	return newSolver()
}

// scriptedSolver runs a shell script in place of a solver. Its temporary files go to the folder returned.
func scriptedSolver(t *testing.T, script string) (Solver, string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs sh")
	}
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	return externalSolver(t, "sh -c '"+script+"' solver"), folder
}

func expectNoFormulaLeft(t *testing.T, folder string) {
	t.Helper()
	if left, _ := filepath.Glob(filepath.Join(folder, "*.cnf")); len(left) > 0 {
		t.Errorf("left %v behind", left)
	}
}

func TestCadicalAgreesWithTheBuiltInSolver(t *testing.T) {
	if _, err := exec.LookPath("cadical"); err != nil {
		t.Skip("cadical is not installed")
	}
	random := rand.New(rand.NewPCG(7, 8))
	theirs, ours := externalSolver(t, "cadical -q"), New()
	seen := map[Status]bool{}
	for range 20 {
		for range 5 {
			clause := randomLiterals(random, 20, 3)
			theirs.Add(clause...)
			ours.Add(clause...)
		}
		assumptions := randomLiterals(random, 22, 2)
		want, _ := ours.Solve(t.Context(), assumptions...)
		expectStatus(t, theirs, want, assumptions...)
		if seen[want] = true; want == Unsatisfiable {
			expectStatus(t, ours, Unsatisfiable, theirs.Failed()...)
		} else if !theirs.Value(assumptions[0]) {
			t.Fatal("the model breaks an assumption")
		}
	}
	if len(seen) != 2 {
		t.Errorf("saw only the answers %v", seen)
	}
}

func TestUnusableCommandsFailAtOnce(t *testing.T) {
	for command, want := range map[string]string{
		"":                  "command is empty",
		"no-such-solver -q": `solver "no-such-solver": executable file not found`,
		"solver 'open":      "not closed",
	} {
		if _, err := External(command); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("External(%q): %v, want %q", command, err, want)
		}
	}
}

func TestFaultySolversAreErrors(t *testing.T) {
	for script, want := range map[string]string{
		"echo s SATISFIABLE; echo v -1 -2 0":          "falsifies the clause [1 2]",
		"echo s SATISFIABLE":                          "printed no model",
		"echo s SATISFIABLE; echo v one":              `"one" in place of a literal`,
		"echo s SATISFIABLE; echo s UNSATISFIABLE":    "both",
		"echo s UNKNOWN":                              "gave up",
		"echo hello":                                  `no line "s SATISFIABLE"`,
		"echo out of memory >&2; exit 1":              "exit status 1: out of memory",
		"echo s UNSATISFIABLE; kill -KILL $$; exit 0": "killed",
	} {
		solver, folder := scriptedSolver(t, script)
		solver.Add(1, 2)
		if status, err := solver.Solve(t.Context()); status != Unknown || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %d, %v; want %q", script, status, err, want)
		}
		expectNoFormulaLeft(t, folder)
	}
}

func TestCancellationStopsTheSolver(t *testing.T) {
	solver, folder := scriptedSolver(t, `touch "$TMPDIR/started"; sleep 600; true`)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for ctx.Err() == nil {
			if _, err := os.Stat(filepath.Join(folder, "started")); err == nil {
				return
			}
			time.Sleep(time.Millisecond)
		}
	}()
	if status, err := solver.Solve(ctx, 1); status != Unknown || !errors.Is(err, context.Canceled) {
		t.Errorf("got %d, %v", status, err)
	}
	expectNoFormulaLeft(t, folder)
}

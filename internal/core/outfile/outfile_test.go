package outfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func wantEntries(t *testing.T, want int) {
	t.Helper()
	if entries, err := os.ReadDir("."); err != nil || len(entries) != want {
		t.Errorf("the folder holds %v (%v), want %d entries", entries, err, want)
	}
}

func needUnix(t *testing.T) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix's links, devices and permissions")
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("out", text("old")))
	broken := errors.New("broken")
	err := Write("out", func(w io.Writer) error {
		must(t, text(strings.Repeat("new", 1<<16))(w))
		wantContent(t, "out", "old")
		return broken
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	wantContent(t, "out", "old")
	wantEntries(t, 1)
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	needUnix(t)
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("sub", 0o700))
	must(t, os.Symlink("../real", "sub/link"))
	must(t, Write("sub/link", text("through a dangling link")))
	must(t, os.Chmod("real", 0o600))
	must(t, Write("sub/link", text("again")))
	wantContent(t, "real", "again")
	if info, err := os.Stat("real"); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
	if _, err := os.Readlink("sub/link"); err != nil {
		t.Error(err)
	}
}

func TestRedirectedStandardOutputIsAppendedTo(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	log, err := os.Create(path)
	must(t, err)
	original := os.Stdout
	os.Stdout = log
	err = errors.Join(text("a")(log), Write(path, text("b")), Write("-", text("c")), text("d")(log), log.Close())
	os.Stdout = original
	must(t, err)
	wantContent(t, path, "abcd")
}

func TestDevicesAreWrittenInPlace(t *testing.T) {
	needUnix(t)
	to, err := locate(os.DevNull)
	if err != nil || !to.inPlace {
		t.Fatalf("got %+v, %v", to, err)
	}
	must(t, CheckAll([]string{os.DevNull, os.DevNull}, nil))
}

func TestBadPathsAreRefused(t *testing.T) {
	needUnix(t)
	t.Chdir(t.TempDir())
	must(t, errors.Join(Write("model.smv", text("")), os.Symlink("model.smv", "alias"), os.Symlink("cycle", "cycle")))
	for outputs, want := range map[string]string{
		"no/such/out":   "cannot write no/such/out: the folder no/such does not exist",
		"new/":          "cannot write new/: the folder new does not exist",
		".":             "cannot write .: it is a directory",
		"model.smv/out": "cannot write model.smv/out: not a directory",
		"./model.smv":   "cannot write ./model.smv: it would overwrite the input model.smv",
		"alias":         "cannot write alias: it would overwrite the input model.smv",
		"cycle":         "cannot write cycle: too many levels of symbolic links",
		"out ./out":     "cannot write ./out: it is named for two outputs",
	} {
		if err := CheckAll(strings.Fields(outputs), []string{"", "model.smv"}); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", outputs, err, want)
		}
	}
	must(t, CheckAll([]string{"", "", "fine"}, nil))
	wantEntries(t, 3)
}

func TestUnwritablePathsAreRefused(t *testing.T) {
	needUnix(t)
	if os.Geteuid() == 0 {
		t.Skip("root may write anywhere")
	}
	t.Chdir(t.TempDir())
	must(t, errors.Join(os.Mkdir("locked", 0o500), os.WriteFile("readonly", nil, 0o400)))
	for _, path := range []string{"locked/out", "readonly"} {
		if err := Check(path); !errors.Is(err, os.ErrPermission) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

package bench

import (
	"os"
	"path/filepath"
	"testing"
)

func TestNuSMVsVerdictsAreFoundByFormula(t *testing.T) {
	path := filepath.Join(t.TempDir(), "m.smv")
	if err := os.WriteFile(path, []byte("MODULE main VAR x : boolean; INVARSPEC x SPEC AG x SPEC EF x"), 0o666); err != nil {
		t.Fatal(err)
	}
	printed := "-- specification EF x  is true\n-- specification AG x  is false\n-- invariant x  is false\n"
	if answer, ok := readNuSMV(t.Context(), Case{Path: path}, printed, 0); !ok || answer != "FTF" {
		t.Errorf("got %q, %v", answer, ok)
	}
}

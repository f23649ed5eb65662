package aiger

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestCorpusLoads(t *testing.T) {
	paths, _ := filepath.Glob("../../../../shared/corpus/aiger/*/*.aig")
	if len(paths) == 0 {
		t.Skip("no corpus")
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.HasPrefix(data, []byte("aig ")) {
			continue // one file holds only the target of a symbolic link
		}
		m, err := Load(path, data)
		if err != nil || !Recognise(data) || len(m.Properties) == 0 {
			t.Errorf("%s: not loaded with a property: %v", path, err)
		}
	}
}

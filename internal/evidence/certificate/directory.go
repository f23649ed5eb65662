package certificate

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"unroll/internal/core/outfile"
)

var mainFileStart = regexp.MustCompile(`^\s*\{\s*"format":\s*"` + formatName + `"`)

// CheckDirectory fails if Write could not use dir, or would replace one of the inputs or
// a file that is not a certificate's. It leaves nothing behind.
func CheckDirectory(dir string, inputs ...string) error {
	switch info, err := os.Stat(dir); {
	case dir == "":
		return errors.New("the certificate's directory has no name")
	case errors.Is(err, fs.ErrNotExist):
		return checkCreatable(filepath.Clean(dir))
	case err != nil:
		return fmt.Errorf("cannot write a certificate: %w", err)
	case !info.IsDir():
		return fmt.Errorf("cannot write a certificate into %s: it is not a directory", dir)
	}
	if err := checkReplaceable(filepath.Join(dir, mainFile), mainFileStart.Match, inputs); err != nil {
		return err
	}
	isWitness := func(data []byte) bool { return bytes.HasSuffix(data, []byte(witnessComment+"\n")) }
	return checkReplaceable(filepath.Join(dir, witnessFile), isWitness, inputs)
}

// checkCreatable tries the outermost directory that is missing.
func checkCreatable(dir string) error {
	parent := filepath.Dir(dir)
	if _, err := os.Stat(parent); errors.Is(err, fs.ErrNotExist) && parent != dir {
		return checkCreatable(parent)
	}
	if _, err := os.Lstat(dir); err == nil {
		return fmt.Errorf("cannot write a certificate into %s: it is a link to nothing", dir)
	}
	return outfile.Check(dir)
}

func checkReplaceable(path string, isOurs func(data []byte) bool, inputs []string) error {
	if info, err := os.Lstat(path); err == nil {
		var data []byte
		if info.Mode().IsRegular() {
			if data, err = os.ReadFile(path); err != nil {
				return err
			}
		}
		if !isOurs(data) {
			return fmt.Errorf("%s is in the way, and is not part of a certificate; move it, or choose another directory", path)
		}
	}
	return outfile.Check(path, inputs...)
}

package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// target is what a path leads to.
type target struct {
	// path is free of symbolic links, unless the target is written in place.
	path string
	// existing is nil for a new file.
	existing fs.FileInfo
	// inPlace is set where a rename would not reach the reader.
	inPlace bool
	// stream is standard output or standard error, if that is where the path leads.
	stream *os.File
}

func locate(path string) (target, error) {
	if path == "" {
		return target{}, errors.New("the name is empty")
	}
	if path == "-" {
		return target{inPlace: true, stream: os.Stdout}, nil
	}
	existing, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		resolved, err := resolve(path)
		return target{path: resolved}, err
	}
	if err != nil {
		return target{}, err
	}
	if existing.IsDir() {
		return target{}, errors.New("it is a directory")
	}
	stream := standardStream(existing)
	if stream != nil || !existing.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") {
		return target{path: path, existing: existing, inPlace: true, stream: stream}, nil
	}
	resolved, err := resolve(path)
	return target{path: resolved, existing: existing}, err
}

func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(file, info) {
			return stream
		}
	}
	return nil
}

// resolve follows symbolic links to a file that need not exist yet. The caller has
// ruled out a cycle of links.
func resolve(path string) (string, error) {
	for {
		written, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(written + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("the folder %s does not exist", filepath.Clean(written))
		}
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return filepath.Abs(path)
		}
		if path, err = os.Readlink(path); err != nil {
			return "", err
		}
		if !filepath.IsAbs(path) {
			path = folder + string(filepath.Separator) + path
		}
	}
}

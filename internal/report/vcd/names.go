package vcd

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// names is the set of paths in use. Different names may be spelt alike in a dump.
type names map[string]bool

// path splits a signal's name into scopes at its dots.
func (n names) path(scope []string, name string) []string {
	path := slices.Clone(scope)
	for part := range strings.SplitSeq(name, ".") {
		path = append(path, identifier(part))
	}
	return n.unique(path[:len(path)-1], path[len(path)-1])
}

func (n names) unique(scope []string, name string) []string {
	path := append(slices.Clone(scope), name)
	for i := 2; n[strings.Join(path, ".")]; i++ {
		path[len(scope)] = fmt.Sprintf("%s_%d", name, i)
	}
	n[strings.Join(path, ".")] = true
	return path
}

func isLegal(name string) bool {
	return !slices.ContainsFunc(strings.Split(name, "."), func(part string) bool { return identifier(part) != part })
}

// identifier replaces what would end a name, start a keyword or pass for a mark.
func identifier(name string) string {
	if strings.HasPrefix(name, "$") {
		name = "_" + name[1:]
	}
	return cmp.Or(strings.Map(func(r rune) rune {
		if r <= ' ' || r >= unicode.MaxASCII || strings.ContainsRune(`@.\`, r) {
			return '_'
		}
		return r
	}, name), "_")
}

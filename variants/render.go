package variants

import (
	"embed"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"sync"
	"text/template"
)

//go:embed templates/*.tmpl
var files embed.FS

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"add":     func(a, b int) int { return a + b },
		"mul":     func(a, b int) int { return a * b },
		"div":     func(a, b int) int { return a / b },
		"mod":     func(a, b int) int { return (a%b + b) % b },
		"pow2":    func(exponent int) int { return 1 << exponent },
		"from":    from,
		"reverse": reverse,
		"each":    each,
	}).ParseFS(files, "templates/*.tmpl"))
})

// from returns first, first+1, ..., end-1.
func from(first, end int) (numbers []int) {
	for i := first; i < end; i++ {
		numbers = append(numbers, i)
	}
	return numbers
}

func reverse(numbers []int) []int {
	reversed := slices.Clone(numbers)
	slices.Reverse(reversed)
	return reversed
}

// each writes pattern once for each number, with the number in place of every @.
func each(numbers []int, separator, pattern string) string {
	terms := make([]string, len(numbers))
	for i, number := range numbers {
		terms[i] = strings.ReplaceAll(pattern, "@", fmt.Sprint(number))
	}
	return strings.Join(terms, separator)
}

// layout is a ring with what the templates derive from it.
type layout struct {
	Ring
	// All lists the nodes.
	All []int
	// Last is the last node, and Max the greatest UID.
	Last, Max int
	// Rounds bounds the phases of any node: each round at least halves the active nodes.
	Rounds int
}

func (r Ring) render(name string) (string, error) {
	if err := r.Validate(); err != nil {
		return "", err
	}
	l := layout{Ring: r, All: from(0, r.Nodes), Last: r.Nodes - 1, Max: r.Nodes - 1, Rounds: bits.Len(uint(r.Nodes))}
	if r.UIDs != nil {
		l.Max = slices.Max(r.UIDs)
	}
	var text strings.Builder
	err := templates().ExecuteTemplate(&text, name, l)
	return text.String(), err
}

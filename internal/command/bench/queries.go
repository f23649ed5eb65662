package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// Queries exports BMC queries about the first property of the models into directory,
// until it has count of them. From each model it takes the first depth, in a growing
// series, that keeps MiniSat busy for settings.AtLeast; only MiniSat's time decides.
func Queries(ctx context.Context, models []Case, directory string, count int, settings Settings, progress io.Writer) ([]Case, error) {
	if err := os.MkdirAll(directory, 0o777); err != nil {
		return nil, err
	}
	var queries []Case
	for _, model := range models {
		if len(queries) == count {
			break
		}
		query, why, err := hardQuery(ctx, model, directory, settings)
		if err != nil {
			return nil, err
		}
		if why == "" {
			queries, why = append(queries, query), query.Name
		}
		_, _ = fmt.Fprintf(progress, "%d/%d %s: %s\n", len(queries), count, model.Name, why) // progress is a courtesy
	}
	return queries, nil
}

// hardQuery returns a query, or why the model has none.
func hardQuery(ctx context.Context, model Case, directory string, settings Settings) (query Case, why string, err error) {
	const firstDepth, lastDepth, largestFile = 6, 400, 64 << 20
	for depth := firstDepth; depth <= lastDepth; depth += depth / 2 {
		name := fmt.Sprintf("%s-%d.cnf", strings.NewReplacer("/", "_", `\`, "_", ":", "_").Replace(model.Name), depth)
		query = Case{Name: name, Path: filepath.Join(directory, name), Hint: -1}
		export := exec.CommandContext(ctx, settings.Unroll, "export", model.Path, "--to", "dimacs",
			"--property", "0", "--depth", strconv.Itoa(depth), "--output", query.Path)
		if output, err := export.CombinedOutput(); err != nil {
			message, _, _ := strings.Cut(string(output), "\n")
			return Case{}, cmp.Or(message, err.Error()), ctx.Err()
		}
		run, err := minisat.run(ctx, query, settings)
		if err != nil || run.Solved() && run.Time >= settings.AtLeast {
			return query, "", err
		}
		info, err := os.Stat(query.Path)
		if err = cmp.Or(err, os.Remove(query.Path)); err != nil {
			return Case{}, "", err
		}
		if !run.Solved() {
			return Case{}, fmt.Sprintf("minisat: %v at depth %d", run, depth), nil
		}
		if info.Size() > largestFile {
			break
		}
	}
	return Case{}, "too easy", nil
}

package main

import (
	"fmt"
	"io"
	"runtime/debug"
	"strings"

	"github.com/spf13/pflag"
)

// release is the version of a build that carries no module version.
const release = "0.1.0"

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return release + " (" + info.Main.Version + ")"
	}
	return release
}

func printOverview(w io.Writer) error {
	var text strings.Builder
	text.WriteString("unroll proves or refutes properties of SMV, AIGER and BTOR2 models.\n\nUsage:\n  unroll COMMAND [arguments]\n\nCommands:\n")
	for _, name := range commandOrder {
		fmt.Fprintf(&text, "  %-9s %s\n", name, commands[name].summary)
	}
	text.WriteString(`
Exit codes:
  0 every property holds    1 some property is false    2 bad usage or input
  3 some is unknown         4 a self-check failed

"unroll COMMAND --help" shows flags and examples; "unroll --version" the version.
`)
	_, err := io.WriteString(w, text.String())
	return err
}

func printHelp(w io.Writer, c subcommand, flags *pflag.FlagSet) error {
	const width = 100
	_, err := fmt.Fprintf(w, "%s\n\nUsage:\n  unroll %s %s\n\nFlags:\n%s\nExamples:\n  %s\n",
		c.summary, c.name, c.operands, flags.FlagUsagesWrapped(width), strings.Join(c.examples, "\n  "))
	return err
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"

	"unroll/internal/command/shell"
	"unroll/internal/core/model"
	"unroll/internal/front/load"
)

func init() {
	register(subcommand{
		name:    "nusmv",
		summary: "Stand in for NuSMV, with its flags, commands and output.",
		raw: func(ctx context.Context, streams console, args []string) (exitCode, error) {
			return standIn(ctx, streams, "NuSMV", args)
		},
	})
}

// impersonated returns NuSMV or nuXmv if that is what the program is called, and otherwise "".
func impersonated(program string) string {
	name := strings.TrimSuffix(strings.ToLower(program[strings.LastIndexAny(program, `/\`)+1:]), ".exe")
	return map[string]string{"nusmv": "NuSMV", "nuxmv": "nuXmv"}[name]
}

func standIn(ctx context.Context, streams console, name string, args []string) (exitCode, error) {
	const exitHelp = 2
	flags, err := parseNuSMVFlags(args)
	// Clients look for the first words to see that the program is there.
	banner := fmt.Sprintf("*** This is %s 2.7.0 (stand-in: unroll %s)\n*** unroll is another model checker, which takes %[1]s's commands and prints its layout.\n\n", name, version())
	switch {
	case err != nil:
		_, err = fmt.Fprintf(io.MultiWriter(streams.stdout, streams.stderr), "error: %v; see -h\n", err)
		return shell.ScriptFailed, err
	case flags.help:
		_, err = io.WriteString(streams.stderr, banner+nusmvUsage)
		return exitHelp, err
	case !flags.quiet:
		if _, err := io.WriteString(streams.stdout, banner); err != nil {
			return exitBadInput, err
		}
	}
	config := flags.Config
	config.Name, config.Stdin, config.Stdout, config.Stderr = name, streams.stdin, streams.stdout, streams.stderr
	config.Timeout, config.Memory, config.Jobs = time.Duration(flags.timeout), int64(flags.memory), runtime.GOMAXPROCS(0)
	ctx, cancel := (&limits{memory: flags.memory}).impose(ctx)
	defer cancel()
	code, err := shell.Run(ctx, config)
	return exitCode(code), err
}

const nusmvUsage = `Usage: unroll nusmv [flags] [FILE], or a link named NuSMV or nuXmv

Without -int or -source it checks every property of FILE.

  -int               read commands from standard input; "help" lists them
  -source FILE       run the commands in FILE first (also -load)
  -dcx               print no counterexamples
  -bmc               search for counterexamples up to a bound; skips CTL and COMPUTE
  -bmc_length K      that bound (default 10)
  -n INDEX           check only this property
  -is -ils -ips      skip CTL, LTL or PSL
  -ii -ic            skip invariants or COMPUTE
  -lp                list the properties and stop
  -r                 count the reachable states
  -ctt               look for a state without a successor
  -pre cpp|m4        run the model through the system's preprocessor
  -old               read 0 and 1 as booleans, as before NuSMV 2.5.1
  -quiet             print no banner
  -timeout TIME      bound the run, or each command (default $UNROLL_TIMEOUT, or none)
  -memory SIZE       keep to this size (default $UNROLL_MEMORY, or 4G)

Flags that only tune NuSMV, such as -dynamic, -coi, -df, -i FILE, -s and -v N, change nothing.

Exit codes: 0 even if a property is false, 1 after a bad model or a failed command, 2 for -h,
3 if a property is undecided, 4 if a self-check failed, 255 for a bad flag.
`

type nusmvFlags struct {
	shell.Config
	limits
	help, quiet bool
}

// parseNuSMVFlags does without pflag, since NuSMV's flags are words after one dash.
func parseNuSMVFlags(args []string) (*nusmvFlags, error) {
	f := &nusmvFlags{Config: shell.Config{Variables: map[string]string{}}}
	if err := f.readEnvironment(); err != nil {
		return nil, err
	}
	for ; len(args) > 0; args = args[1:] {
		arg := args[0]
		switch set := f.valued(arg); {
		case set != nil && len(args) == 1:
			return nil, fmt.Errorf("%s needs a value", arg)
		case set != nil:
			args = args[1:]
			if err := set(args[0]); err != nil {
				return nil, fmt.Errorf("%s: %w", arg, err)
			}
		case f.toggle(arg):
		case strings.HasPrefix(arg, "-"):
			return nil, fmt.Errorf("the flag %q is unknown or not supported", arg)
		case f.Variables["input_file"] != "":
			return nil, fmt.Errorf("unexpected argument %q", arg)
		default:
			f.Variables["input_file"] = arg
		}
	}
	return f, nil
}

// valued returns what takes a flag's value, or nil for a flag that has none.
func (f *nusmvFlags) valued(flag string) func(string) error {
	into := func(field *string) func(string) error {
		return func(value string) error {
			if *field = value; value == "" {
				return errors.New("the value is empty")
			}
			return nil
		}
	}
	switch flag {
	case "-source", "-load":
		return into(&f.Script)
	case "-n":
		return into(&f.Batch.Index)
	case "-pre":
		return f.Reading.Pre.Set
	case "-bmc_length":
		return func(value string) error {
			f.Variables["bmc_length"] = value
			return nil
		}
	case "-timeout", "--timeout":
		return f.timeout.Set
	case "-memory", "--memory":
		return f.memory.Set
	case "-v", "-i", "-t", "-m", "-thresh", "-cp", "-iwls95", "-bdd_soh", "-ojeba", "-sat_solver", "-rin", "-sin":
		return into(new(string))
	}
	return nil
}

// toggle takes a flag that has no value, and reports whether it is one.
func (f *nusmvFlags) toggle(flag string) bool {
	fields := map[string]*bool{
		"-h": &f.help, "-help": &f.help, "--help": &f.help, "-quiet": &f.quiet, "-int": &f.Interactive, "-old": &f.Reading.Old,
		"-bmc": &f.Batch.Bounded, "-lp": &f.Batch.List, "-r": &f.Batch.Reachable, "-ctt": &f.Batch.Totality,
	}
	switch flag {
	case "-dcx":
		f.Variables["counter_examples"] = "0"
	case "-cpp":
		f.Reading.Pre = load.Preprocessors{"cpp"}
	case "-is", "-ils", "-ips", "-ii", "-ic":
		kinds := map[string]model.Kind{"-is": model.CTL, "-ils": model.LTL, "-ips": model.PSL, "-ii": model.Invar, "-ic": model.Compute}
		f.Batch.Skipped = append(f.Batch.Skipped, kinds[flag])
	case "-s", "-dynamic", "-reorder", "-coi", "-df", "-f", "-flt", "-mono", "-noaffinity", "-iwl95preorder", "-iwls95preorder",
		"-disable_sexp2bdd_caching", "-disable_daggifier", "-disable_syntactic_checks":
	default:
		if fields[flag] == nil {
			return false
		}
		*fields[flag] = true
	}
	return true
}

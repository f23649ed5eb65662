package load

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"unroll/internal/core/plaintext"
)

// Preprocessors names the system's preprocessors that a model goes through, in order. It is a flag's value.
type Preprocessors []string

func (p Preprocessors) String() string { return strings.Join(p, " ") }

// Type names the flag's argument in the help.
func (Preprocessors) Type() string { return "cpp|m4" }

// Set takes names with spaces between them, as NuSMV does.
func (p *Preprocessors) Set(names string) error {
	*p = strings.Fields(names)
	for _, name := range *p {
		if name != "cpp" && name != "m4" {
			return fmt.Errorf("there is no preprocessor %q; choose cpp or m4", name)
		}
	}
	return nil
}

// Apply returns the file as the preprocessors leave it, with markers that lead back to its own lines.
func (p Preprocessors) Apply(ctx context.Context, file File) (File, error) {
	for _, name := range p {
		folder, quoted := filepath.Dir(file.Name), strconv.Quote(file.Name)
		// The file goes in on standard input, since neither program reads every encoding.
		text, command := plaintext.Decode(file.Data), exec.CommandContext(ctx, name, "-s", "--include="+folder)
		if name == "cpp" {
			// Without -w it complains of each apostrophe in a comment of SMV.
			text, command = "#line 1 "+quoted+"\n"+text, exec.CommandContext(ctx, name, "-undef", "-w", "-I"+folder, "-")
		}
		var complaints bytes.Buffer
		command.Stdin, command.Stderr = strings.NewReader(text), &complaints
		output, err := command.Output()
		switch {
		case ctx.Err() != nil:
			return file, ctx.Err()
		case err != nil:
			cause := strings.TrimSpace(strings.ReplaceAll(complaints.String(), "m4:stdin:", file.Name+":") + "\n" + err.Error())
			return file, fmt.Errorf("%s: %s failed:\n%s", file.Name, name, cause)
		}
		file.Data = bytes.ReplaceAll(output, []byte(` "stdin"`+"\n"), []byte(" "+quoted+"\n"))
	}
	return file, nil
}

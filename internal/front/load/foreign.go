package load

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"unroll/internal/core/plaintext"
)

const throughYosys = "Yosys turns it into a model: see docs/yosys.md"

// foreignFormats are tried in order, on the start of a file that is no SMV.
var foreignFormats = []struct{ pattern, name, remedy string }{
	{`(?m)^\s*(module|interface)\s+[\w\\$]+\s*(#|\(|;)|\bendmodule\b|^\s*\x60(timescale|include|define|default_nettype)\b`, "Verilog", throughYosys},
	{`(?im)^\s*(entity\s+\w+\s+is|library\s+ieee\s*;|architecture\s+\w+\s+of)\b|^\s*library\s+ieee\s*;`, "VHDL", "with its GHDL plugin, " + throughYosys},
	{`(?m)^\.(model|inputs|names|latch)\s`, "BLIF", "ABC converts it: read_blif, strash, write_aiger"},
	{`(?m)^(autoidx \d+|module \\\S+)$`, "RTLIL", throughYosys},
	{`(?m)^\s*p\s+cnf\s+\d`, "a DIMACS formula", "solve it with unroll sat"},
	{`(?m)^\s*\((set-logic|set-info|declare-fun|define-fun|declare-const|declare-sort)\s`, "SMT-LIB or VMT", "only SMV and circuits are read"},
	{`\bproctype\s+\w+\s*\(`, "Promela", "only SMV and circuits are read"},
	{`(?m)^-{4,}\s*MODULE\s+\w+\s*-{4,}`, "TLA+", "only SMV and circuits are read"},
	{`^\s*\{\s*"format":\s*"unroll certificate"`, "a certificate", "give the model, and then the certificate's folder, to unroll verify"},
	{`(?m)^\*\*\* This is (NuSMV|nuXmv)|^-- (specification|invariant) .* is (true|false)`, "NuSMV's output", "give it to unroll compare with --against"},
}

var smvModule = `(?m)^\s*MODULE\s+\w+\s*($|\(|--|[A-Z]{3,})`

// foreign returns an error that names the format of a file that did not load, or nil if it may be SMV.
func foreign(file File) error {
	if bytes.HasPrefix(file.Data, []byte("\x1f\x8b")) {
		return fmt.Errorf("%s: this file is gzipped, and holds no circuit; for SMV, pipe it in: gunzip -c FILE | unroll check -", file.Name)
	}
	text := plaintext.Decode(file.Data[:min(len(file.Data), 1<<16)])
	if regexp.MustCompile(smvModule).MatchString(text) {
		return nil
	}
	for _, format := range foreignFormats {
		if at := regexp.MustCompile(format.pattern).FindStringIndex(text); at != nil {
			return fmt.Errorf("%s:%d: this is %s, not SMV or a circuit; %s", file.Name, 1+strings.Count(text[:at[1]-1], "\n"), format.name, format.remedy)
		}
	}
	return nil
}

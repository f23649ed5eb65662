package vcd

import (
	"fmt"
	"math/big"
	"strings"

	"unroll/internal/core/trace"
)

// encoding is how a signal's values are spelt.
type encoding struct {
	sort  string
	width int
}

// The sorts of signals. Strings are GTKWave's extension to the format.
const (
	wire    = "wire"
	integer = "integer"
	symbol  = "string"
)

func encodingOf(v trace.Variable, values []trace.Value) encoding {
	switch v.Kind {
	case trace.Boolean:
		return encoding{wire, 1}
	case trace.Symbol:
		return encoding{symbol, 1}
	case trace.Word:
		return encoding{wire, max(v.Width, 1)}
	default:
		const unit = 32
		width := unit
		for _, value := range values {
			number := parseNumber(value.Text)
			width = max(width, (number.BitLen()/unit+1)*unit)
		}
		return encoding{integer, width}
	}
}

// parseNumber reads an integer, or a word such as -0sd8_5.
func parseNumber(text string) *big.Int {
	digits, negative := strings.CutPrefix(text, "-")
	if _, rest, isWord := strings.Cut(digits, "_"); isWord {
		digits = rest
	}
	number, ok := new(big.Int).SetString(digits, 10)
	if !ok {
		return new(big.Int)
	}
	if negative {
		number.Neg(number)
	}
	return number
}

func (e encoding) bitRange() string {
	if e.width == 1 {
		return ""
	}
	return fmt.Sprintf(" [%d:0]", e.width-1)
}

// format returns what stands before the signal's code in a change of value.
func (e encoding) format(text string) string {
	switch {
	case e.sort == symbol && text == "":
		return "sx "
	case e.sort == symbol && (strings.EqualFold(text, "x") || strings.EqualFold(text, "z")):
		return "s'" + text + "' "
	case e.sort == symbol:
		return "s" + strings.ReplaceAll(text, " ", "") + " "
	case e.width == 1:
		return e.bits(text)
	default:
		return "b" + e.bits(text) + " "
	}
}

// bits returns a value in two's complement, without leading zeros.
func (e encoding) bits(text string) string {
	switch text {
	case "":
		return "x"
	case trace.Bool(true).Text:
		return "1"
	case trace.Bool(false).Text:
		return "0"
	}
	number := parseNumber(text)
	return number.Mod(number, new(big.Int).Lsh(big.NewInt(1), uint(e.width))).Text(2)
}

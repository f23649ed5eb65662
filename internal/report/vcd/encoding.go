package vcd

import (
	"fmt"
	"math/big"
	"strconv"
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

func encodingOf(kind trace.Kind, values []trace.Value) encoding {
	switch kind {
	case trace.Boolean:
		return encoding{wire, 1}
	case trace.Symbol:
		return encoding{symbol, 1}
	case trace.Word:
		width := 1
		for _, value := range values {
			_, declared := parseNumber(value.Text)
			width = max(width, declared)
		}
		return encoding{wire, width}
	default:
		const unit = 32
		width := unit
		for _, value := range values {
			number, _ := parseNumber(value.Text)
			width = max(width, (number.BitLen()/unit+1)*unit)
		}
		return encoding{integer, width}
	}
}

// parseNumber reads an integer, or a word such as -0sd8_5 with its width.
func parseNumber(text string) (number *big.Int, width int) {
	digits, negative := strings.CutPrefix(text, "-")
	if prefix, rest, isWord := strings.Cut(digits, "_"); isWord {
		width, _ = strconv.Atoi(strings.TrimLeft(prefix, "0usd"))
		digits = rest
	}
	number, ok := new(big.Int).SetString(digits, 10)
	if !ok {
		return new(big.Int), width
	}
	if negative {
		number.Neg(number)
	}
	return number, width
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
	case e.sort == symbol:
		return "s" + text + " "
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
	number, _ := parseNumber(text)
	return number.Mod(number, new(big.Int).Lsh(big.NewInt(1), uint(e.width))).Text(2)
}

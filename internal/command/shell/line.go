package shell

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// split cuts a line into commands at semicolons, and those into words at blanks. Quotes of either
// kind keep a word together, and a # before a word starts a comment. A backslash is an ordinary
// character, as in a Windows path.
func split(line string) (commands [][]string, err error) {
	var words []string
	var word strings.Builder
	inWord := false
	for rest := line + ";"; rest != ""; {
		c := rest[0]
		rest = rest[1:]
		switch {
		case c == '"' || c == '\'':
			quoted, after, closed := strings.Cut(rest, string(c))
			if !closed {
				return nil, fmt.Errorf("the line ends before the closing %c", c)
			}
			word.WriteString(quoted)
			rest, inWord = after, true
		case c == '#' && !inWord:
			rest = ";"
		case c == ';' || c == ' ' || c >= '\t' && c <= '\r':
			if inWord {
				words = append(words, word.String())
			}
			if c == ';' && words != nil {
				commands, words = append(commands, words), nil
			}
			word.Reset()
			inWord = false
		default:
			word.WriteByte(c)
			inWord = true
		}
	}
	return commands, nil
}

// arguments are a command's options by letter, and the words that follow them.
type arguments struct {
	options  map[byte]string
	operands []string
}

var errHelp = errors.New("help was asked for")

// parseArguments reads options as getopt does. In letters, a colon follows each that takes a value.
func parseArguments(words []string, letters string) (arguments, error) {
	a := arguments{options: map[byte]string{}}
	for len(words) > 0 && len(words[0]) > 1 && words[0][0] == '-' {
		group := words[0][1:]
		for words = words[1:]; group != ""; {
			letter, at := group[0], strings.IndexByte(letters, group[0])
			group = group[1:]
			_, repeated := a.options[letter]
			switch {
			case letter == 'h':
				return a, errHelp
			case at < 0 || letter == ':':
				return a, fmt.Errorf("the option %s is not supported", strconv.Quote("-"+string(rune(letter))))
			case !strings.HasPrefix(letters[at+1:], ":"):
				a.options[letter] = ""
			case repeated:
				return a, fmt.Errorf("-%c is given twice", letter)
			case group != "":
				a.options[letter], group = group, ""
			case len(words) == 0:
				return a, fmt.Errorf("-%c needs a value", letter)
			default:
				a.options[letter], words = words[0], words[1:]
			}
		}
	}
	a.operands = slices.Clone(words)
	return a, nil
}

func (a arguments) has(letter byte) bool {
	_, given := a.options[letter]
	return given
}

// among returns those of the letters that are given.
func (a arguments) among(letters string) []byte {
	return slices.DeleteFunc([]byte(letters), func(letter byte) bool { return !a.has(letter) })
}

// atMostOne fails if two of the letters are given.
func (a arguments) atMostOne(letters string) error {
	if given := a.among(letters); len(given) > 1 {
		return fmt.Errorf("-%c and -%c cannot be used together", given[0], given[1])
	}
	return nil
}

// or returns an option's value, or else the fallback.
func (a arguments) or(letter byte, fallback string) string {
	if a.has(letter) {
		return a.options[letter]
	}
	return fallback
}

func natural(text string) (int, error) {
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || n < 0 {
		return 0, fmt.Errorf("%q is no number from 0 up", text)
	}
	return int(n), nil
}

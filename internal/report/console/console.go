// Package console is the program's two output streams: their width and colour, the
// progress line that they share, and text and tables that fit them.
package console

import (
	"bytes"
	"io"
	"io/fs"
	"os"
	"strconv"
	"sync"

	"golang.org/x/term"
)

const (
	defaultWidth = 110
	minimumWidth = 40
)

// Console is standard output and standard error. It is safe for concurrent use.
type Console struct {
	Out, Err *Stream

	mutex sync.Mutex
	// live is set while a progress line may be drawn.
	live bool
	// drawn is set while the progress line is on the screen.
	drawn bool
	// midLine is set while the last write has left a line unfinished.
	midLine bool
}

// Stream is an output stream. A write first takes the progress line off the screen.
type Stream struct {
	Format
	console *Console
	writer  io.Writer
	// terminal is set if the stream understands escape sequences.
	terminal bool
	pipe     bool
}

// New finds out what the two streams can show.
func New(stdout, stderr io.Writer) *Console {
	c := &Console{}
	c.Out, c.Err = c.newStream(stdout), c.newStream(stderr)
	c.live = c.Err.terminal
	return c
}

func (c *Console) newStream(w io.Writer) *Stream {
	s := &Stream{console: c, writer: w, Format: Format{Width: max(widthOf(w), minimumWidth)}}
	if file, ok := w.(*os.File); ok {
		s.terminal = term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(file)
		s.Colour = s.terminal && os.Getenv("NO_COLOR") == ""
		info, err := file.Stat()
		s.pipe = err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0
	}
	return s
}

func widthOf(w io.Writer) int {
	if file, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
	}
	if width, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && width > 0 {
		return width
	}
	return defaultWidth
}

// IsTerminal reports whether someone is likely to be watching the stream.
func (s *Stream) IsTerminal() bool { return s.terminal }

// Write implements io.Writer.
func (s *Stream) Write(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	c := s.console
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.erase()
	c.midLine = !bytes.HasSuffix(p, []byte("\n"))
	// The pipe's reader may print to the same screen at any moment from now on.
	c.live = c.live && !s.pipe
	return s.writer.Write(p)
}

// Print writes text as it is.
func (s *Stream) Print(text string) error {
	_, err := io.WriteString(s, text)
	return err
}

const eraseLine = "\r\x1b[K"

// Status shows text on the progress line until the next status or output. It does
// nothing unless standard error is a terminal.
func (c *Console) Status(text string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.live || c.midLine {
		return
	}
	// A line that wrapped could not be erased, so a resized window is measured again.
	text = Cut(Clean(text), widthOf(c.Err.writer)-1)
	_, err := io.WriteString(c.Err.writer, eraseLine+c.Err.Paint(Faint, text))
	c.drawn, c.live = true, err == nil
}

// Close removes the progress line for good. The streams stay usable.
func (c *Console) Close() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.erase()
	c.live = false
}

func (c *Console) erase() {
	if c.drawn {
		_, err := io.WriteString(c.Err.writer, eraseLine)
		c.drawn, c.live = false, c.live && err == nil
	}
}

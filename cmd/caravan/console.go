package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/term"
)

// A console is a stream of text for people. On a terminal it has colour, and a status line that stays at the bottom.
type console struct {
	mu     sync.Mutex
	w      io.Writer
	width  func() int // nil off a terminal
	colour bool
	status string
	err    error // of the first write that failed
}

// A style is the parameter of a terminal's escape sequence.
type style string

const (
	bold   style = "1"
	red    style = "1;31"
	yellow style = "33"
)

func newConsole(file *os.File) *console {
	c := &console{w: file}
	// Windows' old console shows escape sequences as text. Windows Terminal does not, and sets WT_SESSION.
	dumb := os.Getenv("TERM") == "dumb" || runtime.GOOS == "windows" && os.Getenv("WT_SESSION") == ""
	if fd := int(file.Fd()); term.IsTerminal(fd) && !dumb {
		c.colour = os.Getenv("NO_COLOR") == ""
		c.width = func() int {
			width, _, _ := term.GetSize(fd)
			return cmp.Or(max(width, 0), 80)
		}
	}
	return c
}

func (c *console) isTerminal() bool { return c.width != nil }

// Painted is text with the escape sequences of a style, which [console.printf] lets through.
type painted string

func (c *console) paint(s style, text string) painted {
	if !c.colour {
		return painted(printable(text))
	}
	return painted("\x1b[" + string(s) + "m" + printable(text) + "\x1b[0m")
}

// printf writes whole lines. Strings and errors may hold anyone's text, so they lose their control characters.
func (c *console) printf(layout string, args ...any) {
	safe := make([]any, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case string:
			safe[i] = printable(arg)
		case error:
			safe[i] = printable(arg.Error())
		default:
			safe[i] = arg
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.redraw(fmt.Sprintf(layout, safe...), c.status)
}

// Write is printf for text that is made elsewhere.
func (c *console) Write(text []byte) (int, error) {
	c.printf("%s", string(text))
	return len(text), c.err
}

// setStatus replaces the status line of a terminal. The line is cut to fit: one that wrapped could not be erased.
func (c *console) setStatus(line string) {
	runes := []rune(strings.ReplaceAll(printable(line), "\n", " "))
	c.mu.Lock()
	defer c.mu.Unlock()
	c.redraw("", string(runes[:min(len(runes), c.width()-1)]))
}

func (c *console) clearStatus() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.redraw("", "")
}

func (c *console) redraw(lines, status string) {
	const erase = "\r\x1b[K"
	if c.status != "" {
		lines = erase + lines
	}
	if c.status = status; lines+status != "" {
		_, err := io.WriteString(c.w, lines+status)
		c.err = cmp.Or(c.err, err)
	}
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

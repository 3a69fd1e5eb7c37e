package table

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/text"
)

const maxNesting = 32

// A visitor is told of each element's start, and of its end with the text just before that. Either may be nil. What
// they are given is valid until they return.
type visitor struct {
	open func(*element) error
	shut func(name string, content []byte) error
}

// walk streams a part of the workbook, less its phonetic guides. A part that is absent is empty.
func (b *workbook) walk(name string, v visitor) error {
	if b.parts[name] == nil {
		return nil
	}
	part, err := b.parts[name].Open()
	if err != nil {
		return damaged(err)
	}
	defer part.Close()
	w := walker{visitor: v}
	for tokens := newTokenizer(part); err == nil; {
		token, tokenErr := tokens.next()
		switch {
		case errors.Is(tokenErr, io.EOF) && w.depth == 0:
			return nil
		case tokenErr != nil:
			return damaged(tokenErr)
		}
		if err = w.take(token); err == nil && w.depth <= 2 {
			err = b.stopped()
		}
	}
	return err
}

type walker struct {
	visitor
	depth    int
	phonetic bool
	content  []byte
}

func (w *walker) take(t *token) error {
	if w.content = append(w.content, t.text...); len(w.content) > text.MaxLine {
		return text.Faultf(0, "a cell is longer than the limit of %d MB", text.MaxLine>>20)
	}
	if t.opens {
		if w.depth++; w.depth > maxNesting {
			return text.Faultf(0, "the workbook's XML is nested deeper than the limit of %d", maxNesting)
		}
		w.content, w.phonetic = w.content[:0], w.phonetic || t.name == "rPh"
		if w.open != nil {
			if err := w.open(&t.element); err != nil {
				return err
			}
		}
	}
	if t.shuts {
		content := w.content
		w.depth, w.content, w.phonetic = w.depth-1, w.content[:0], w.phonetic && t.name != "rPh"
		if w.shut != nil && !w.phonetic {
			return w.shut(t.name, content)
		}
	}
	return nil
}

func isTrue(value string) bool { return value == "1" || value == "true" }

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that a workbook writes as _x000D_.
func unescape(s string) string {
	if !strings.Contains(s, "_x") {
		return s
	}
	return escaped.ReplaceAllStringFunc(s, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

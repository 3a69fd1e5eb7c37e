// Package jsonwalk streams a JSON document to callbacks, with line numbers and within limits on nesting and text.
package jsonwalk

import (
	"bytes"
	"errors"
	"io"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/caravan/caravan/solver/format/internal/text"
)

const (
	maxNesting = 32
	maxKeys    = 1000     // in one object
	maxText    = 64 << 20 // in all the strings that are read
)

func tooDeep(line int) error {
	return text.Faultf(line, "the JSON is nested deeper than the limit of %d", maxNesting)
}

func tooManyKeys(line int) error {
	return text.Faultf(line, "an object has more keys than the limit of %d", maxKeys)
}

// CheckText returns the fault of a document whose strings have so many bytes, if that is past the limit.
func CheckText(line, bytes int) error {
	if bytes > maxText {
		return text.Limitf(line, "the file has more text than the limit of %d MB", maxText>>20)
	}
	return nil
}

// A Kind is a kind of JSON value.
type Kind = jsontext.Kind

// The kinds. After an error, every value is of none of them.
const (
	Null   Kind = 'n'
	True   Kind = 't'
	False  Kind = 'f'
	Number Kind = '0'
	String Kind = '"'
	Array  Kind = '['
	Object Kind = '{'
)

// A Walker reads one document. After its first error it reads nothing more.
type Walker struct {
	decoder *jsontext.Decoder
	leash   *text.Leash
	lines   *lineCounter
	text    int
	err     error
}

// New returns a walker that stands before the document's value.
func New(r io.Reader) *Walker {
	lines := &lineCounter{source: r, line: 1}
	leash := text.NewLeash(lines)
	return &Walker{decoder: jsontext.NewDecoder(leash), leash: leash, lines: lines}
}

// Next returns the kind of the value that comes next.
func (w *Walker) Next() Kind {
	if w.err != nil {
		return 0
	}
	return w.decoder.PeekKind()
}

// Line returns the line of what was last read.
func (w *Walker) Line() int { return w.lines.line }

// Err returns the walk's first error.
func (w *Walker) Err() error { return w.err }

// Stop ends the walk, as if the document were broken.
func (w *Walker) Stop(err error) {
	if w.err == nil {
		w.err = err
	}
}

// Object reads the object that is next. The callback must read or skip each key's value.
func (w *Walker) Object(member func(key string)) {
	w.token()
	for keys := 0; w.Next() == String; keys++ {
		if keys == maxKeys {
			w.Stop(tooManyKeys(w.Line()))
			return
		}
		if key := w.token().String(); w.err == nil {
			member(key)
		}
	}
	w.token()
}

// Array reads the array that is next. The callback must read or skip each element.
func (w *Walker) Array(element func()) {
	for w.token(); w.Next() != ']' && w.Next() != 0; {
		element()
	}
	w.token()
}

// Text reads the string, number or literal that is next.
func (w *Walker) Text() string {
	s := w.token().String()
	w.text += len(s)
	w.Stop(CheckText(w.Line(), w.text))
	return s
}

// Number reads the number that is next. One too large to hold is infinite.
func (w *Walker) Number() float64 {
	raw, err := w.decoder.ReadValue()
	w.advance(err)
	x, _ := strconv.ParseFloat(string(raw), 64)
	return x
}

// Raw reads the next value as it is written, which is well formed or else empty. It is valid until the next call.
func (w *Walker) Raw() []byte {
	raw, err := w.decoder.ReadValue()
	w.advance(err)
	return raw
}

// Skip passes over the next value. It reports whether the value is empty, and whether all that it holds is zero.
func (w *Walker) Skip() (empty, zero bool) {
	empty, zero = true, true
	skipPart := func() {
		_, partIsZero := w.Skip()
		empty, zero = false, zero && partIsZero
	}
	switch w.Next() {
	case Object:
		w.Object(func(string) { skipPart() })
	case Array:
		w.Array(skipPart)
	case Number:
		return false, w.Number() == 0
	default:
		isNull := w.token().Kind() == Null
		return isNull, isNull
	}
	return empty, zero
}

// End checks that nothing follows the document, and returns the walk's first error.
func (w *Walker) End() error {
	if w.err != nil {
		return w.err
	}
	if _, err := w.decoder.ReadToken(); !errors.Is(err, io.EOF) {
		w.advance(err)
		w.Stop(text.Faultf(w.Line(), "more follows the end of the JSON"))
	}
	return w.err
}

func (w *Walker) token() jsontext.Token {
	if w.err != nil {
		return jsontext.Null
	}
	token, err := w.decoder.ReadToken()
	if w.advance(err); w.decoder.StackDepth() > maxNesting {
		w.Stop(tooDeep(w.Line()))
	}
	return token
}

func (w *Walker) advance(err error) {
	w.leash.Slacken()
	w.lines.advance(w.decoder.InputOffset())
	if err == nil {
		return
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		w.lines.advance(syntax.ByteOffset)
		if errors.Is(err, jsontext.ErrDuplicateName) {
			err = text.Faultf(w.Line(), "the key %.60q is there twice", syntax.JSONPointer.LastToken())
		} else {
			err = text.Faultf(w.Line(), "the JSON is malformed: %v", syntax.Err)
		}
	}
	w.Stop(err)
}

// A lineCounter remembers where lines end in what has been buffered but not yet parsed.
type lineCounter struct {
	source io.Reader
	read   int64
	ends   []int64
	line   int
}

func (c *lineCounter) Read(p []byte) (int, error) {
	n, err := c.source.Read(p)
	for line := range bytes.Lines(p[:n]) {
		if c.read += int64(len(line)); line[len(line)-1] == '\n' {
			c.ends = append(c.ends, c.read)
		}
	}
	return n, err
}

func (c *lineCounter) advance(offset int64) {
	for len(c.ends) > 0 && c.ends[0] <= offset {
		c.ends, c.line = c.ends[1:], c.line+1
	}
}

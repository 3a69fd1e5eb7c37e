// Package text streams a file as UTF-8 with LF line ends, however it was saved, and within a limit on its size.
package text

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/transform"
)

// MaxLine bounds a line or a table's row, in bytes. A row of the largest matrix takes a fifth of it.
const MaxLine = 1 << 20

// magicSize is how much of a file tells its encoding, and headSize its format.
const magicSize, headSize = 512, 256 << 10

// A FaultError is something wrong with a file's content, as against a failure to read it.
type FaultError struct {
	Line  int // from 1, or 0 for the file as a whole
	Cause string
	// TooLarge says that the file as a whole is past a limit.
	TooLarge bool
}

// Faultf returns a [FaultError].
func Faultf(line int, format string, args ...any) error {
	return &FaultError{Line: line, Cause: fmt.Sprintf(format, args...)}
}

// Limitf is [Faultf] for a file that is too large.
func Limitf(line int, format string, args ...any) error {
	return &FaultError{Line: line, Cause: fmt.Sprintf(format, args...), TooLarge: true}
}

func (f *FaultError) Error() string { return f.Cause }

// A Reader reads one file. A zip archive passes through as it is.
type Reader struct {
	*bufio.Reader
	raw     *meter
	cleaner cleaner
	magic   []byte // the first bytes, which tell the encoding
	head    []byte
	first   []byte // what was read of a pipe to find the head
	zipped  bool
	line    int // how many lines have been read to their end
	word    []byte
}

// NewReader starts on a file of at most limit bytes, and fails once the context ends.
func NewReader(ctx context.Context, file io.Reader, limit int64) (*Reader, error) {
	r := &Reader{raw: &meter{pipe: pipe{file: file}, whole: whole(file), limit: limit, stopped: ctx.Err}}
	if r.raw.whole == nil {
		r.raw.copy = &r.first
		defer func() { r.raw.copy = nil }()
	}
	raw := bufio.NewReaderSize(r.raw, 64<<10)
	magic, err := raw.Peek(magicSize)
	if isFailure(err) {
		return nil, err
	}
	if r.zipped = bytes.HasPrefix(magic, []byte("PK\x03\x04")); r.zipped {
		r.Reader = raw
		return r, nil
	}
	coding, err := encodingOf(magic)
	if err != nil {
		return nil, err
	}
	r.magic = bytes.Clone(magic)
	r.Reader = bufio.NewReaderSize(transform.NewReader(coding.NewDecoder().Reader(raw), &r.cleaner), headSize)
	head, err := r.Peek(headSize)
	if isFailure(err) {
		return nil, err
	}
	if r.head = bytes.Clone(head); len(bytes.TrimSpace(head)) == 0 && len(head) < headSize {
		return nil, Faultf(0, "the file is empty")
	}
	return r, nil
}

// Limit sets a new bound on the file's size. It fails if the file is known to pass it.
func (r *Reader) Limit(bytes int64) error { return r.raw.setLimit(bytes) }

// Stopped returns the context's error, for work that goes on after the last byte is read.
func (r *Reader) Stopped() error { return r.raw.stopped() }

// Head returns the start of the text, whatever has been read since.
func (r *Reader) Head() []byte { return r.head }

// Short reports whether the head is all of the text.
func (r *Reader) Short() bool { return len(r.head) < headSize }

// Zipped reports whether the file is a zip archive, as a workbook is.
func (r *Reader) Zipped() bool { return r.zipped }

// Legacy reports whether any text so far was not UTF-8, and so was read as Windows-1252.
func (r *Reader) Legacy() bool { return r.cleaner.legacy }

// Line returns the rest of the current line, without its end, and its number; or [io.EOF].
func (r *Reader) Line() (string, int, error) {
	var line []byte
	for r.line++; ; {
		part, err := r.ReadSlice('\n')
		if err == nil && line == nil {
			return string(part[:len(part)-1]), r.line, nil
		}
		switch line = append(line, part...); {
		case len(line) > MaxLine:
			return "", r.line, Faultf(r.line, "the line is longer than the limit of %d MB", MaxLine>>20)
		case errors.Is(err, bufio.ErrBufferFull):
		case err == nil, errors.Is(err, io.EOF) && len(line) > 0:
			return string(bytes.TrimSuffix(line, []byte("\n"))), r.line, nil
		default:
			return "", r.line, err
		}
	}
}

// Numeral returns the next word and its line if the word starts like a number, and otherwise leaves it unread and
// returns nil. The word is valid until the next call.
func (r *Reader) Numeral() ([]byte, int, error) {
	const longest = 400
	r.word = r.word[:0]
	for len(r.word) < longest {
		b, err := r.ReadByte()
		blank := b <= ' ' || b == ';'
		switch {
		case errors.Is(err, io.EOF):
			return r.numeral()
		case err != nil:
			return nil, r.line + 1, err
		case blank && len(r.word) > 0, !blank && len(r.word) == 0 && b > '9':
			_ = r.UnreadByte() // cannot fail straight after ReadByte
			return r.numeral()
		case b == '\n':
			r.line++
		case !blank:
			r.word = append(r.word, b)
		}
	}
	return nil, r.line + 1, Faultf(r.line+1, "%.20q… is too long for a number, at the limit of %d characters",
		r.word, longest)
}

func (r *Reader) numeral() ([]byte, int, error) {
	if len(r.word) == 0 {
		return nil, r.line + 1, nil
	}
	return r.word, r.line + 1, nil
}

package text

import (
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"
)

// maxAhead is how much of a pipe may be held for a look at what is to come.
const maxAhead = 128 << 20

// A seekable can be read twice, as a file on a disk can.
type seekable interface {
	io.ReaderAt
	io.Seeker
}

// whole returns what is left of a file that can be read twice, and otherwise nil.
func whole(file io.Reader) *io.SectionReader {
	f, ok := file.(seekable)
	if !ok {
		return nil
	}
	start, err := f.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	end, err := f.Seek(0, io.SeekEnd)
	if err != nil {
		return nil
	}
	if _, err := f.Seek(start, io.SeekStart); err != nil || end <= start { // a device has no size
		return nil
	}
	return io.NewSectionReader(f, start, end-start)
}

// A pipe is a file that can be read only once, with what has been read ahead of its use.
type pipe struct {
	file   io.Reader
	chunks [][]byte
	size   int64 // of all that has come from the file
	err    error // that follows the chunks
}

func (p *pipe) Read(b []byte) (int, error) {
	if len(p.chunks) == 0 {
		if p.err != nil {
			return 0, p.err
		}
		n, err := p.file.Read(b)
		p.size, p.err = p.size+int64(n), err
		return n, err
	}
	n := copy(b, p.chunks[0])
	if p.chunks[0] = p.chunks[0][n:]; len(p.chunks[0]) == 0 {
		p.chunks[0], p.chunks = nil, p.chunks[1:]
	}
	return n, nil
}

// fetch reads a chunk ahead. It reports false at the end of the file, or when no more may be held.
func (p *pipe) fetch() bool {
	if p.err != nil || p.size >= maxAhead {
		return false
	}
	chunk := make([]byte, 0, headSize)
	for len(chunk) < cap(chunk) && p.err == nil {
		var n int
		n, p.err = p.file.Read(chunk[len(chunk):cap(chunk)])
		chunk = chunk[:len(chunk)+n]
	}
	if len(chunk) == 0 {
		return false
	}
	p.chunks, p.size = append(p.chunks, chunk), p.size+int64(len(chunk))
	return true
}

// Ahead yields the file from its start, and leaves it all to be read. It must come before any reading. It decodes
// UTF-16 but cleans nothing, yields only the first [maxAhead] bytes of a pipe, and leaves errors to the reading. Each
// piece is valid until the next.
func (r *Reader) Ahead(yield func([]byte) bool) {
	coding, err := encodingOf(r.magic)
	if err != nil || coding == encoding.Nop {
		r.bytesAhead(yield)
		return
	}
	decoded := transform.NewWriter(yielder(yield), coding.NewDecoder())
	for piece := range r.bytesAhead {
		if _, err := decoded.Write(piece); err != nil {
			return
		}
	}
}

// A yielder passes on what is written to it, until no more is wanted.
type yielder func([]byte) bool

func (yield yielder) Write(p []byte) (int, error) {
	if !yield(p) {
		return 0, io.ErrClosedPipe
	}
	return len(p), nil
}

func (r *Reader) bytesAhead(yield func([]byte) bool) {
	switch m := r.raw; {
	case m.whole != nil:
		chunk := make([]byte, headSize)
		for at := int64(0); m.stopped() == nil; at += headSize {
			if n, err := m.whole.ReadAt(chunk, at); !yield(chunk[:n]) || err != nil {
				return
			}
		}
	case yield(r.first):
		for i := 0; m.stopped() == nil && (i < len(m.pipe.chunks) || m.pipe.fetch()); i++ {
			if !yield(m.pipe.chunks[i]) {
				return
			}
		}
	}
}

// All returns the rest of the file in one piece, once [Reader.Limit] has found its size.
func (r *Reader) All() ([]byte, error) {
	all := bytes.NewBuffer(make([]byte, 0, r.raw.size()+bytes.MinRead))
	_, err := all.ReadFrom(r.Reader)
	return all.Bytes(), err
}

func isFailure(err error) bool { return err != nil && !errors.Is(err, io.EOF) }

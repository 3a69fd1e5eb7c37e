package journal

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
)

// A Writer writes a recording. After a failure it writes no more, and [Writer.Flush] tells.
type Writer struct {
	out     *bufio.Writer
	content []byte
}

// NewWriter starts a recording.
func NewWriter(out io.Writer, h Header) *Writer {
	w := &Writer{out: bufio.NewWriterSize(out, 256<<10)}
	version := plainVersion
	if h.Rich {
		version = richVersion
	}
	_, _ = fmt.Fprintf(w.out, firstLine, version)
	w.frame(h.encode())
	w.frame(h.Instance)
	return w
}

// Write adds an entry.
func (w *Writer) Write(e Entry) {
	w.content = e.appendTo(w.content[:0])
	w.frame(w.content)
}

// Flush passes on what is buffered, and returns the first failure so far.
func (w *Writer) Flush() error { return w.out.Flush() }

func (w *Writer) frame(content []byte) {
	var head [8]byte
	binary.BigEndian.PutUint32(head[:], uint32(len(content)))
	binary.BigEndian.PutUint32(head[4:], crc32.ChecksumIEEE(content))
	_, _ = w.out.Write(head[:])
	_, _ = w.out.Write(content)
}

package text

import (
	"io"
	"io/fs"
)

// A meter ends the reading of a file that is too large, or no longer wanted.
type meter struct {
	file              io.Reader
	size, read, limit int64
	stopped           func() error
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.stopped(); err != nil {
		return 0, err
	}
	if err := m.check(); err != nil {
		return 0, err
	}
	n, err := m.file.Read(p)
	m.read += int64(n)
	return n, err
}

func (m *meter) check() error {
	if max(m.size, m.read) > m.limit {
		return Faultf(0, "the file is larger than the limit of %d MB", m.limit>>20)
	}
	return nil
}

// sizeOf returns the size of a file that can tell it without being read, and otherwise 0.
func sizeOf(file io.Reader) int64 {
	if f, ok := file.(fs.File); ok {
		if info, err := f.Stat(); err == nil {
			return info.Size()
		}
	}
	return 0
}

// A Leash keeps a parser from buffering one endless token.
type Leash struct {
	source io.Reader
	taken  int
}

// NewLeash returns a reader that fails once [MaxLine] bytes have been read since it was last slackened.
func NewLeash(source io.Reader) *Leash { return &Leash{source: source} }

// Slacken is called after each token.
func (l *Leash) Slacken() { l.taken = 0 }

// Read implements [io.Reader].
func (l *Leash) Read(p []byte) (int, error) {
	if l.taken > MaxLine {
		return 0, Faultf(0, "a single value is longer than the limit of %d MB", MaxLine>>20)
	}
	n, err := l.source.Read(p)
	l.taken += n
	return n, err
}

package text

import "io"

// A meter ends the reading of a file that is too large, or no longer wanted.
type meter struct {
	pipe    pipe
	whole   *io.SectionReader // nil unless the file can be read twice
	limit   int64
	stopped func() error
	copy    *[]byte // if not nil, gets all that is read
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.stopped(); err != nil {
		return 0, err
	}
	if err := m.check(); err != nil {
		return 0, err
	}
	n, err := m.pipe.Read(p)
	if m.copy != nil {
		*m.copy = append(*m.copy, p[:n]...)
	}
	return n, err
}

// size returns the least that the file is known to hold.
func (m *meter) size() int64 {
	if m.whole != nil {
		return max(m.whole.Size(), m.pipe.size)
	}
	return m.pipe.size
}

// setLimit reads a pipe ahead to a limit that it can hold, which is many times faster than parsing so much.
func (m *meter) setLimit(limit int64) error {
	m.limit = limit
	for m.whole == nil && limit < maxAhead && m.size() <= limit && m.pipe.fetch() {
		if err := m.stopped(); err != nil {
			return err
		}
	}
	return m.check()
}

func (m *meter) check() error {
	if m.size() > m.limit {
		return Limitf(0, "the file is larger than the limit of %d MB", m.limit>>20)
	}
	return nil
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
		return 0, ValueTooLong(0)
	}
	n, err := l.source.Read(p)
	l.taken += n
	return n, err
}

// ValueTooLong returns the fault of a value that is past [MaxLine].
func ValueTooLong(line int) error {
	return Faultf(line, "a single value is longer than the limit of %d MB", MaxLine>>20)
}

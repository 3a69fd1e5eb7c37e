package journal

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/caravan/caravan/subjects"
)

// A Reader reads a recording that may come from anyone, and may be cut off anywhere after its instance.
type Reader struct {
	Header Header
	in     *bufio.Reader
	offset int64 // of the next frame
}

// NewReader reads the start of a recording.
func NewReader(in io.Reader) (*Reader, error) {
	r := &Reader{in: bufio.NewReaderSize(in, 64<<10)}
	version, err := r.readVersion()
	if err != nil {
		return nil, err
	}
	var frames [2][]byte
	for i := range frames {
		if frames[i], err = r.frame(subjects.MaxInstanceSize); errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("%w: it is cut off before the end of its instance", ErrFormat)
		} else if err != nil {
			return nil, err
		}
	}
	var ok bool
	if r.Header, ok = decodeHeader(frames[0]); !ok {
		return nil, fmt.Errorf("%w: its header is damaged", ErrFormat)
	}
	r.Header.Instance, r.Header.Rich = frames[1], version == richVersion
	return r, nil
}

func (r *Reader) readVersion() (version int, err error) {
	line, err := r.in.ReadSlice('\n')
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		return 0, err
	}
	r.offset = int64(len(line))
	if _, err := fmt.Sscanf(string(line), firstLine, &version); err != nil || version < 1 {
		return 0, fmt.Errorf("%w: it does not start as one does", ErrFormat)
	}
	if version > richVersion {
		return 0, fmt.Errorf("%w: its version %d is newer than this Caravan, which reads %d; upgrade it",
			ErrFormat, version, richVersion)
	}
	return version, nil
}

// Next returns the next entry, or [io.EOF] after the last whole one.
func (r *Reader) Next() (Entry, error) {
	offset := r.offset
	content, err := r.frame(2 * subjects.MaxSize)
	if err != nil {
		return Entry{}, err
	}
	entry, ok := decodeEntry(content)
	if !ok {
		return Entry{}, damaged(offset)
	}
	return entry, nil
}

func (r *Reader) frame(largest int64) ([]byte, error) {
	var head [8]byte
	if _, err := io.ReadFull(r.in, head[:]); errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, io.EOF
	} else if err != nil {
		return nil, err
	}
	size := int64(binary.BigEndian.Uint32(head[:]))
	if size > largest {
		return nil, damaged(r.offset)
	}
	// The buffer grows as bytes arrive, so a length that lies costs nothing.
	content := bytes.NewBuffer(make([]byte, 0, min(size, 1<<20)+bytes.MinRead))
	if _, err := io.CopyN(content, r.in, size); err != nil {
		return nil, err
	}
	if crc32.ChecksumIEEE(content.Bytes()) != binary.BigEndian.Uint32(head[4:]) {
		return nil, damaged(r.offset)
	}
	r.offset += int64(len(head)) + size
	return content.Bytes(), nil
}

func damaged(offset int64) error {
	return fmt.Errorf("%w: it is damaged after byte %d; cut it there to use what comes before", ErrFormat, offset)
}

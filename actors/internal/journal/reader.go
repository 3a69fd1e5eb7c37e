package journal

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"

	"github.com/caravan/caravan/subjects"
)

const (
	// maxEntry is the largest frame of an entry.
	maxEntry = 2 * subjects.MaxSize
	// largeFrame is the size from which a file's frame is checked before it is held, for its length may be damaged.
	largeFrame = 1 << 20
)

// A Reader reads a recording that may come from anyone, and may be cut off anywhere after its instance.
type Reader struct {
	Header Header
	in     *bufio.Reader
	file   io.ReaderAt // the same bytes, if they can be read twice
	offset int64       // of the next frame
}

// NewReader reads the start of a recording.
func NewReader(in io.Reader) (*Reader, error) {
	r := &Reader{in: bufio.NewReaderSize(in, 64<<10)}
	if file, ok := in.(*os.File); ok {
		if at, err := file.Seek(0, io.SeekCurrent); err == nil && at == 0 {
			r.file = file
		}
	}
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
	content, err := r.frame(maxEntry)
	if err != nil {
		return Entry{}, err
	}
	entry, ok := decodeEntry(content)
	if !ok {
		return Entry{}, damaged(offset)
	}
	return entry, nil
}

// Vet returns the error that [Reader.Next] will come to before the end of the run, if it can tell without using up the
// entries. That takes a small part of the time of a replay.
func (r *Reader) Vet() error {
	if r.file == nil {
		return nil
	}
	rest := io.NewSectionReader(r.file, r.offset, math.MaxInt64-r.offset)
	for ahead := (Reader{in: bufio.NewReaderSize(rest, 64<<10), file: r.file, offset: r.offset}); ; {
		switch entry, err := ahead.Next(); {
		case errors.Is(err, io.EOF), entry.Kind == End, entry.Kind == EndOptimal:
			return nil
		case err != nil:
			return err
		}
	}
}

func (r *Reader) frame(largest int64) ([]byte, error) {
	var head [8]byte
	if _, err := io.ReadFull(r.in, head[:]); errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, io.EOF
	} else if err != nil {
		return nil, err
	}
	size, sum := int64(binary.BigEndian.Uint32(head[:])), binary.BigEndian.Uint32(head[4:])
	if size > largest {
		return nil, fmt.Errorf("%w: it is damaged after byte %d, where a frame is larger than the limit of %d MB; %s",
			ErrFormat, r.offset, largest>>20, remedy)
	}
	room := min(size, largeFrame) // the buffer grows as bytes arrive, so a length that lies costs little
	if size > largeFrame && r.file != nil {
		hash := crc32.NewIEEE()
		if _, err := io.CopyN(hash, io.NewSectionReader(r.file, r.offset+int64(len(head)), size), size); err != nil {
			return nil, err
		} else if hash.Sum32() != sum {
			return nil, damaged(r.offset)
		}
		room = size
	}
	content := bytes.NewBuffer(make([]byte, 0, room+bytes.MinRead))
	if _, err := io.CopyN(content, r.in, size); err != nil {
		return nil, err
	}
	if crc32.ChecksumIEEE(content.Bytes()) != sum {
		return nil, damaged(r.offset)
	}
	r.offset += int64(len(head)) + size
	return content.Bytes(), nil
}

const remedy = "cut it there to use what comes before"

func damaged(offset int64) error {
	return fmt.Errorf("%w: it is damaged after byte %d; %s", ErrFormat, offset, remedy)
}

package subjects

import (
	"errors"
	"fmt"

	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// maxDepth leaves room for keys of later versions: today's messages nest five deep, and a rich instance seven.
const maxDepth = 8

var errCutShort = errors.New("the message is cut short")

// checkBounds makes sure that data is just one msgpack map, of at most so many values, with nothing nested deeply and
// no length that the bytes do not bear out. The library would allocate whatever a header claims.
func checkBounds(data []byte, values int) error {
	if len(data) == 0 || !msgpcode.IsFixedMap(data[0]) && data[0] != msgpcode.Map16 && data[0] != msgpcode.Map32 {
		return errors.New("the message is not a msgpack map")
	}
	w := walker{rest: data, values: values}
	if err := w.skip(1, 0); err != nil {
		return err
	}
	if len(w.rest) > 0 {
		return fmt.Errorf("%d bytes follow the message", len(w.rest))
	}
	return nil
}

type walker struct {
	rest   []byte
	values int // how many more may come
}

// skip passes over count values.
func (w *walker) skip(count, depth int) error {
	if w.values -= count; w.values < 0 {
		return errors.New("the message has too many values")
	}
	if depth > maxDepth {
		return errors.New("the message is nested too deeply")
	}
	for range count {
		size, children, err := w.header()
		if err != nil {
			return err
		}
		if size > len(w.rest) {
			return errCutShort
		}
		w.rest = w.rest[size:]
		if children > 0 {
			if err := w.skip(children, depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}

// header reads the start of a value, and returns how many bytes and how many values belong to it.
func (w *walker) header() (size, children int, err error) {
	if len(w.rest) == 0 {
		return 0, 0, errCutShort
	}
	code := w.rest[0]
	w.rest = w.rest[1:]
	switch {
	case msgpcode.IsFixedNum(code), code == msgpcode.Nil, code == msgpcode.False, code == msgpcode.True:
	case code >= msgpcode.Uint8 && code <= msgpcode.Int64:
		size = 1 << ((code - msgpcode.Uint8) % 4)
	case code == msgpcode.Float, code == msgpcode.Double:
		size = 4 << (code - msgpcode.Float)
	case msgpcode.IsFixedString(code):
		size = int(code & msgpcode.FixedStrMask)
	case msgpcode.IsFixedArray(code):
		children = int(code & msgpcode.FixedArrayMask)
	case msgpcode.IsFixedMap(code):
		children = 2 * int(code&msgpcode.FixedMapMask)
	default:
		return w.longHeader(code)
	}
	return size, children, nil
}

// longHeader reads a header whose length follows its code.
func (w *walker) longHeader(code byte) (size, children int, err error) {
	switch code {
	case msgpcode.Str8, msgpcode.Str16, msgpcode.Str32:
		size, err = w.length(1 << (code - msgpcode.Str8))
	case msgpcode.Bin8, msgpcode.Bin16, msgpcode.Bin32:
		size, err = w.length(1 << (code - msgpcode.Bin8))
	case msgpcode.Array16, msgpcode.Array32:
		children, err = w.length(2 << (code - msgpcode.Array16))
	case msgpcode.Map16, msgpcode.Map32:
		children, err = w.length(2 << (code - msgpcode.Map16))
		children *= 2
	default:
		err = fmt.Errorf("msgpack type %#x is not used in messages", code)
	}
	return size, children, err
}

// length reads a big-endian count of things, each of which takes at least one of the remaining bytes.
func (w *walker) length(width int) (int, error) {
	if width > len(w.rest) {
		return 0, errCutShort
	}
	var n uint64
	for _, b := range w.rest[:width] {
		n = n<<8 | uint64(b)
	}
	if w.rest = w.rest[width:]; n > uint64(len(w.rest)) {
		return 0, errCutShort
	}
	return int(n), nil
}

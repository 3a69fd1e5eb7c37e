package text

import (
	"bytes"
	"encoding/binary"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// encodingOf tells the encoding from a file's first bytes. UTF-16 without a mark shows in where its zeros fall. A mark
// stays in the text.
func encodingOf(magic []byte) (encoding.Encoding, error) {
	starts := func(prefix string) bool { return bytes.HasPrefix(magic, []byte(prefix)) }
	switch even, odd := zeros(magic); {
	case starts("\xd0\xcf\x11\xe0"):
		return nil, Faultf(0, "this is an old .xls workbook, or one with a password; save it as plain .xlsx or .csv")
	case starts("\x1f\x8b"):
		return nil, Faultf(0, "the file is compressed with gzip; unpack it first")
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	case starts("\xff\xfe"), odd > len(magic)/4 && even < odd/4 && !starts("\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case starts("\xfe\xff"), even > len(magic)/4 && odd < even/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	}
	return encoding.Nop, nil
}

func zeros(data []byte) (even, odd int) {
	var count [2]int
	for i, b := range data {
		if b == 0 {
			count[i%2]++
		}
	}
	return count[0], count[1]
}

// A cleaner reads what is not UTF-8 as Windows-1252, ends every line with LF, and drops byte-order marks and the
// end-of-file mark of DOS.
type cleaner struct {
	transform.NopResetter
	legacy  bool
	afterCR bool
}

// Transform implements [transform.Transformer].
func (c *cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if written+utf8.UTFMax > len(dst) {
			return written, read, transform.ErrShortDst
		}
		if !c.afterCR {
			if n := copyPlain(dst[written:], src[read:]); n > 0 {
				written, read = written+n, read+n
				continue
			}
		}
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := c.decode(src[read:])
		if r == 0 {
			return written, read, Faultf(0, "the file has a NUL byte, so it is neither text nor an .xlsx workbook")
		}
		if r, keep := c.tidy(r); keep {
			written += utf8.EncodeRune(dst[written:], r)
		}
		read += size
	}
	return written, read, nil
}

// copyPlain copies as much as is printable ASCII, tabs and LFs, and returns how much that is.
func copyPlain(dst, src []byte) int {
	const spaces, highBits = 0x2020202020202020, 0x8080808080808080
	src = src[:min(len(src), len(dst))]
	for i := 0; i < len(src); i++ {
		for ; i+8 < len(src); i += 8 { // eight printable bytes at a time
			if eight := binary.LittleEndian.Uint64(src[i:]); (eight|(eight-spaces))&highBits != 0 {
				break
			}
		}
		if b := src[i]; b < ' ' && b != '\n' && b != '\t' || b >= utf8.RuneSelf {
			return copy(dst, src[:i])
		}
	}
	return copy(dst, src)
}

func (c *cleaner) decode(src []byte) (rune, int) {
	r, size := utf8.DecodeRune(src)
	if r == utf8.RuneError && size == 1 {
		c.legacy = true
		return charmap.Windows1252.DecodeByte(src[0]), 1
	}
	return r, size
}

func (c *cleaner) tidy(r rune) (_ rune, keep bool) {
	afterCR := c.afterCR
	if c.afterCR = r == '\r'; c.afterCR {
		return '\n', true
	}
	return r, r != '\ufeff' && r != '\x1a' && (r != '\n' || !afterCR)
}

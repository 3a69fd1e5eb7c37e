package table

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"io"
	"unicode/utf8"

	"github.com/caravan/caravan/solver/format/internal/text"
)

// An element is a tag's name and attributes, without their prefixes.
type element struct {
	name       string
	attributes [][2][]byte // each a name and a value
}

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if string(a[0]) == name {
			return string(a[1])
		}
	}
	return ""
}

// A token is some text and then a tag, either of which may be missing. The tag of an empty element opens and shuts.
type token struct {
	text []byte
	element
	opens, shuts bool
}

// A tokenizer cuts XML into tokens. It takes plain text and tags itself, which are nearly all of a sheet, several times
// faster than encoding/xml. It leaves the rest to that: entities, comments, and whatever is malformed.
type tokenizer struct {
	in    *bufio.Reader
	leash *text.Leash
	token token
	taken int     // bytes, by encoding/xml
	last  [2]byte // of those
}

func newTokenizer(part io.Reader) *tokenizer {
	leash := text.NewLeash(part)
	return &tokenizer{in: bufio.NewReaderSize(leash, 32<<10), leash: leash}
}

// next returns a token that is valid until the next call.
func (t *tokenizer) next() (*token, error) {
	t.leash.Slacken()
	data, _ := t.in.Peek(t.in.Buffered())
	if rest, ok := t.token.cutPlain(data); ok {
		_, err := t.in.Discard(len(data) - len(rest))
		return &t.token, err
	}
	t.token = token{element: element{attributes: t.token.attributes[:0]}}
	return &t.token, t.decode()
}

func (t *tokenizer) decode() error {
	t.taken = 0
	decoder := xml.NewDecoder(t)
	raw, err := decoder.RawToken()
	switch raw := raw.(type) {
	case xml.CharData:
		t.token.text = raw
	case xml.EndElement:
		t.token.name, t.token.shuts = raw.Name.Local, true
	case xml.StartElement:
		t.token.name, t.token.opens, t.token.shuts = raw.Name.Local, true, string(t.last[:]) == "/>"
		for _, a := range raw.Attr {
			t.token.attributes = append(t.token.attributes, [2][]byte{[]byte(a.Name.Local), []byte(a.Value)})
		}
	}
	if err == nil && int64(t.taken) > decoder.InputOffset() { // it has seen the start of the next token
		return t.in.UnreadByte()
	}
	return err
}

// Read is there for [xml.NewDecoder], which uses only ReadByte.
func (t *tokenizer) Read(p []byte) (int, error) { return t.in.Read(p) }

// ReadByte implements [io.ByteReader].
func (t *tokenizer) ReadByte() (byte, error) {
	b, err := t.in.ReadByte()
	if err == nil {
		t.taken, t.last = t.taken+1, [2]byte{t.last[1], b}
	}
	return b, err
}

// cutPlain takes text and a tag from the start of data, if both are whole and need no decoding.
func (t *token) cutPlain(data []byte) (rest []byte, ok bool) {
	if t.text, data, ok = cutText(data, '<'); !ok {
		return nil, false
	}
	data, t.shuts = cutByte(data, '/')
	name, data := cutName(data)
	if len(name) == 0 {
		return nil, false
	}
	t.name, t.opens, t.attributes = string(name), !t.shuts, t.attributes[:0]
	for t.opens && len(data) > 0 && data[0] == ' ' {
		if name, data = cutName(data[1:]); len(name) == 0 {
			break
		}
		if len(data) < 2 || string(data[:2]) != `="` {
			return nil, false
		}
		var value []byte
		if value, data, ok = cutText(data[2:], '"'); !ok {
			return nil, false
		}
		t.attributes = append(t.attributes, [2][]byte{name, value})
	}
	if t.opens {
		data, t.shuts = cutByte(data, '/')
	}
	return cutByte(data, '>')
}

func cutByte(data []byte, b byte) (rest []byte, found bool) {
	if len(data) > 0 && data[0] == b {
		return data[1:], true
	}
	return data, false
}

// cutText cuts data at a mark, if what comes before that stands for itself.
func cutText(data []byte, mark byte) (content, rest []byte, ok bool) {
	ascii := true
	for i, b := range data {
		switch {
		case b == mark:
			content = data[:i]
			return content, data[i+1:], ascii || utf8.Valid(content) && !bytes.Contains(content, []byte("\xef\xbf"))
		case b < ' ' && b != '\n' && b != '\t', b == '&', b == '<', b == '>':
			return nil, nil, false
		case b >= utf8.RuneSelf:
			ascii = false
		}
	}
	return nil, nil, false
}

// cutName cuts a name of letters and digits from the start of data, and drops its prefix.
func cutName(data []byte) (name, rest []byte) {
	start := 0
	for i, b := range data {
		switch {
		case (b|0x20)-'a' < 26, i > start && b-'0' < 10:
		case b == ':' && start == 0 && i > 0:
			start = i + 1
		case i == start:
			return nil, data
		default:
			return data[start:i], data[i:]
		}
	}
	return nil, data
}

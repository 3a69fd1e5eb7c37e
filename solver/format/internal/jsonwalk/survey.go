package jsonwalk

import (
	"bytes"
	"errors"
	"iter"

	"github.com/caravan/caravan/solver/format/internal/text"
)

// errLost ends a survey of what is not JSON, which the walk will describe.
var errLost = errors.New("the document is malformed")

// What a surveyor expects next, or is in.
type state int

const (
	beforeValue state = iota
	beforeKey
	beforeColon
	afterValue
	inWord // a number or a literal
	inKey
	inString
)

// A surveyor counts the parts of a document, and keeps none.
type surveyor struct {
	state   state
	stack   []container
	next    *node // of the value that is next, or being read
	line    int
	key     []byte // its start
	length  int    // of the string so far
	escapes int    // in it
	escaped bool   // its last byte was a backslash
}

type container struct {
	*node
	elements *node
	count    int
	isObject bool
	mixed    bool // an array that holds more than words
}

// Survey looks through a document for what is past a limit, so that a file is refused before the time and the memory
// are spent on all that comes first. It is many times faster than a walk, and it passes a document that is malformed
// or cut off.
func Survey(pieces iter.Seq[[]byte], watches ...Watches) (err error) {
	s, first := surveyor{next: treeOf(watches), line: 1}, true
	for data := range pieces {
		if first {
			data, first = bytes.TrimPrefix(data, []byte("\ufeff")), false
		}
		for len(data) > 0 && err == nil {
			data, err = s.take(data)
		}
		if errors.Is(err, errLost) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (s *surveyor) take(data []byte) (rest []byte, err error) {
	if s.state >= inKey {
		return s.takeString(data)
	}
	for i, b := range data {
		switch b {
		case '\n':
			s.line++
		case ' ', '\t', '\r':
		case '"', '{', '[':
			return data[i+1:], s.begin(b)
		case ',', ':', '}', ']':
			if err := s.punctuate(b); err != nil {
				return nil, err
			}
		default:
			if s.state != inWord {
				return s.beginWord(data[i:])
			}
		}
	}
	return nil, nil
}

func (s *surveyor) top() *container { return &s.stack[len(s.stack)-1] }

// count adds members to the innermost container.
func (s *surveyor) count(members int) error {
	c := s.top()
	if c.count += members; c.isObject && c.count > maxKeys {
		return tooManyKeys(s.line)
	}
	return c.tell(s.line, c.count)
}

func (s *surveyor) beginValue() error {
	if s.state != beforeValue {
		return errLost
	}
	if len(s.stack) == 0 || s.top().isObject {
		return nil
	}
	s.next = s.top().elements
	return s.count(1)
}

func (s *surveyor) begin(mark byte) error {
	s.length, s.escapes = 0, 0
	if mark == '"' && s.state == beforeKey {
		s.state, s.key = inKey, s.key[:0]
		return s.count(1)
	}
	if err := s.beginValue(); err != nil {
		return err
	}
	switch mark {
	case '"':
		s.state = inString
	case '{':
		s.state, s.stack = beforeKey, append(s.stack, container{node: s.next, isObject: true})
	default:
		s.stack = append(s.stack, container{node: s.next, elements: s.next.child("[]")})
	}
	if len(s.stack) > maxNesting {
		return tooDeep(s.line)
	}
	return nil
}

func (s *surveyor) punctuate(mark byte) error {
	if len(s.stack) == 0 {
		return errLost
	}
	isObject, ended := s.top().isObject, s.state == afterValue || s.state == inWord
	switch {
	case mark == ':' && s.state == beforeColon, mark == ',' && ended && !isObject:
		s.state = beforeValue
	case mark == ',' && ended:
		s.state = beforeKey
	case mark == '}' && isObject, mark == ']' && !isObject:
		s.state, s.stack = afterValue, s.stack[:len(s.stack)-1]
	default:
		return errLost
	}
	return nil
}

// beginWord takes all the words that follow in an array at once, but for the last.
func (s *surveyor) beginWord(data []byte) (rest []byte, err error) {
	const fewest, most = 32, 16 << 10 // bytes
	if len(s.stack) == 0 {
		return nil, errLost
	} else if err := s.beginValue(); err != nil {
		return nil, err
	}
	c := s.top()
	if s.state = inWord; c.isObject {
		return data[1:], s.next.tellNumber(s.line, data)
	} else if c.mixed {
		return data[1:], nil
	}
	run, _, _ := bytes.Cut(data[:min(len(data), most)], []byte("]"))
	last := bytes.LastIndexByte(run, ',')
	if last < fewest {
		return data[1:], nil
	}
	run = run[:last]
	has := func(b byte) bool { return bytes.IndexByte(run, b) >= 0 }
	if c.mixed = has('"') || has('[') || has('{'); c.mixed {
		return data[1:], nil
	}
	s.line += bytes.Count(run, []byte("\n"))
	return data[last:], s.count(bytes.Count(run, []byte(",")))
}

func (s *surveyor) takeString(data []byte) (rest []byte, err error) {
	const longestKey, longestEscape = 64, len(`\u00e9`)
	end := s.findQuote(data)
	if s.length += end; s.length > text.MaxLine*5/4 { // the walk's leash has that much slack
		return nil, text.ValueTooLong(s.line)
	}
	if s.state == inKey && len(s.key) < longestKey {
		s.key = append(s.key, data[:end]...)
	}
	switch {
	case end == len(data):
		return nil, nil
	case data[end] != '"':
		return nil, errLost
	case s.state == inKey:
		s.state, s.next = beforeColon, s.top().member(s.key)
		return data[end+1:], nil
	}
	s.state = afterValue
	return data[end+1:], s.next.child(`"`).tell(s.line, max(0, s.length-(longestEscape-1)*s.escapes))
}

// findQuote returns the place of the quote or the line end that ends a string, or else the length of data.
func (s *surveyor) findQuote(data []byte) int {
	for i, b := range data {
		switch {
		case s.escaped:
			s.escaped = false
		case b == '"', b == '\n':
			return i
		case b == '\\':
			s.escaped, s.escapes = true, s.escapes+1
		}
	}
	return len(data)
}

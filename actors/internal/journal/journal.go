// Package journal is the format of a recording: a line that names the format and its version, and then frames. A frame
// is its length and its CRC-32, each in four big-endian bytes, and its content. The first holds the [Header], the
// second the packed instance, and each of the rest an [Entry].
package journal

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"time"

	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/subjects"
)

// The versions of the format. Their frames are alike. A plain day keeps to the first, so that every Caravan reads it.
const plainVersion, richVersion = 1, 2

const firstLine = "caravan recording %d\n"

// ErrFormat marks bytes that are not a recording that this package reads.
var ErrFormat = errors.New("not a readable recording")

// A Header is what a run began with.
type Header struct {
	Rich       bool // the instance is not plain
	Logic      int  // the [warehouse.Logic] that gave the replies
	Seed       uint64
	Limits     warehouse.Limits
	Config     []byte // as YAML
	Attachment []byte
	Instance   []byte // packed
}

// Besides the kinds of message, an entry may be one of these.
const (
	// Best holds, as an event, a best solution that the run told of. It does not depend on the warehouse's logic.
	Best warehouse.Kind = 100 + iota
	// End and EndOptimal close the recording of a run that was not cut off.
	End
	EndOptimal
)

// An Entry is a message that the warehouse took, or one of the journal's own.
type Entry struct {
	warehouse.Message
	Answer Answer // to a request
}

// An Answer stands for a reply, in a few bytes.
type Answer struct {
	Phase, Routes, Fixed, Prohibited int
	Sum                              uint32 // of the whole reply
}

// Summarise returns the answer that stands for a reply, whose msgpack form is data.
func Summarise(reply *subjects.Reply, data []byte) Answer {
	return Answer{reply.Phase, len(reply.Routes), len(reply.Fixed), len(reply.Prohibited), crc32.ChecksumIEEE(data)}
}

func (a Answer) String() string {
	return fmt.Sprintf("phase %d, %d routes, %d arcs fixed, %d prohibited, checksum %08x",
		a.Phase, a.Routes, a.Fixed, a.Prohibited, a.Sum)
}

// The content of a header or an entry is numbers, each a varint, and then bytes.

func appendNumbers(content []byte, numbers ...int64) []byte {
	for _, n := range numbers {
		content = binary.AppendVarint(content, n)
	}
	return content
}

func cutNumbers(content []byte, numbers []int64) (rest []byte, ok bool) {
	for i := range numbers {
		n, size := binary.Varint(content)
		if size <= 0 {
			return nil, false
		}
		numbers[i], content = n, content[size:]
	}
	return content, true
}

func (h *Header) encode() []byte {
	l := h.Limits
	content := appendNumbers(nil,
		int64(h.Logic), int64(h.Seed), int64(l.Time), int64(l.Work), int64(l.Stall), int64(len(h.Config)))
	return append(append(content, h.Config...), h.Attachment...)
}

func decodeHeader(content []byte) (Header, bool) {
	var n [6]int64
	rest, ok := cutNumbers(content, n[:])
	if !ok || min(n[2], n[3], n[4], n[5]) < 0 || n[5] > int64(len(rest)) {
		return Header{}, false
	}
	limits := warehouse.Limits{Time: time.Duration(n[2]), Work: time.Duration(n[3]), Stall: time.Duration(n[4])}
	return Header{Logic: int(n[0]), Seed: uint64(n[1]), Limits: limits, Config: rest[:n[5]], Attachment: rest[n[5]:]}, true
}

func (e *Entry) appendTo(content []byte) []byte {
	a := e.Answer
	content = appendNumbers(content, int64(e.Kind), int64(e.At), int64(e.Clock), int64(e.Lost),
		int64(a.Phase), int64(a.Routes), int64(a.Fixed), int64(a.Prohibited), int64(a.Sum))
	return append(content, e.Data...)
}

func decodeEntry(content []byte) (Entry, bool) {
	var n [9]int64
	data, ok := cutNumbers(content, n[:])
	return Entry{
		Message: warehouse.Message{
			Kind: warehouse.Kind(n[0]), At: time.Duration(n[1]), Clock: time.Duration(n[2]), Lost: int(n[3]), Data: data,
		},
		Answer: Answer{int(n[4]), int(n[5]), int(n[6]), int(n[7]), uint32(n[8])},
	}, ok
}

package subjects

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/vmihailenco/msgpack/v5"
)

// MinPayload is the least max_payload of a server that can carry a run.
const MinPayload = 1024

// A piece is a stretch of a message that is too large for the server. It travels as the one key of a map, so an actor
// that knows no pieces reads an empty message.
type piece struct {
	Of     uint64 `msgpack:"of"` // names the message
	Size   int    `msgpack:"size"`
	Offset int    `msgpack:"offset"`
	Data   []byte `msgpack:"data"`
}

type wrappedPiece struct {
	Piece piece `msgpack:"piece"`
}

const (
	pieceStart    = "\x81\xa5piece"
	pieceEnvelope = 64 // the most that a piece has besides its data
	// A [Joiner] holds so many unfinished messages, and so many bytes of them. Beyond that it gives up the oldest.
	mostUnfinished, mostHeld = 1024, 8 * MaxSize
)

// Split returns what to publish for a message, in order, on a server whose max_payload is at least [MinPayload]: the
// message itself if it fits, or else its pieces.
func Split(message []byte, maxPayload int) [][]byte {
	if len(message) <= maxPayload {
		return [][]byte{message}
	}
	var pieces [][]byte
	next := piece{Of: rand.Uint64(), Size: len(message)}
	for data := range slices.Chunk(message, max(MinPayload, maxPayload)-pieceEnvelope) {
		next.Data = data
		pieces = append(pieces, encode(wrappedPiece{next}))
		next.Offset += len(data)
	}
	return pieces
}

// A Joiner undoes [Split] for one subscription. The zero value is usable.
type Joiner struct {
	unfinished []*piece // each with the data so far, the oldest first
}

// Add takes bytes that may come from anyone, and returns the message that they are or that they finish, if any. It
// returns an error for a piece that is malformed, or follows one that was lost.
func (j *Joiner) Add(data []byte) (message []byte, whole bool, err error) {
	if !bytes.HasPrefix(data, []byte(pieceStart)) {
		return data, true, nil
	}
	p, err := readPiece(data)
	if err != nil {
		return nil, false, err
	}
	begun := &piece{Of: p.Of, Size: p.Size}
	if at := slices.IndexFunc(j.unfinished, func(u *piece) bool { return u.Of == p.Of }); at >= 0 {
		begun = j.unfinished[at]
		j.unfinished = slices.Delete(j.unfinished, at, at+1)
	}
	if p.Offset != len(begun.Data) || p.Size != begun.Size {
		return nil, false, errors.New("a piece of a message is missing")
	}
	if begun.Data = append(begun.Data, p.Data...); len(begun.Data) == begun.Size {
		return begun.Data, true, nil
	}
	j.hold(begun)
	return nil, false, nil
}

func readPiece(data []byte) (piece, error) {
	const values = 64
	var wrapped wrappedPiece
	err := checkBounds(data, values)
	if err == nil {
		err = msgpack.Unmarshal(data, &wrapped)
	}
	p := wrapped.Piece
	if err == nil && (p.Size < 0 || p.Size > MaxSize || p.Offset < 0 || len(p.Data) > p.Size-p.Offset) {
		err = errors.New("a piece lies outside any message")
	}
	return p, err
}

func (j *Joiner) hold(begun *piece) {
	j.unfinished = append(j.unfinished, begun)
	held := 0
	for _, u := range j.unfinished {
		held += len(u.Data)
	}
	for held > mostHeld || len(j.unfinished) > mostUnfinished {
		held -= len(j.unfinished[0].Data)
		j.unfinished = slices.Delete(j.unfinished, 0, 1)
	}
}

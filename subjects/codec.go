package subjects

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/caravan/caravan/solver/vrp"
)

// MaxSize is the most bytes that a message may have. The largest instance's replies need about a quarter of it.
const MaxSize = 8 << 20

// maxValues is the most values in a message: room for two solutions and a pattern of the largest instance.
const maxValues = 10 * vrp.MaxStops

// maxVisits is the longest route: every customer, with a reload between each two.
const maxVisits = 2 * vrp.MaxStops

// A Message is anything that travels on a subject.
type Message interface {
	Announcement | Fetch | Chunk | Request | Reply | Offer | Report | Event | Note
}

// Marshal returns the msgpack form of a message. Equal messages give equal bytes.
func Marshal[M Message](message M) []byte { return encode(&message) }

// Unmarshal reads a message from bytes that may come from anyone.
func Unmarshal[M Message](data []byte) (M, error) {
	var message M
	if len(data) > MaxSize {
		return message, fmt.Errorf("a message of %d bytes is larger than the limit of %d", len(data), MaxSize)
	}
	if err := checkBounds(data, maxValues); err != nil {
		return message, err
	}
	err := msgpack.Unmarshal(data, &message)
	return message, err
}

func encode(value any) []byte {
	var buffer bytes.Buffer
	encoder := msgpack.GetEncoder()
	defer msgpack.PutEncoder(encoder)
	encoder.Reset(&buffer)
	encoder.UseCompactInts(true)
	if err := encoder.Encode(value); err != nil {
		panic(err) // every type of this package has a msgpack form, and a buffer takes every write
	}
	return buffer.Bytes()
}

// Routes is a list of routes, each a list of customers and reloads, without its start and its end.
type Routes [][]int

// EncodeMsgpack writes an array of arrays of integers.
func (r Routes) EncodeMsgpack(e *msgpack.Encoder) error {
	return encodeList(e, r, func(route []int) error {
		return encodeList(e, route, func(stop int) error { return e.EncodeInt(int64(stop)) })
	})
}

// DecodeMsgpack reads what EncodeMsgpack writes.
func (r *Routes) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*r, err = decodeList(d, vrp.MaxStops, func() ([]int, error) { return decodeList(d, maxVisits, d.DecodeInt) })
	return err
}

// Arcs is a list of arcs, each a pair [from, to].
type Arcs []vrp.Arc

// EncodeMsgpack writes an array of pairs of integers.
func (a Arcs) EncodeMsgpack(e *msgpack.Encoder) error {
	return encodeList(e, a, func(arc vrp.Arc) error {
		return errors.Join(e.EncodeArrayLen(2), e.EncodeInt(int64(arc.From)), e.EncodeInt(int64(arc.To)))
	})
}

// DecodeMsgpack reads what EncodeMsgpack writes.
func (a *Arcs) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*a, err = decodeList(d, 2*vrp.MaxStops, func() (vrp.Arc, error) {
		if n, err := d.DecodeArrayLen(); err != nil || n != 2 {
			return vrp.Arc{}, errors.New("an arc must be a pair of stops")
		}
		from, errFrom := d.DecodeInt()
		to, errTo := d.DecodeInt()
		return vrp.Arc{From: from, To: to}, errors.Join(errFrom, errTo)
	})
	return err
}

// encodeList and decodeList do without the library's reflection, which would be most of a message's cost.
func encodeList[T any](e *msgpack.Encoder, list []T, encodeItem func(T) error) error {
	err := e.EncodeArrayLen(len(list))
	for i := 0; i < len(list) && err == nil; i++ {
		err = encodeItem(list[i])
	}
	return err
}

func decodeList[T any](d *msgpack.Decoder, longest int, decodeItem func() (T, error)) ([]T, error) {
	n, err := d.DecodeArrayLen()
	if err != nil || n <= 0 {
		return nil, err
	}
	if n > longest {
		return nil, fmt.Errorf("a list of %d is longer than the limit of %d", n, longest)
	}
	list := make([]T, n)
	for i := range list {
		if list[i], err = decodeItem(); err != nil {
			return nil, err
		}
	}
	return list, nil
}

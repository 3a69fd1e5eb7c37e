package server

import (
	"compress/gzip"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"sync/atomic"
	"time"
)

// bodies bound what requests may send: each of them, and all that are being answered together.
type bodies struct {
	largest int64
	held    atomic.Int64
}

// atOnce is how many of the largest bodies the server holds.
const atOnce = 8

func newBodies(largest int64) *bodies { return &bodies{largest: largest} }

func (b *bodies) release(e *exchange) { b.held.Add(-e.held) }

func (b *bodies) tooLarge() error {
	return refuse(http.StatusRequestEntityTooLarge, "the request is larger than the limit of %g MiB",
		float64(b.largest)/(1<<20))
}

// read hands a function the body of a request, unpacked.
func (b *bodies) read(e *exchange, use func(io.Reader) error) (err error) {
	if e.request.ContentLength > b.largest {
		return b.tooLarge()
	}
	var body io.Reader = &pacedReader{e: e, most: b.largest}
	switch encoding := strings.ToLower(e.request.Header.Get("Content-Encoding")); encoding {
	case "", "identity":
	case "gzip":
		body, err = gzip.NewReader(body)
	default:
		return refuse(http.StatusUnsupportedMediaType, "the encoding %.60q is not known; use gzip, or none", encoding)
	}
	if err == nil {
		err = use(&heldReader{body, b, e})
	}
	if err == nil {
		return e.control.SetReadDeadline(time.Time{}) // which would otherwise end the request's context
	}
	return b.explain(err)
}

func (b *bodies) explain(err error) error {
	switch r, decided := errors.AsType[refusal](err); {
	case decided:
		return r
	case errors.Is(err, errTooLong):
		return b.tooLarge()
	case errors.Is(err, os.ErrDeadlineExceeded):
		return refuse(http.StatusRequestTimeout, "the request came more slowly than %d KiB a second", slowestRate>>10)
	default:
		return refuse(http.StatusBadRequest, "the body cannot be read: %v", err)
	}
}

var errTooLong = errors.New("the body is too long")

// A pacedReader gives a client more time for each byte that it sends, but never long for the next.
type pacedReader struct {
	e          *exchange
	read, most int64
}

func (r *pacedReader) Read(data []byte) (int, error) {
	left := min(patience, time.Until(r.e.began.Add(timeFor(r.read))))
	if err := r.e.control.SetReadDeadline(time.Now().Add(left)); err != nil {
		return 0, err
	}
	n, err := r.e.request.Body.Read(data)
	if r.read += int64(n); r.read > r.most {
		return 0, errTooLong
	}
	return n, err
}

// A heldReader counts what an exchange keeps in memory.
type heldReader struct {
	io.Reader
	bodies *bodies
	e      *exchange
}

func (r *heldReader) Read(data []byte) (int, error) {
	n, err := r.Reader.Read(data)
	r.e.held += int64(n)
	switch all := r.bodies.held.Add(int64(n)); {
	case r.e.held > r.bodies.largest:
		return 0, errTooLong
	case all > atOnce*r.bodies.largest:
		return 0, refuse(http.StatusTooManyRequests, "the server holds too many large requests")
	}
	return n, err
}

// linger drops what more a client sends for a moment after a refusal. Many read no reply until they have sent it all.
func (e *exchange) linger() {
	const moment = 2 * time.Second
	if e.request.ContentLength != 0 && e.control.SetReadDeadline(time.Now().Add(moment)) == nil {
		_, _ = io.Copy(io.Discard, e.request.Body) // the reply is sent, however this ends
	}
}

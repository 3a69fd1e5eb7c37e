package server

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"
	"strconv"
	"time"
)

const jsonType = "application/json; charset=utf-8"

// slowestRate is the least that a client must send or take, in bytes a second.
const slowestRate = 32 << 10

// An exchange is one request and its reply.
type exchange struct {
	http.ResponseWriter
	request *http.Request
	control *http.ResponseController
	began   time.Time

	status int    // 0 until the reply has begun
	job    string // the id of the one that it is about, if that exists
	lost   bool   // the client did not take the reply
	held   int64  // bytes of its body, which count against the server's memory
}

func newExchange(w http.ResponseWriter, r *http.Request) *exchange {
	return &exchange{ResponseWriter: w, request: r, control: http.NewResponseController(w), began: time.Now()}
}

func (e *exchange) context() context.Context { return e.request.Context() }

func timeFor(bytes int64) time.Duration {
	return patience + time.Duration(bytes/slowestRate)*time.Second
}

// send writes a whole reply.
func (e *exchange) send(status int, contentType string, body []byte) {
	e.Header().Set("Content-Length", strconv.Itoa(len(body)))
	e.begin(status, contentType)
	e.write(body)
}

func (e *exchange) begin(status int, contentType string) {
	e.Header().Set("Content-Type", contentType)
	e.status = status
	e.WriteHeader(status)
}

// write reports whether the client has taken all so far, in time.
func (e *exchange) write(data []byte) bool {
	_ = e.control.SetWriteDeadline(time.Now().Add(timeFor(int64(len(data))))) // if this fails, so does the write
	_, err := e.Write(data)
	e.lost = e.lost || err != nil || e.control.Flush() != nil
	_ = e.control.SetWriteDeadline(time.Time{})
	return !e.lost
}

func (e *exchange) sendJSON(status int, value any) error {
	body, err := encode(value)
	if err == nil {
		e.send(status, jsonType, body)
	}
	return err
}

// encode gives one line.
func encode(value any) ([]byte, error) {
	var body bytes.Buffer
	encoder := json.NewEncoder(&body)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return body.Bytes(), err
}

// warningHeader carries what a reply's own format has no place for.
const warningHeader = "Caravan-Warning"

// warn adds a header for each line, as a quoted string in ASCII. Proxies take only a few kilobytes of headers.
func (e *exchange) warn(lines []string) {
	const most, longest = 8, 300
	for i, line := range lines {
		if i == most {
			e.Header().Add(warningHeader, strconv.Quote("there are "+strconv.Itoa(len(lines)-most)+" more warnings"))
			return
		}
		if runes := []rune(line); len(runes) > longest {
			line = string(runes[:longest]) + "..."
		}
		e.Header().Add(warningHeader, strconv.QuoteToASCII(line))
	}
}

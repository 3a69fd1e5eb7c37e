package router

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

const (
	attempts      = 4
	maxReply      = 32 << 20 // a full table takes about 200 kB, and a route across a continent 1 MB
	maxRetryAfter = 30       // seconds
)

var (
	firstPause = 250 * time.Millisecond // it doubles with each attempt

	client = &http.Client{
		Timeout: time.Minute,
		// A redirect would send the stops to a server that the user has not named.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
)

// ParseURL takes a server's address. Its error does not repeat that, since it may hold a password.
func ParseURL(address string) (url.URL, error) {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return url.URL{}, errors.New("it must be a URL such as http://localhost:5000")
	}
	u.Path = strings.TrimRight(u.Path, "/")
	return *u, nil
}

// A Reply is what a server answered.
type Reply struct {
	Status int
	Body   []byte
}

// A passingError may be gone at the next attempt.
type passingError struct {
	error
	wait time.Duration // what the server asked for
}

func (e *passingError) Unwrap() error { return e.error }

// Ask posts a body of JSON, or without one gets the URL. It tries again after a failure that may pass.
func Ask(ctx context.Context, u url.URL, body []byte) (Reply, error) {
	for attempt := 1; ; attempt++ {
		reply, err := askOnce(ctx, u, body)
		passing, ok := errors.AsType[*passingError](err)
		if !ok || ctx.Err() != nil {
			return reply, err
		}
		if attempt == attempts {
			return reply, fmt.Errorf("%w (tried %d times)", err, attempts)
		}
		select {
		case <-ctx.Done():
			return reply, ctx.Err()
		case <-time.After(max(firstPause<<(attempt-1), passing.wait)):
		}
	}
}

func askOnce(ctx context.Context, u url.URL, body []byte) (Reply, error) {
	method := http.MethodGet
	if body != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, u.String(), bytes.NewReader(body))
	if err != nil {
		return Reply{}, WithoutURL(err)
	}
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	response, err := client.Do(request)
	if err != nil {
		return Reply{}, &passingError{error: WithoutURL(err)}
	}
	defer response.Body.Close()
	content, err := io.ReadAll(io.LimitReader(response.Body, maxReply))
	switch status := response.StatusCode; {
	case err != nil:
		return Reply{}, &passingError{error: err}
	case status == http.StatusRequestURITooLong, status == http.StatusRequestEntityTooLarge, len(content) == maxReply:
		return Reply{}, ErrTooBig
	case status == http.StatusTooManyRequests,
		status >= http.StatusInternalServerError && status != http.StatusNotImplemented:
		seconds, _ := strconv.Atoi(response.Header.Get("Retry-After"))
		wait := time.Duration(min(seconds, maxRetryAfter)) * time.Second
		return Reply{}, &passingError{fmt.Errorf("the server answers with HTTP %d", status), wait}
	}
	return Reply{response.StatusCode, content}, nil
}

// WithoutURL drops the URL from an error: it has the stops or an address, and may hold a key.
func WithoutURL(err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		return withURL.Err
	}
	return err
}

package osrm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

const (
	maxReply      = 8 << 20 // a full block takes about 200 kB
	maxRetryAfter = 30      // seconds
)

var errTooBig = errors.New("the server finds even the smallest table too big")

// A passingError may be gone at the next attempt.
type passingError struct {
	error
	wait time.Duration // what the server asked for
}

func (e *passingError) Unwrap() error { return e.error }

type reply struct {
	Code      string       `json:"code"`
	Message   string       `json:"message"`
	Durations [][]*float64 `json:"durations"` // null where there is no route
	Distances [][]*float64 `json:"distances"`
	Sources   []struct {
		Distance float64 `json:"distance"`
	} `json:"sources"`
}

func (f *fetch) ask(ctx context.Context, b block) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, f.url(b), nil)
	if err != nil {
		return withoutURL(err)
	}
	response, err := f.http.Do(request)
	if err != nil {
		return &passingError{error: withoutURL(err)}
	}
	defer response.Body.Close()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxReply))
	switch status := response.StatusCode; {
	case err != nil:
		return &passingError{error: err}
	case status == http.StatusRequestURITooLong:
		return errTooBig
	case status == http.StatusTooManyRequests, status >= http.StatusInternalServerError:
		seconds, _ := strconv.Atoi(response.Header.Get("Retry-After"))
		wait := time.Duration(min(seconds, maxRetryAfter)) * time.Second
		return &passingError{fmt.Errorf("the server answers with HTTP %d", status), wait}
	}
	return f.take(b, response.StatusCode, body)
}

// withoutURL drops the URL from an error: it is very long, and may hold a key.
func withoutURL(err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		return withURL.Err
	}
	return err
}

// url lists the block's sources and then its destinations, and no other stop.
func (f *fetch) url(b block) string {
	var places, indexes []string
	for i, stop := range slices.Concat(f.stops[b.from.first:b.from.end], f.stops[b.to.first:b.to.end]) {
		places, indexes = append(places, fmt.Sprintf("%.6f,%.6f", stop.X, stop.Y)), append(indexes, strconv.Itoa(i))
	}
	u := *f.service
	u.Path += "/" + strings.Join(places, ";")
	if u.RawQuery != "" {
		u.RawQuery += "&"
	}
	u.RawQuery += fmt.Sprintf("annotations=duration,distance&sources=%s&destinations=%s",
		strings.Join(indexes[:b.from.size()], ";"), strings.Join(indexes[b.from.size():], ";"))
	return u.String()
}

func (f *fetch) take(b block, status int, body []byte) error {
	var r reply
	switch err := json.Unmarshal(body, &r); {
	case err != nil || r.Code == "":
		return fmt.Errorf("the answer (HTTP %d) is not from OSRM's table service", status)
	case r.Code == "TooBig":
		return errTooBig
	case r.Code != "Ok":
		return fmt.Errorf("the server answers %.40q: %.200q", r.Code, r.Message)
	case !b.store(r.Durations, f.roads.Seconds):
		return errors.New("the answer lacks durations for the stops that were sent")
	case !b.store(r.Distances, f.roads.Metres):
		return errors.New("the answer lacks distances for the stops that were sent")
	}
	if b.to.first == 0 && len(r.Sources) == b.from.size() { // so that one block alone writes each stop's
		for i, source := range r.Sources {
			f.roads.Snapped[b.from.first+i] = source.Distance
		}
	}
	return nil
}

// store copies a block's values into the whole matrix, and reports whether they had the block's shape.
func (b block) store(values [][]*float64, m vrp.Matrix) bool {
	if len(values) != b.from.size() {
		return false
	}
	for i, row := range values {
		if len(row) != b.to.size() {
			return false
		}
		cells := m[b.from.first+i][b.to.first:]
		for j, value := range row {
			if cells[j] = math.Inf(1); value != nil {
				cells[j] = max(0, *value) // two stops on one stretch of road can come out just below zero
			}
		}
	}
	return true
}

package server

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/jobs"
	"github.com/caravan/caravan/solver/format"
)

// A refusal is an error that knows its status.
type refusal struct {
	error
	status int
}

func refuse(status int, layout string, args ...any) error {
	return refusal{fmt.Errorf(layout, args...), status}
}

// statusGone is what the log says of a client that has hung up.
const statusGone = 499

// statuses are tried in order.
var statuses = []struct {
	mark   error
	status int
}{
	{format.ErrTooLarge, http.StatusRequestEntityTooLarge},
	{actors.ErrInvalid, http.StatusBadRequest},
	{jobs.ErrNotFound, http.StatusNotFound},
	{jobs.ErrKeyReused, http.StatusUnprocessableEntity},
	{jobs.ErrFull, http.StatusTooManyRequests},
	{jobs.ErrUnavailable, http.StatusServiceUnavailable},
}

func statusOf(err error) int {
	if r, is := errors.AsType[refusal](err); is {
		return r.status
	}
	for _, s := range statuses {
		if errors.Is(err, s.mark) {
			return s.status
		}
	}
	if _, is := errors.AsType[*format.InputError](err); is && !errors.Is(err, format.ErrRouting) {
		return http.StatusBadRequest
	}
	return http.StatusInternalServerError
}

// VROOM's codes, and that of its server for a request that is too large.
const (
	codeOurs = 1 + iota
	codeInput
	codeRouting
	codeTooLarge
)

func codeOf(err error, status int) int {
	switch {
	case errors.Is(err, format.ErrRouting):
		return codeRouting
	case status == http.StatusRequestEntityTooLarge:
		return codeTooLarge
	case status >= http.StatusInternalServerError, status == http.StatusTooManyRequests:
		return codeOurs
	default:
		return codeInput
	}
}

type errorView struct {
	Code   int         `json:"code"`
	Error  string      `json:"error"`
	File   string      `json:"file,omitempty"`
	Faults []faultView `json:"faults,omitempty"`
}

type faultView struct {
	Line  int    `json:"line"`
	Cause string `json:"cause"`
}

func viewError(err error) errorView {
	view := errorView{Code: codeOf(err, statusOf(err)), Error: err.Error()}
	if input, is := errors.AsType[*format.InputError](err); is && input.File != "" {
		view.File = input.File
		for _, fault := range input.Faults {
			view.Faults = append(view.Faults, faultView(fault))
		}
	}
	return view
}

func (e *exchange) fail(err error) {
	status := statusOf(err)
	if _, decided := errors.AsType[refusal](err); !decided && e.context().Err() != nil {
		e.status = statusGone
		return
	}
	if status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable {
		e.Header().Set("Retry-After", "1")
	}
	_ = e.sendJSON(status, viewError(err)) // strings and integers always encode
}

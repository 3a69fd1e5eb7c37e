package server

import (
	"context"
	"fmt"
	"net/http"
)

// streamEvents sends a job whenever it changes, and often enough between to keep proxies from hanging up. If the server
// stops or the store fails, the stream ends without its last event, and the client may ask again.
func (s *Server) streamEvents(e *exchange) error {
	first, d, err := s.lookUp(e, e.request.PathValue("id"), s.queue.Get)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(e.context())
	defer cancel()
	defer context.AfterFunc(s.stopping, cancel)()
	e.Header().Set("X-Accel-Buffering", "no")
	e.begin(http.StatusOK, "text/event-stream")
	for job, err := range s.queue.Watch(ctx, first.ID) {
		name := "progress"
		if job.State.Ended() {
			name = "end"
		}
		if err != nil {
			e.sendEvent("trouble", viewError(err))
		} else if !e.sendEvent(name, viewJob(job, d)) {
			break
		}
	}
	return nil
}

// sendEvent reports whether the client has taken it.
func (e *exchange) sendEvent(name string, value any) bool {
	data, err := encode(value)
	if err != nil {
		return e.sendEvent("trouble", viewError(err))
	}
	return e.write(fmt.Appendf(nil, "event: %s\ndata: %s\n", name, data))
}

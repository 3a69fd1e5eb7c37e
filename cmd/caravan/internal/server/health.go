package server

import (
	"context"
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/vrp"
)

// health is the outcome of the last trial. Anyone may ask for it, so it is kept for a second.
type health struct {
	mu    sync.Mutex
	tried time.Time
	fault error
}

// showHealth plans a tiny day, and answers with no body, as VROOM's server does.
func (s *Server) showHealth(e *exchange) error {
	status := http.StatusOK
	if err := s.health.check(context.WithoutCancel(e.context())); err != nil {
		status = http.StatusInternalServerError
		s.Log.Error("the trial of health has failed", "error", err.Error())
	}
	e.send(status, jsonType, nil)
	return nil
}

func (h *health) check(ctx context.Context) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if time.Since(h.tried) > time.Second {
		h.fault, h.tried = trial(ctx), time.Now()
	}
	return h.fault
}

func trial(ctx context.Context) error {
	in := &vrp.Instance{Stops: []vrp.Stop{{ID: "depot"}, {ID: "a", X: 3}, {ID: "b", X: 3, Y: 4}}}
	result, err := actors.Solve(ctx, in, actors.Options{Time: time.Second, Threads: 1})
	if err == nil && result.Score != (vrp.Score{Vehicles: 1, Distance: 3 + 4 + 5}) {
		return errors.New("the plan of a triangle is wrong")
	}
	return err
}

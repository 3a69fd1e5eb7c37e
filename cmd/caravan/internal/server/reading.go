package server

import (
	"context"
	"net/http"
	"time"
)

// longestReading bounds the reading of a day, with the roads and addresses that it asks for.
const longestReading = 5 * time.Minute

var (
	errStopping    = refuse(http.StatusServiceUnavailable, "the server is stopping")
	errSlowReading = refuse(http.StatusServiceUnavailable,
		"reading took more than %v; what was learnt of roads and addresses is kept for the next try", longestReading)
)

// hurried returns a context that also ends when the server can wait no longer to stop.
func (s *Server) hurried(ctx context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(s.hurry, func() { cancel(errStopping) })
	return ctx, func() { stop(); cancel(nil) }
}

// reading calls a function that reads a day. Only so many do at once, for a small file can take much memory.
func (s *Server) reading(ctx context.Context, read func(context.Context) error) (err error) {
	ctx, release := s.hurried(ctx)
	defer release()
	ctx, cancel := context.WithTimeoutCause(ctx, longestReading, errSlowReading)
	defer cancel()
	select {
	case s.readers <- struct{}{}:
		defer func() { <-s.readers }()
	case <-time.After(patience):
		return refuse(http.StatusTooManyRequests, "the server is reading too many days")
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	if err = read(ctx); err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

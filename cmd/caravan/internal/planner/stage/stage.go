// Package stage runs the real server on loopback, for the tests and the picture of the planning page. It is no part of
// the program.
package stage

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/caravan/caravan/actors/jobs"
	"github.com/caravan/caravan/cmd/caravan/internal/server"
)

// Serve starts a server with one core, whose jobs are kept in a folder. Without an address it takes a free port. It
// returns the server's URL, and a function that stops it and may be called again.
func Serve(o server.Options, folder string) (url string, stop func() error, err error) {
	o.Address, o.Log = cmp.Or(o.Address, "127.0.0.1:0"), slog.New(slog.DiscardHandler)
	o.Limits = server.Limits{Body: 32 << 20, Stops: 10_000, Time: time.Hour, Rate: 500}
	s, err := server.New(o)
	if err != nil {
		return "", nil, err
	}
	queue, err := jobs.Open(context.Background(), jobs.Options{Folder: folder, Threads: 1, Log: o.Log, MaxTime: time.Hour})
	if err != nil {
		return "", nil, err
	}
	if err := s.Listen(); err != nil {
		return "", nil, errors.Join(err, queue.Close())
	}
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- queue.Run(ctx) }()
	go func() { ended <- s.Serve(ctx, queue) }()
	return s.URL(), sync.OnceValue(func() error {
		cancel()
		return errors.Join(<-ended, <-ended, queue.Close())
	}), nil
}

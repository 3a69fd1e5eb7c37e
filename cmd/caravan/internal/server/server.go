// Package server is Caravan over HTTP: the routes of VROOM's server, and those of jobs. openapi.yaml describes them.
package server

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"runtime"
	"time"

	"github.com/caravan/caravan/actors/jobs"
	"github.com/caravan/caravan/cmd/caravan/internal/site"
	"github.com/caravan/caravan/solver/format"
)

const (
	// patience is how long a client may take for its headers, and may lag behind the slowest rate for a body.
	patience = 10 * time.Second
	idleTime = time.Minute
	// grace is how long a search that a client waits for may go on, once the server is to stop.
	grace = 3 * time.Second
)

// Options say where a server listens, and for whom.
type Options struct {
	Address     string
	Token       string           // needed beyond loopback
	Certificate *tls.Certificate // nil for plain HTTP
	// Hosts are further names of this server, and Origins the sites whose pages may call it.
	Hosts, Origins []string
	Limits         Limits
	// Read has the servers for roads and addresses, which no request can change.
	Read    format.Options
	Log     *slog.Logger
	Version string
}

// Limits are the most that a client may ask.
type Limits struct {
	Body  int64 // bytes
	Stops int
	Time  time.Duration // of one search
	Rate  float64       // posts a second, from one address
}

// A Server answers requests.
type Server struct {
	Options
	site     *site.Site
	origins  *origins
	listener net.Listener
	queue    *jobs.Queue

	rates    *rates
	bodies   *bodies
	readers  chan struct{} // a place for each day that is being read
	days     *days
	readings readings
	meters   *meters
	health   health
	stopping context.Context // it ends when the server is to stop
	hurry    context.Context // it ends when searches must give what they have
}

// New refuses options that are not safe.
func New(o Options) (_ *Server, err error) {
	const readersPerCore = 4 // most of a long reading is waiting for a router
	s := &Server{
		Options: o, rates: newRates(o.Limits.Rate), bodies: newBodies(o.Limits.Body), days: newDays(),
		readings: newReadings(), readers: make(chan struct{}, readersPerCore*runtime.GOMAXPROCS(0)),
	}
	if s.site, err = site.At(o.Address, o.Hosts...); err != nil {
		return nil, fmt.Errorf("cannot listen at %s: %w", o.Address, err)
	}
	if !s.site.Loopback() && o.Token == "" {
		return nil, fmt.Errorf("%s is open to other hosts, so it needs a token: set CARAVAN_TOKEN", o.Address)
	}
	if o.Read.Roads != nil {
		o.Read.Roads.Fallback = true
	}
	s.Read.MaxStops = o.Limits.Stops
	s.origins, err = newOrigins(o.Origins)
	return s, cmp.Or(err, o.Read.Roads.Validate())
}

// Listen binds the address.
func (s *Server) Listen() (err error) {
	s.listener, err = s.site.Listen()
	return err
}

// URL is known once the server listens.
func (s *Server) URL() string {
	if s.Certificate != nil {
		return s.site.URL("https")
	}
	return s.site.URL("http")
}

// Serve answers until the context ends, and then finishes the requests that it has.
func (s *Server) Serve(ctx context.Context, queue *jobs.Queue) error {
	var hurry context.CancelFunc
	s.hurry, hurry = context.WithCancel(context.Background())
	defer hurry()
	s.queue, s.meters, s.stopping = queue, newMeters(queue), ctx
	web := &http.Server{
		Handler: s.handler(), ReadTimeout: patience, IdleTimeout: idleTime, MaxHeaderBytes: 64 << 10,
		ErrorLog: slog.NewLogLogger(s.Log.Handler(), slog.LevelWarn),
	}
	s.Log.Info("listening", "url", s.URL(), "version", s.Version)
	if !s.site.Loopback() && s.Certificate == nil {
		s.Log.Warn("without TLS, the token and the stops cross the network in the clear")
	}
	failed := make(chan error, 1)
	go func() { failed <- s.accept(web) }()
	select {
	case err := <-failed:
		return errors.Join(err, web.Close())
	case <-ctx.Done():
	}
	s.Log.Info("stopping")
	defer time.AfterFunc(grace, hurry).Stop()
	last, cancel := context.WithTimeout(context.Background(), 2*grace)
	defer cancel()
	if web.Shutdown(last) != nil {
		s.Log.Warn("some connections were cut off")
	}
	return web.Close()
}

func (s *Server) accept(web *http.Server) error {
	if s.Certificate == nil {
		return web.Serve(s.listener)
	}
	web.TLSConfig = &tls.Config{Certificates: []tls.Certificate{*s.Certificate}, MinVersion: tls.VersionTLS12}
	return web.ServeTLS(s.listener, "", "")
}

// Package osrm fetches road times and distances from the table service of an OSRM server.
package osrm

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/caravan/caravan/solver/vrp"
)

const (
	blockSide = 100 // what a server allows unless told otherwise
	atOnce    = 4
	attempts  = 4
)

// A Client asks one server.
type Client struct {
	service *url.URL
	http    *http.Client
	pause   time.Duration // before the first retry; it doubles with each
}

// Roads holds travel between all stops. +Inf means that there is no route.
type Roads struct {
	Seconds, Metres vrp.Matrix
	// Snapped is how far each stop lies from the road at which it is served, in metres.
	Snapped []float64
}

// New takes the server's URL, or that of its table service with a profile: http://host:5000/table/v1/bike.
func New(address string) (*Client, error) {
	service, err := url.Parse(address)
	if err != nil || service.Host == "" || service.Scheme != "http" && service.Scheme != "https" {
		return nil, errors.New("it must be a URL such as http://localhost:5000")
	}
	if service.Path = strings.TrimRight(service.Path, "/"); !strings.Contains(service.Path, "/table/v1/") {
		service.Path += "/table/v1/driving"
	}
	// A redirect would send the stops to a server that the user has not named.
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Client{service, &http.Client{Timeout: time.Minute, CheckRedirect: stay}, 250 * time.Millisecond}, nil
}

// Host names the server without any password or key that its URL holds.
func (c *Client) Host() string { return c.service.Host }

// Table fetches travel between stops whose X and Y are longitude and latitude.
func (c *Client) Table(ctx context.Context, stops []vrp.Stop) (*Roads, error) {
	defer c.http.CloseIdleConnections()
	n := len(stops)
	f := fetch{Client: c, stops: stops, roads: &Roads{vrp.NewMatrix(n), vrp.NewMatrix(n), make([]float64, n)}}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	for from := 0; from < n; from += blockSide {
		for to := 0; to < n; to += blockSide {
			b := block{span{from, min(from+blockSide, n)}, span{to, min(to+blockSide, n)}}
			group.Go(func() error { return f.fill(ctx, b) })
		}
	}
	if err := group.Wait(); err != nil {
		return nil, fmt.Errorf("OSRM at %s: %w", c.Host(), err)
	}
	return f.roads, nil
}

// A span is the stops from first, up to but without end.
type span struct{ first, end int }

func (s span) size() int { return s.end - s.first }

type block struct{ from, to span }

func (b block) size() int { return b.from.size() * b.to.size() }

// halves cuts a block across its longer side.
func (b block) halves() (block, block) {
	if b.from.size() >= b.to.size() {
		middle := b.from.first + b.from.size()/2
		return block{span{b.from.first, middle}, b.to}, block{span{middle, b.from.end}, b.to}
	}
	middle := b.to.first + b.to.size()/2
	return block{b.from, span{b.to.first, middle}}, block{b.from, span{middle, b.to.end}}
}

type fetch struct {
	*Client
	stops []vrp.Stop
	roads *Roads

	mu      sync.Mutex
	refused int // the size of the smallest block that the server has found too big, or 0
}

// fill fetches a block, in halves if the server takes only smaller ones.
func (f *fetch) fill(ctx context.Context, b block) error {
	if !f.knownTooBig(b) {
		err := f.retry(ctx, b)
		if !errors.Is(err, errTooBig) || b.size() == 1 {
			return err
		}
		f.mu.Lock()
		if f.refused == 0 || b.size() < f.refused {
			f.refused = b.size()
		}
		f.mu.Unlock()
	}
	first, second := b.halves()
	if err := f.fill(ctx, first); err != nil {
		return err
	}
	return f.fill(ctx, second)
}

func (f *fetch) knownTooBig(b block) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.refused > 0 && b.size() >= f.refused
}

func (f *fetch) retry(ctx context.Context, b block) error {
	for attempt := 1; ; attempt++ {
		err := f.ask(ctx, b)
		passing, ok := errors.AsType[*passingError](err)
		if !ok || ctx.Err() != nil {
			return err
		}
		if attempt == attempts {
			return fmt.Errorf("%w (tried %d times)", err, attempts)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(max(f.pause<<(attempt-1), passing.wait)):
		}
	}
}

// Package router does what is the same for every kind of road server: it asks in blocks, tries again, keeps tables on
// disk, and names the places that an error is about.
package router

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A Service speaks to one server, about one way to travel. It is safe for concurrent use.
type Service interface {
	// String names the server, without any password or key.
	String() string
	// Key is the same for two services only if they ask the same questions of the same server.
	Key() string
	// Limits returns the side of a table, and the places of a route, that such a server allows by default.
	Limits() (side, waypoints int)
	// Snap finds the road of each place.
	Snap(ctx context.Context, places []Point) ([]Snap, error)
	// Table returns a row of legs for each place in from.
	Table(ctx context.Context, from, to []Point) ([]Leg, error)
	// Route returns the line from each place to the next.
	Route(ctx context.Context, places []Point) ([]Line, error)
	// Edition returns what the server tells of its map's version, if anything. The place is on that map.
	Edition(ctx context.Context, place Point) (string, error)
}

var (
	// ErrTooBig says that the server takes no request of that size.
	ErrTooBig = errors.New("the server finds the request too big")
	// ErrNoRoute says that some of a request's places have no route between them.
	ErrNoRoute = errors.New("there is no route")
	// ErrTooFar says that some of them are farther apart than the server allows.
	ErrTooFar = errors.New("the way is longer than the server allows")
)

// divisible reports whether parts of a request might be answered where the whole was not.
func divisible(err error) bool {
	return errors.Is(err, ErrTooBig) || errors.Is(err, ErrNoRoute) || errors.Is(err, ErrTooFar)
}

// A Point is a longitude and a latitude, in millionths of a degree.
type Point [2]int32

// PointAt takes degrees.
func PointAt(lon, lat float64) Point {
	return Point{int32(math.Round(lon * 1e6)), int32(math.Round(lat * 1e6))}
}

// Degrees returns the longitude and the latitude.
func (p Point) Degrees() (lon, lat float64) { return float64(p[0]) / 1e6, float64(p[1]) / 1e6 }

// MetresTo returns the length of the straight line to another point.
func (p Point) MetresTo(q Point) float64 {
	var ends [2]vrp.Stop
	ends[0].X, ends[0].Y = p.Degrees()
	ends[1].X, ends[1].Y = q.Degrees()
	return 1000 * (&vrp.Instance{Geometry: vrp.Sphere, Stops: ends[:]}).Distance(0, 1)
}

func comparePoints(a, b Point) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }

// distinct returns each point once, in an order that does not depend on the given one.
func distinct(points []Point) []Point {
	return slices.Compact(slices.SortedFunc(slices.Values(points), comparePoints))
}

// find looks in the result of [distinct].
func find(sorted []Point, p Point) (index int, found bool) {
	return slices.BinarySearchFunc(sorted, p, comparePoints)
}

// A Snap says where a place is served.
type Snap struct {
	// At is the position by which to ask for the place from now on.
	At Point
	// Metres is how far the place is from its road: +Inf if the server found none.
	Metres float64
}

// A Leg is a time and a length, in tenths of a second and of a metre.
type Leg struct{ Time, Length uint32 }

// NoLeg says that there is no route.
var NoLeg = Leg{math.MaxUint32, math.MaxUint32}

// LegOf takes seconds and metres, which are nil where there is no route.
func LegOf(seconds, metres *float64) Leg {
	if seconds == nil || metres == nil || 10*max(*seconds, *metres) >= math.MaxUint32-1 {
		return NoLeg
	}
	// Two stops on one stretch of road can come out just below zero.
	return Leg{uint32(math.Round(10 * max(0, *seconds))), uint32(math.Round(10 * max(0, *metres)))}
}

func (l Leg) values() (seconds, metres float64) {
	if l == NoLeg {
		return math.Inf(1), math.Inf(1)
	}
	return float64(l.Time) / 10, float64(l.Length) / 10
}

// A legError is about the way between two places.
type legError struct {
	error
	from, to Point
}

func (e *legError) Unwrap() error { return e.error }

// A Day is some stops, whose X and Y are longitude and latitude, and the server that is asked about them.
type Day struct {
	Service Service
	Stops   []vrp.Stop
	// Name words a stop for a message.
	Name func(stop int) string
}

// snap returns each stop's road.
func (d Day) snap(ctx context.Context) ([]Snap, error) {
	points := make([]Point, len(d.Stops))
	for i, stop := range d.Stops {
		points[i] = PointAt(stop.X, stop.Y)
	}
	places := distinct(points)
	found, err := d.Service.Snap(ctx, places)
	if err != nil {
		return nil, err
	}
	snaps := make([]Snap, len(points))
	for i, point := range points {
		place, _ := find(places, point)
		snaps[i] = found[place]
	}
	return snaps, nil
}

// explain adds the server's name to an error, and those of the stops that it is about.
func (d Day) explain(err error, snaps []Snap) error {
	if leg, ok := errors.AsType[*legError](err); ok {
		name := func(p Point) string { return d.Name(slices.IndexFunc(snaps, func(s Snap) bool { return s.At == p })) }
		err = fmt.Errorf("from %s to %s, %w", name(leg.from), name(leg.to), err)
	}
	return fmt.Errorf("%s: %w", d.Service, err)
}

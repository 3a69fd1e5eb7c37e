package router

import (
	"context"
	"math"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

// A fake is a service on whose map a leg takes 1000 seconds for each degree of its start's longitude and one for each
// of its end's, and is ten times as many metres.
type fake struct {
	edition string
	delay   float64 // added to each leg
	refuse  func(from, to []Point) error
	legs    atomic.Int64 // that it has answered
}

func (*fake) String() string                                   { return "the fake" }
func (*fake) Key() string                                      { return "fake" }
func (*fake) Limits() (int, int)                               { return 30, 4 }
func (f *fake) Edition(context.Context, Point) (string, error) { return f.edition, nil }

func (*fake) Snap(_ context.Context, places []Point) (snaps []Snap, _ error) {
	for _, place := range places {
		snaps = append(snaps, Snap{At: place})
	}
	return snaps, nil
}

func (f *fake) Table(_ context.Context, from, to []Point) (legs []Leg, _ error) {
	if f.refuse != nil && f.refuse(from, to) != nil {
		return nil, f.refuse(from, to)
	}
	for _, a := range from {
		for _, b := range to {
			seconds := float64(a[0])/1e3 + float64(b[0])/1e6 + f.delay
			legs = append(legs, LegOf(&seconds, new(10*seconds)))
		}
	}
	f.legs.Add(int64(len(legs)))
	return legs, nil
}

func (f *fake) Route(_ context.Context, places []Point) (lines []Line, _ error) {
	if f.refuse != nil && f.refuse(places, places) != nil {
		return nil, f.refuse(places, places)
	}
	for i := 1; i < len(places); i++ {
		lines = append(lines, Line{{float64(places[i-1][0]) / 1e6}, {float64(places[i][0]) / 1e6}})
	}
	return lines, nil
}

// day has a stop at each whole longitude from end-1 down to first, named by that.
func (f *fake) day(first, end int) Day {
	d := Day{Service: f, Name: func(stop int) string { return "stop " + strconv.Itoa(end-1-stop) }}
	for lon := end - 1; lon >= first; lon-- {
		d.Stops = append(d.Stops, vrp.Stop{X: float64(lon)})
	}
	return d
}

// measure checks each leg of a day, but for those without a route.
func (f *fake) measure(t *testing.T, first, end int, cache string) *Table {
	t.Helper()
	d := f.day(first, end)
	table, err := d.Measure(t.Context(), cache)
	if err != nil {
		t.Error(err)
		return &Table{}
	}
	for from, row := range table.Seconds {
		for to, seconds := range row {
			want := 1000*d.Stops[from].X + d.Stops[to].X + f.delay
			excused := from == to || f.refuse != nil && math.IsInf(seconds, 1)
			if !excused && (seconds != want || table.Metres[from][to] != 10*want) {
				t.Errorf("from %d to %d is %v s and %v m, want %v s", from, to, seconds, table.Metres[from][to], want)
				return table
			}
		}
	}
	return table
}

package format

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

const (
	// noRoad is the least value of a matrix that stands for a missing road: the largest 32-bit integer.
	noRoad = math.MaxInt32
	// huge is the least closing time that stands for none, and the bound on every other number of a stop.
	huge = 1e15

	tooManyStops = "there are more stops than the limit of %d"
)

// A stopList gathers a file's stops, and holds each to the rules that all formats share.
type stopList struct {
	src   *source
	p     *Problem
	lines map[string]int // where each id was first seen
}

func newStopList(src *source) *stopList {
	return &stopList{src: src, p: &Problem{Instance: &vrp.Instance{}}, lines: map[string]int{}}
}

// add appends a stop. The first is the depot.
func (l *stopList) add(line int, stop vrp.Stop) {
	in := l.p.Instance
	if l.src.tooManyStops(line, len(in.Stops)) {
		return
	}
	if first, seen := l.lines[stop.ID]; seen {
		l.src.fail(line, "the id %s is also on line %d; give each stop its own", quote(stop.ID), first)
	} else {
		l.lines[stop.ID] = line
	}
	if len(in.Stops) == 0 && (stop.Demand != 0 || stop.Service != 0) {
		l.src.warn(line, "%s is the depot, so its demand and service time are not used", quote(stop.ID))
		stop.Demand, stop.Service = 0, 0
	}
	in.Stops = append(in.Stops, stop)
	l.checkPosition(line, stop)
	l.checkAmount(line, stop, "demand", stop.Demand)
	l.checkAmount(line, stop, "service time", stop.Service)
	l.checkWindow(line, stop)
}

// tooManyStops ends the reading if so many customers are past the limit.
func (s *source) tooManyStops(line, customers int) bool {
	if customers > vrp.MaxStops {
		s.stop(line, tooManyStops, vrp.MaxStops)
	}
	return s.ended
}

func (l *stopList) checkPosition(line int, stop vrp.Stop) {
	x, y := math.Abs(stop.X), math.Abs(stop.Y)
	switch onEarth := l.p.Instance.Geometry == vrp.Sphere; {
	case onEarth && y > 90 && y <= 180 && x <= 90:
		l.src.fail(line, "%s has latitude %g, which is not within ±90; are lat and lon swapped?", quote(stop.ID), stop.Y)
	case onEarth && (y > 90 || x > 180):
		l.src.fail(line, "%s has latitude %g and longitude %g, which is not on Earth", quote(stop.ID), stop.Y, stop.X)
	case onEarth && x == 0 && y == 0 && !l.src.failed():
		l.src.warn(line, "%s is at latitude 0, longitude 0, in the Atlantic; was its address found?", quote(stop.ID))
	case max(x, y) > huge:
		l.src.fail(line, "%s is at (%g, %g), which is not within ±%g", quote(stop.ID), stop.X, stop.Y, huge)
	}
}

func (l *stopList) checkAmount(line int, stop vrp.Stop, name string, value float64) {
	if value < 0 || value > huge {
		l.src.fail(line, "%s has a %s of %g; it must be from 0 to %g", quote(stop.ID), name, value, huge)
	}
}

func (l *stopList) checkWindow(line int, stop vrp.Stop) {
	hours := stop.Hours()
	if math.Abs(hours.Open) > huge {
		l.src.fail(line, "%s opens at %g, which is not within ±%g", quote(stop.ID), hours.Open, huge)
	} else if hours.Close < hours.Open {
		remedy := "swap the two"
		if l.p.clock.used {
			remedy += ", or extend the depot's hours past midnight"
		}
		closes, opens := l.p.formatTimes(hours.Close, hours.Open)
		l.src.fail(line, "%s closes at %s, before it opens at %s; %s", quote(stop.ID), closes, opens, remedy)
	}
}

// window returns a stop's hours, with a huge closing time read as none.
func window(opens, closes float64) *vrp.Window {
	if closes >= huge {
		closes = math.Inf(1)
	}
	return &vrp.Window{Open: opens, Close: closes}
}

// leg checks a value of a matrix, and reads a huge one as a missing road.
func (s *source) leg(line int, value float64) float64 {
	if value < 0 {
		s.fail(line, "the matrix has %g; a distance or a travel time must be 0 or more", value)
	} else if value >= noRoad {
		return math.Inf(1)
	}
	return value
}

// positive checks a capacity or a speed. Zero cannot pass, for the model takes it as not given.
func (s *source) positive(line int, name string, value float64) float64 {
	if value <= 0 {
		s.fail(line, "%s is %g; it must be more than 0", name, value)
	}
	return value
}

// whole checks a count that must be at least 1.
func (s *source) whole(line int, name string, value float64) int {
	if value < 1 || value != math.Trunc(value) {
		s.fail(line, "%s is %g; it must be a whole number, 1 or more", name, value)
		return 0
	}
	return int(min(value, math.MaxInt32))
}

// toFront moves one element to the front, and keeps the order of the rest.
func toFront[T any](list []T, i int) {
	slices.Reverse(list[:i])
	slices.Reverse(list[:i+1])
}

// matrixToFront makes stop i the first of a matrix.
func matrixToFront(m vrp.Matrix, i int) {
	if m == nil {
		return
	}
	toFront(m, i)
	for _, row := range m {
		toFront(row, i)
	}
}

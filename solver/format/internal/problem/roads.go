package problem

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// How far a stop may lie from the road at which it is served, in metres, before it gets a warning, and before it is
// not on the server's map at all.
const (
	FarFromRoad = 250
	OffTheMap   = 35_000
)

// ErrRouting marks an error that is a road server's, or its map's.
var ErrRouting = errors.New("routing failed")

// A RoadTable holds travel between stops. +Inf means that there is no route.
type RoadTable struct {
	Seconds, Metres vrp.Matrix
	// Moved is how far each stop lies from the road at which it is served, in metres: +Inf if the server found none.
	Moved []float64
}

// Away words one of [RoadTable.Moved].
func Away(metres float64) string {
	switch {
	case math.IsInf(metres, 1):
		return "too far"
	case metres < 2000:
		return fmt.Sprintf("%.0f m", metres)
	}
	return fmt.Sprintf("%.0f km", metres/1000)
}

// ByRoad is what a problem keeps of travel that came from servers.
type ByRoad struct {
	// Servers has, for each of the instance's profiles that is by road, the profile whose server gave it. The
	// instance's own travel is under "".
	Servers map[string]string
	// Lines has the legs of a plan that has been drawn, as longitudes and latitudes.
	Lines map[RoadLeg][][2]float64
}

// A RoadLeg is the way from one stop to another for a type of vehicle.
type RoadLeg struct{ Type, From, To int }

// LinesOf returns the road that leads to each visit of a route, which is empty where none has been drawn; or nil if
// none has been at all.
func (b ByRoad) LinesOf(t vrp.Timetable) (lines [][][2]float64) {
	for i := 1; i < len(t.Visits); i++ {
		if line, drawn := b.Lines[RoadLeg{t.Type, t.Visits[i-1].Stop, t.Visits[i].Stop}]; drawn {
			if lines == nil {
				lines = slices.Repeat([][][2]float64{{}}, len(t.Visits))
			}
			lines[i] = line
		}
	}
	return lines
}

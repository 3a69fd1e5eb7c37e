// Package wire is the syntax of VROOM's JSON: its request and its answer, in seconds and metres. It knows nothing of
// what they mean for a plan.
package wire

import (
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// A Request is VROOM's input. Each part has the line on which it stands, for messages.
type Request struct {
	Vehicles []Vehicle
	Jobs     []Job
	Matrices map[string]*Matrices // by profile
}

// A Vehicle is one of "vehicles".
type Vehicle struct {
	Line            int
	ID, Description string
	Start, End      Place
	Capacity        float64 // 0 if not given
	Window          *Window // nil if not given
	Profile         string
}

// A Job is one of "jobs".
type Job struct {
	Line              int
	ID, Description   string
	Place             Place
	Service, Delivery float64
	Window            *Window // nil if not given
}

// A Place is a location, an index into the matrices, or both. Its keys are those of a problem's stored details.
type Place struct {
	Lon     float64 `json:"lon,omitempty"`
	Lat     float64 `json:"lat,omitempty"`
	Index   int     `json:"index,omitempty"`
	Located bool    `json:"located,omitempty"`
	Indexed bool    `json:"indexed,omitempty"`
}

// A Window is a span of time, with both its ends.
type Window struct{ Start, End float64 }

// Never is the end of a window that does not close.
const Never = math.MaxUint32

// Matrices are the travel of one profile. Each is nil if not given.
type Matrices struct {
	Line                 int
	Durations, Distances vrp.Matrix
}

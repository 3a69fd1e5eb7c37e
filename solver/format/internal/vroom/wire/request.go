// Package wire is the syntax of VROOM's JSON: its request and its answer, in seconds and metres. It knows nothing of
// what they mean for a plan.
package wire

import (
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// DefaultProfile is that of a vehicle that names none.
const DefaultProfile = "car"

// A Request is VROOM's input. Each part has the line on which it stands, for messages.
type Request struct {
	Vehicles []Vehicle
	Jobs     []Job                // with the two ends of each shipment, side by side
	Matrices map[string]*Matrices // by profile
	Matrix   *Matrices            // the older way to give the default profile's durations
	Rules    DayRules
}

// A Vehicle is one of "vehicles".
type Vehicle struct {
	Line            int
	ID, Description string
	Start, End      Place
	Capacity        []float64
	Skills          []string
	Window          *Window // nil if not given
	Profile, Type   string
	SpeedFactor     float64
	Costs           Costs
	StatesCosts     bool
	// Each limit is +Inf if not given.
	MaxTasks, MaxTravelTime, MaxDistance float64
	Breaks                               []Break // in the order in which they are taken
	Steps                                []Call
	Rules                                VehicleRules
}

// A Break is one of a vehicle's "breaks". A list is nil if it is not given.
type Break struct {
	Line            int
	ID, Description string
	Service         float64
	Windows         []Window // in order
	MaxLoad         []float64
}

// The types of a step.
const (
	TypeStart    = "start"
	TypeJob      = "job"
	TypePickup   = "pickup"
	TypeDelivery = "delivery"
	TypeBreak    = "break"
	TypeEnd      = "end"

	// Ours alone:
	TypeRest   = "rest"
	TypeReload = "reload"
)

// A Call is one of a vehicle's "steps".
type Call struct {
	Line     int
	Type, ID string
	Forced   Window // when its work must start; it may close before it opens
	Place    Place  // only that of a reload counts
}

// Unforced is the time of a step that may start whenever it can.
var Unforced = Window{End: math.Inf(1)}

// Name returns what messages call it, as "pickup 3" or "the end".
func (c *Call) Name() string {
	if c.ID == "" {
		return "the " + c.Type
	}
	return c.Type + " " + c.ID
}

// Costs are a vehicle's.
type Costs struct{ Fixed, PerHour, PerTaskHour, PerKm float64 }

// DefaultCosts make a second on the road cost 1.
var DefaultCosts = Costs{PerHour: 3600}

// A Job is one of "jobs", or an end of one of "shipments". A list is nil if it is not given.
type Job struct {
	Line                         int
	Type, ID, Description        string
	Place                        Place
	Setup, Service               float64
	SetupPerType, ServicePerType map[string]float64
	Delivery, Pickup             []float64
	Skills                       []string
	Priority                     int
	Windows                      []Window  // in order
	Shipped                      []float64 // the "amount" of its shipment, for a pickup
	Rules                        TaskRules // a pickup has those of its shipment too
}

// Name returns what messages call it, as "pickup 3".
func (j *Job) Name() string { return j.Type + " " + j.ID }

// A Place is a location, an index into the matrices, or both. Its keys are those of a problem's stored details.
type Place struct {
	Lon     float64 `json:"lon,omitempty"`
	Lat     float64 `json:"lat,omitempty"`
	Index   int     `json:"index,omitempty"`
	Located bool    `json:"located,omitempty"`
	Indexed bool    `json:"indexed,omitempty"`
}

// Given reports whether there is a place at all.
func (p Place) Given() bool { return p.Located || p.Indexed }

// A Window is a span of time, with both its ends.
type Window struct{ Start, End float64 }

// Never is the end of a window that does not close.
const Never = math.MaxUint32

// Always is the window of what has none.
var Always = Window{End: Never}

// Matrices are the travel of one profile. Each is nil if not given.
type Matrices struct {
	Line                        int
	Durations, Distances, Costs vrp.Matrix
}

package subjects

import (
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

// An Event is news of a run. Just one of its pointers is set.
type Event struct {
	Improvement *Improvement `msgpack:"improvement,omitempty"`
	Status      *Status      `msgpack:"status,omitempty"`
	Guidance    *Guidance    `msgpack:"guidance,omitempty"`
}

// An Improvement is a new best solution. Of several in quick succession only the last is told.
type Improvement struct {
	At       time.Duration `msgpack:"at"` // since the run began
	Actor    string        `msgpack:"actor"`
	Unserved int           `msgpack:"unserved"`
	Vehicles int           `msgpack:"vehicles"`
	Distance float64       `msgpack:"distance"`
	Routes   Routes        `msgpack:"routes,omitempty"`
	// Types, Priority and Cost are as in a [vrp.Solution] and its [vrp.Score]. A plain day has none.
	Types    []int   `msgpack:"types,omitempty"`
	Priority int     `msgpack:"priority,omitempty"`
	Cost     float64 `msgpack:"cost,omitempty"`
}

// Solution returns the routes and their types, which it shares with the improvement.
func (i Improvement) Solution() vrp.Solution { return vrp.Solution{Routes: i.Routes, Types: i.Types} }

// Score returns what the improvement claims.
func (i Improvement) Score() vrp.Score {
	return vrp.Score{Unserved: i.Unserved, Vehicles: i.Vehicles, Distance: i.Distance, Priority: i.Priority, Cost: i.Cost}
}

// Guidance is a sample of the constraints that were sent. A long pattern is cut short.
type Guidance struct {
	At         time.Duration `msgpack:"at"`
	Actor      string        `msgpack:"actor"` // who got them
	Phase      int           `msgpack:"phase"`
	Fixed      Arcs          `msgpack:"fixed,omitempty"`
	Prohibited Arcs          `msgpack:"prohibited,omitempty"`
}

// A Status is the state of the warehouse. One is sent a few times a second, when the phase changes, and at the end.
type Status struct {
	At time.Duration `msgpack:"at"`
	// Length is the most that the run will take, or zero if it has no time limit.
	Length time.Duration `msgpack:"length"`
	// Progress is the share of the run that has passed, and Done marks the last event of the run.
	Progress float64 `msgpack:"progress"`
	Done     bool    `msgpack:"done,omitempty"`
	// Phase is the phase of the guidance, counted from 1, or 0 if the run is unguided.
	Phase int `msgpack:"phase"`
	// Entropy is the diversity of the adults' arcs.
	Entropy  float64 `msgpack:"entropy"`
	Adults   int     `msgpack:"adults"`
	Training int     `msgpack:"training"`

	Actors  []Contribution `msgpack:"actors,omitempty"` // in order of first appearance
	Phases  []PhaseTotals  `msgpack:"phases,omitempty"` // one for each phase of the configuration
	Dropped Dropped        `msgpack:"dropped"`
}

// A Contribution is what one actor has done.
type Contribution struct {
	Actor  string `msgpack:"actor"`
	Method string `msgpack:"method"`
	Turns  int    `msgpack:"turns"`
	// Sent counts its solutions and parts; Kept those that entered the pool or the shared plan, as they were or after
	// post-optimisation; and Bests those that were the best of the run so far.
	Sent  int `msgpack:"sent"`
	Kept  int `msgpack:"kept"`
	Bests int `msgpack:"bests"`
}

// PhaseTotals is what the guidance did in one phase.
type PhaseTotals struct {
	Patterns int `msgpack:"patterns"` // replies with constraints
	Empty    int `msgpack:"empty"`    // replies that should have had some, but no pattern was found
	Arcs     int `msgpack:"arcs"`     // the patterns' lengths, summed
	Shortest int `msgpack:"shortest"`
	Longest  int `msgpack:"longest"`
	GivenUp  int `msgpack:"given_up"` // arcs that searchers could not honour
}

// Dropped counts the messages that the warehouse did not use, by cause.
type Dropped struct {
	Garbage    int `msgpack:"garbage"`    // not a message of this contract
	Oversized  int `msgpack:"oversized"`  // larger than any solution of the instance
	Repeated   int `msgpack:"repeated"`   // a solution or a request that was seen before
	Late       int `msgpack:"late"`       // of a turn that is over
	Infeasible int `msgpack:"infeasible"` // breaks a rule of the instance, or the terms of a lease
	Misstated  int `msgpack:"misstated"`  // its vehicles or distance are not as claimed
	Overflow   int `msgpack:"overflow"`   // came when the inbox, or the list of actors, was full
}

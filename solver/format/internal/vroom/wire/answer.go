package wire

import "encoding/json"

// An Answer is VROOM's output.
type Answer struct {
	Code       int     `json:"code"`
	Summary    Summary `json:"summary"`
	Unassigned []Task  `json:"unassigned"`
	Routes     []Route `json:"routes"`
}

// A Summary sums up an answer.
type Summary struct {
	Routes     int `json:"routes"`
	Unassigned int `json:"unassigned"`
	Totals
	Penalties *Penalties      `json:"penalties,omitempty"` // our addition
	Times     *ComputingTimes `json:"computing_times,omitempty"`
}

// Penalties are the prices that steered the search, and that are no part of the cost.
type Penalties struct {
	Lateness   int64 `json:"lateness"`
	Handovers  int64 `json:"handovers"`
	Unevenness int64 `json:"unevenness"`
	Idle       int64 `json:"idle"`
}

// ComputingTimes are in milliseconds.
type ComputingTimes struct {
	Loading int64 `json:"loading"`
	Solving int64 `json:"solving"`
	Routing int64 `json:"routing"`
}

// A Route is one vehicle's part of an answer.
type Route struct {
	Vehicle     json.Number `json:"vehicle"`
	Description string      `json:"description,omitempty"`
	Totals
	Steps    []Step `json:"steps"`
	Geometry string `json:"geometry,omitempty"`
	Profile  string `json:"-"` // whose router draws the geometry
}

// Totals are the sums of a route, or of all routes.
type Totals struct {
	Cost       int64      `json:"cost"`
	Delivery   []float64  `json:"delivery,omitempty"`
	Amount     []float64  `json:"amount,omitempty"` // the older name of Delivery
	Pickup     []float64  `json:"pickup,omitempty"`
	Setup      int64      `json:"setup"`
	Service    int64      `json:"service"`
	Duration   int64      `json:"duration"`
	Waiting    int64      `json:"waiting_time"`
	Overtime   int64      `json:"overtime,omitempty"` // our addition
	Priority   int64      `json:"priority"`
	Distance   *int64     `json:"distance,omitempty"`
	Violations Violations `json:"violations"`
}

// A Task is a job, an end of a shipment, a break, or the start or the end of a route.
type Task struct {
	Type        string      `json:"type"`
	ID          json.Number `json:"id,omitempty"`
	Description string      `json:"description,omitempty"`
	Location    []float64   `json:"location,omitempty"`
	Index       *int        `json:"location_index,omitempty"`
	Reason      string      `json:"reason,omitempty"` // our addition, for an unassigned job
	Depot       string      `json:"depot,omitempty"`  // likewise, for a reload: the id of its stop
}

// A Step is a task on a route, with its times.
type Step struct {
	Task
	Job        json.Number `json:"job,omitempty"` // the older name of ID
	Setup      int64       `json:"setup"`
	Service    int64       `json:"service"`
	Waiting    int64       `json:"waiting_time"`
	Load       []float64   `json:"load,omitempty"`
	Arrival    int64       `json:"arrival"`
	Duration   int64       `json:"duration"` // travel so far
	Distance   *int64      `json:"distance,omitempty"`
	Violations Violations  `json:"violations"`
}

// AddRoute adds a route, which must have the summary's loads, and a distance if that has.
func (a *Answer) AddRoute(route Route) {
	a.Routes = append(a.Routes, route)
	a.Summary.Routes++
	a.Summary.add(route.Totals)
}

// AddUnassigned adds a task that is on no route.
func (a *Answer) AddUnassigned(task Task) {
	a.Unassigned = append(a.Unassigned, task)
	a.Summary.Unassigned++
}

func (t *Totals) add(route Totals) {
	t.Violations.Add(route.Violations...)
	t.Cost += route.Cost
	for i := range t.Delivery {
		t.Delivery[i] += route.Delivery[i]
		t.Amount[i] += route.Amount[i]
		t.Pickup[i] += route.Pickup[i]
	}
	t.Setup += route.Setup
	t.Service += route.Service
	t.Duration += route.Duration
	t.Waiting += route.Waiting
	t.Overtime += route.Overtime
	t.Priority += route.Priority
	if t.Distance != nil {
		*t.Distance += *route.Distance
	}
}

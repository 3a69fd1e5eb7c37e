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
}

// A Route is one vehicle's part of an answer.
type Route struct {
	Vehicle     json.Number `json:"vehicle"`
	Description string      `json:"description,omitempty"`
	Totals
	Steps []Step `json:"steps"`
}

// Totals are the sums of a route, or of all routes.
type Totals struct {
	Cost       int64       `json:"cost"` // travel time, as under VROOM's default costs
	Delivery   [1]float64  `json:"delivery"`
	Pickup     [1]float64  `json:"pickup"`
	Setup      int64       `json:"setup"`
	Service    int64       `json:"service"`
	Duration   int64       `json:"duration"`
	Waiting    int64       `json:"waiting_time"`
	Priority   int64       `json:"priority"`
	Distance   *int64      `json:"distance,omitempty"`
	Violations [0]struct{} `json:"violations"`
}

// A Task is a job, or the start or the end of a route.
type Task struct {
	Type        string      `json:"type"`
	ID          json.Number `json:"id,omitempty"`
	Description string      `json:"description,omitempty"`
	Location    []float64   `json:"location,omitempty"`
	Index       *int        `json:"location_index,omitempty"`
	Reason      string      `json:"reason,omitempty"` // our addition, for an unassigned job
}

// A Step is a task on a route, with its times.
type Step struct {
	Task
	Setup      int64       `json:"setup"`
	Service    int64       `json:"service"`
	Waiting    int64       `json:"waiting_time"`
	Load       [1]float64  `json:"load"`
	Arrival    int64       `json:"arrival"`
	Duration   int64       `json:"duration"` // travel so far
	Distance   *int64      `json:"distance,omitempty"`
	Violations [0]struct{} `json:"violations"`
}

// Add adds a route's totals.
func (t *Totals) Add(route Totals) {
	t.Cost += route.Cost
	t.Delivery[0] += route.Delivery[0]
	t.Service += route.Service
	t.Duration += route.Duration
	t.Waiting += route.Waiting
	if t.Distance != nil {
		*t.Distance += *route.Distance
	}
}

package format

import (
	"encoding/json"
	"io"
	"math"
	"strconv"

	"github.com/caravan/caravan/solver/vrp"
)

type vroomPlan struct {
	Code       int          `json:"code"`
	Summary    vroomSummary `json:"summary"`
	Unassigned []vroomTask  `json:"unassigned"`
	Routes     []vroomRoute `json:"routes"`
}

type vroomSummary struct {
	Routes     int `json:"routes"`
	Unassigned int `json:"unassigned"`
	vroomTotals
}

type vroomRoute struct {
	Vehicle     json.Number `json:"vehicle"`
	Description string      `json:"description,omitempty"`
	vroomTotals
	Steps []vroomStep `json:"steps"`
}

type vroomTotals struct {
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

type vroomTask struct {
	Type        string      `json:"type"`
	ID          json.Number `json:"id,omitempty"`
	Description string      `json:"description,omitempty"`
	Location    []float64   `json:"location,omitempty"`
	Index       *int        `json:"location_index,omitempty"`
	Reason      string      `json:"reason,omitempty"` // our addition, for an unassigned job
}

type vroomStep struct {
	vroomTask
	Setup      int64       `json:"setup"`
	Service    int64       `json:"service"`
	Waiting    int64       `json:"waiting_time"`
	Load       [1]float64  `json:"load"`
	Arrival    int64       `json:"arrival"`
	Duration   int64       `json:"duration"` // travel so far
	Distance   *int64      `json:"distance,omitempty"`
	Violations [0]struct{} `json:"violations"`
}

func writeVROOM(w io.Writer, p *Problem, s vrp.Solution) error {
	plan := vroomPlan{Unassigned: []vroomTask{}, Routes: []vroomRoute{}}
	plan.Summary.Distance = p.metres(0)
	for r, stops := range s.Routes {
		route := p.vroomRoute(r, p.trip(stops))
		plan.Routes = append(plan.Routes, route)
		plan.Summary.add(route.vroomTotals)
	}
	for _, u := range p.Unserved(s) {
		task := p.vroomTask("job", u.Stop)
		task.Reason = u.Reason
		plan.Unassigned = append(plan.Unassigned, task)
	}
	plan.Summary.Routes, plan.Summary.Unassigned = len(plan.Routes), len(plan.Unassigned)
	return encodeJSON(w, plan)
}

func (p *Problem) vroomRoute(r int, t trip) vroomRoute {
	route := vroomRoute{Vehicle: json.Number(strconv.Itoa(r + 1))}
	if fleet := p.vroom.Vehicles; max(r+1, p.Instance.Vehicles) <= len(fleet) { // --vehicles may have added some
		route.Vehicle, route.Description = json.Number(fleet[r].ID), fleet[r].Description
	}
	// Like VROOM, leave no sooner than the first job needs.
	first := &t.visits[0]
	last, travel := vrp.Visit{Departure: t.leaves + first.Wait()}, 0.0
	last.Arrival, last.Start, first.Arrival = last.Departure, last.Departure, first.Start
	step := func(kind string, v vrp.Visit) {
		travel += p.Instance.Duration(last.Stop, v.Stop)
		s := vroomStep{
			vroomTask: p.vroomTask(kind, v.Stop), Service: seconds(v.Departure - v.Start), Load: [1]float64{t.aboard(v)},
			Arrival: seconds(v.Arrival), Waiting: seconds(v.Start) - seconds(v.Arrival), Duration: seconds(travel),
			Distance: p.metres(v.Distance),
		}
		route.Steps, last = append(route.Steps, s), v
		route.Service, route.Waiting = route.Service+s.Service, route.Waiting+s.Waiting
	}
	step("start", last)
	for _, visit := range t.visits {
		step("job", visit)
	}
	step("end", t.back)
	route.Cost, route.Duration, route.Distance = seconds(travel), seconds(travel), p.metres(t.back.Distance)
	route.Delivery[0] = round(t.back.Delivered, 6)
	return route
}

func (p *Problem) vroomTask(kind string, stop int) vroomTask {
	task, place := vroomTask{Type: kind}, p.vroom.Places[stop]
	if stop > 0 {
		task.ID, task.Description = json.Number(p.id(stop)), p.extraByName(stop)["description"]
	}
	if place.Located {
		task.Location = []float64{place.Lon, place.Lat}
	}
	if place.Indexed {
		task.Index = &place.Index
	}
	return task
}

func (t *vroomTotals) add(route vroomTotals) {
	t.Cost += route.Cost
	t.Delivery[0] += route.Delivery[0]
	t.Service += route.Service
	t.Duration += route.Duration
	t.Waiting += route.Waiting
	if t.Distance != nil {
		*t.Distance += *route.Distance
	}
}

func seconds(t float64) int64 { return int64(math.Round(t)) }

// metres returns a distance as VROOM gives it, or nil if it is no known length.
func (p *Problem) metres(distance float64) *int64 {
	if scale := map[string]float64{"m": 1, "km": 1000}[p.DistanceUnit]; scale > 0 {
		return new(int64(math.Round(distance * scale)))
	}
	return nil
}

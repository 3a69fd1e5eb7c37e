package vroom

import (
	"encoding/json"
	"io"
	"math"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// Write writes VROOM's output, for a problem that has an [Echo].
func Write(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	plan := wire.Answer{Unassigned: []wire.Task{}, Routes: []wire.Route{}}
	plan.Summary.Distance = metres(p, 0)
	for r, driven := range p.Routes(s) {
		route := newRoute(p, r, driven)
		plan.Routes = append(plan.Routes, route)
		plan.Summary.Add(route.Totals)
	}
	for _, u := range p.Unserved(s) {
		task := newTask(p, "job", u.Stop)
		task.Reason = u.Reason
		plan.Unassigned = append(plan.Unassigned, task)
	}
	plan.Summary.Routes, plan.Summary.Unassigned = len(plan.Routes), len(plan.Unassigned)
	return problem.EncodeJSON(w, plan)
}

func newRoute(p *problem.Problem, r int, t problem.Route) wire.Route {
	route := wire.Route{Vehicle: json.Number(strconv.Itoa(r + 1))}
	if fleet := EchoOf(p).Vehicles; max(r+1, p.Instance.Vehicles) <= len(fleet) { // --vehicles may have added some
		route.Vehicle, route.Description = json.Number(fleet[r].ID), fleet[r].Description
	}
	last, travel := t.Start(), 0.0
	step := func(kind string, v vrp.Visit) {
		travel += p.Instance.Duration(last.Stop, v.Stop)
		s := wire.Step{
			Task: newTask(p, kind, v.Stop), Service: seconds(v.Departure - v.Start),
			Load:    [1]float64{t.Load(0, len(route.Steps))},
			Arrival: seconds(v.Arrival), Waiting: seconds(v.Start) - seconds(v.Arrival), Duration: seconds(travel),
			Distance: metres(p, v.Distance),
		}
		route.Steps, last = append(route.Steps, s), v
		route.Service, route.Waiting = route.Service+s.Service, route.Waiting+s.Waiting
	}
	step("start", last)
	for _, visit := range t.Served() {
		step("job", visit)
	}
	step("end", t.End())
	route.Cost, route.Duration, route.Distance = seconds(travel), seconds(travel), metres(p, t.Distance)
	route.Delivery[0] = phrase.Round(t.End().Delivered, 6)
	return route
}

func newTask(p *problem.Problem, kind string, stop int) wire.Task {
	task, place := wire.Task{Type: kind}, EchoOf(p).Places[stop]
	if stop > 0 {
		task.ID, task.Description = json.Number(p.ID(stop)), p.ExtraByName(stop)["description"]
	}
	if place.Located {
		task.Location = []float64{place.Lon, place.Lat}
	}
	if place.Indexed {
		task.Index = &place.Index
	}
	return task
}

func seconds(t float64) int64 { return int64(math.Round(t)) }

// metres returns a distance as VROOM gives it, or nil if it is no known length.
func metres(p *problem.Problem, distance float64) *int64 {
	if scale := map[string]float64{"m": 1, "km": 1000}[p.DistanceUnit]; scale > 0 {
		return new(int64(math.Round(distance * scale)))
	}
	return nil
}

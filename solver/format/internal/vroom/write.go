package vroom

import (
	"encoding/json"
	"io"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// Write writes VROOM's output, for a problem that has an [Echo].
func Write(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	return problem.EncodeJSON(w, Answer(p, s, true))
}

// Answer returns VROOM's output for a solution that has no empty route. It has distances if they are wanted and known.
func Answer(p *problem.Problem, s vrp.Solution, distances bool) wire.Answer {
	w := writer{Problem: p, echo: EchoOf(p), fleet: p.Instance.Fleet(), priced: p.Instance.Priced()}
	w.timed = hasWindows(p.Instance)
	if distances {
		w.metresInUnit = map[string]float64{"m": 1, "km": 1000}[p.DistanceUnit]
	}
	answer := wire.Answer{Summary: wire.Summary{Totals: w.carried(nil)}, Unassigned: []wire.Task{}, Routes: []wire.Route{}}
	timetables := p.Instance.Timetables(s)
	for _, d := range w.echo.duties(p.Instance, s) {
		route := w.route(d.Label, &timetables[d.route])
		answer.Routes = append(answer.Routes, route)
		answer.Summary.Add(route.Totals)
	}
	for _, u := range p.Unserved(s) {
		task := w.job(u.Stop)
		task.Reason = u.Reason
		answer.Unassigned = append(answer.Unassigned, task)
	}
	answer.Summary.Routes, answer.Summary.Unassigned = len(answer.Routes), len(answer.Unassigned)
	return answer
}

type writer struct {
	*problem.Problem
	echo          *Echo
	fleet         []vrp.VehicleType
	priced, timed bool
	metresInUnit  float64 // 0 if distances are left out
}

func hasWindows(in *vrp.Instance) bool {
	always := vrp.Window{Close: math.Inf(1)}
	return slices.ContainsFunc(in.Stops, func(s vrp.Stop) bool { return s.Hours() != always || len(s.Windows()) > 1 }) ||
		slices.ContainsFunc(in.Types, func(v vrp.VehicleType) bool { return v.Shift != nil && *v.Shift != always })
}

// route gives each span as the difference of two whole times, so that the steps add up.
func (w *writer) route(vehicle Label, t *vrp.Timetable) wire.Route {
	route := wire.Route{Vehicle: json.Number(vehicle.ID), Description: vehicle.Description, Totals: w.carried(t.Served())}
	route.Cost, route.Distance, route.Profile = w.cost(t), w.metres(t.Distance), vehicle.profile
	left := down(t.Visits[0].Departure)
	for i, v := range t.Visits {
		arrival, start, ready, departure := down(v.Arrival), down(v.Start), down(v.Start+v.Setup), down(v.Departure)
		route.Duration, left = route.Duration+arrival-left, departure
		step := wire.Step{
			Task: w.task(t, i), Arrival: arrival, Waiting: start - arrival, Setup: ready - start, Service: departure - ready,
			Duration: route.Duration, Distance: w.metres(v.Distance),
			Load: w.echo.loads(w.Instance, func(kind int) float64 { return t.Aboard[kind][i] }),
		}
		step.Job = step.ID
		route.Steps = append(route.Steps, step)
		route.Setup += step.Setup
		route.Service += step.Service
		route.Waiting += step.Waiting
	}
	return route
}

// carried returns the totals that follow from the jobs alone.
func (w *writer) carried(jobs []vrp.Visit) wire.Totals {
	sum := func(of func(vrp.Stop, int) float64) []float64 {
		return w.echo.loads(w.Instance, func(kind int) (total float64) {
			for _, job := range jobs {
				total += of(w.Instance.Stops[job.Stop], kind)
			}
			return total
		})
	}
	totals := wire.Totals{
		Delivery: sum(vrp.Stop.Delivery), Amount: sum(vrp.Stop.Delivery), Pickup: sum(vrp.Stop.Pickup), Distance: w.metres(0),
	}
	for _, job := range jobs {
		totals.Priority += int64(w.Instance.Stops[job.Stop].Priority)
	}
	return totals
}

// cost rounds as VROOM does: the tasks down, and the travel down too unless the day has a window.
func (w *writer) cost(t *vrp.Timetable) int64 {
	travel, tasks := t.Driving, 0.0
	if w.priced {
		tasks = w.fleet[t.Type].Costs.Handling * t.Handling
		travel = t.Cost - tasks
	}
	if w.timed {
		travel += 0.5
	}
	return down(travel) + down(tasks)
}

// task returns a line of a timetable. An open end is where the job next to it is.
func (w *writer) task(t *vrp.Timetable, i int) wire.Task {
	kind, beside := "start", 1
	if i == len(t.Visits)-1 {
		kind, beside = "end", i-1
	} else if i > 0 {
		return w.job(t.Visits[i].Stop)
	}
	if t.Visits[i].Stop == vrp.Nowhere {
		i = beside
	}
	return w.at(kind, t.Visits[i].Stop)
}

func (w *writer) job(stop int) wire.Task {
	task := w.at("job", stop)
	task.ID, task.Description = json.Number(w.ID(stop)), w.ExtraByName(stop)[descriptionColumn]
	return task
}

func (w *writer) at(kind string, stop int) wire.Task {
	task, place := wire.Task{Type: kind}, w.echo.Places[stop]
	if place.Located {
		task.Location = []float64{place.Lon, place.Lat}
	}
	if place.Indexed {
		task.Index = &place.Index
	}
	return task
}

func (w *writer) metres(distance float64) *int64 {
	if w.metresInUnit == 0 {
		return nil
	}
	return new(int64(math.Round(distance * w.metresInUnit)))
}

// down rounds down, but not for the last bits of a sum.
func down(x float64) int64 { return int64(math.Floor(x + vrp.Tolerance)) }

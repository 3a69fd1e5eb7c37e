package vroom

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"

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
	w := newWriter(p, distances)
	answer, routes := w.blank(), p.Routes(s)
	for _, d := range w.echo.namedDuties(p, s) {
		answer.AddRoute(w.route(d.Label, &routes[d.route].Timetable))
	}
	for _, u := range p.Unserved(s) {
		answer.AddUnassigned(w.unassigned(u.Stop, u.Reason))
	}
	for _, stop := range spared(p.Instance, s) {
		answer.AddUnassigned(w.unassigned(stop, "another job of its group is served"))
	}
	answer.Summary.Penalties = penalties(p.Bill(s, routes))
	return answer
}

type writer struct {
	*problem.Problem
	echo          *Echo
	fleet         []vrp.VehicleType
	ties          []vrp.Tie
	priced, timed bool
	metresInUnit  float64 // 0 if distances are left out
}

func newWriter(p *problem.Problem, distances bool) *writer {
	in := p.Instance
	w := &writer{Problem: p, echo: EchoOf(p), fleet: in.Fleet(), ties: in.Ties()}
	if w.priced, w.timed = in.Priced(), hasWindows(in); distances {
		w.metresInUnit = map[string]float64{"m": 1, "km": 1000}[p.DistanceUnit]
	}
	return w
}

func (w *writer) blank() wire.Answer {
	return wire.Answer{Summary: wire.Summary{Totals: w.carried(nil)}, Unassigned: []wire.Task{}, Routes: []wire.Route{}}
}

// begin returns a route that has no steps yet.
func (w *writer) begin(vehicle Label, tasks []vrp.Visit) wire.Route {
	return wire.Route{
		Vehicle: json.Number(vehicle.ID), Description: vehicle.Description, Profile: vehicle.profile,
		Totals: w.carried(tasks),
	}
}

func hasWindows(in *vrp.Instance) bool {
	always := vrp.Window{Close: math.Inf(1)}
	return slices.ContainsFunc(in.Stops, func(s vrp.Stop) bool { return s.Hours() != always || len(s.Windows()) > 1 }) ||
		slices.ContainsFunc(in.Types, func(v vrp.VehicleType) bool {
			return v.Shift != nil && *v.Shift != always || len(v.Breaks) > 0
		})
}

func (w *writer) route(vehicle Label, t *vrp.Timetable) wire.Route {
	route := w.begin(vehicle, t.Served())
	route.Cost, route.Distance, route.Overtime = w.cost(t), w.metres(t.Distance), up(t.Overtime)
	steps, pauses, travel := w.stepper(&route, t.Visits[0].Departure), t.Pauses, w.Instance.Travel(&w.fleet[t.Type])
	for i, v := range t.Visits {
		for ; len(pauses) > 0 && pauses[0].Before == i; pauses = pauses[1:] {
			steps.addPause(w.pause(vehicle, t, pauses[0]), travel.Leg(t.Visits[i-1].Stop, v.Stop), pauses[0])
		}
		late := missedBy(v.Late)
		steps.addVisit(wire.Step{Task: w.task(t, i), Load: w.aboard(t, i), Violations: late}, v)
		route.Violations.Add(late...)
	}
	return route
}

// pause returns a break or a rest without its times and its distance.
func (w *writer) pause(vehicle Label, t *vrp.Timetable, p vrp.Pause) wire.Step {
	step := wire.Step{Task: wire.Task{Type: wire.TypeBreak}, Load: w.aboard(t, p.Before-1)}
	switch {
	case p.Break < 0:
		step.Type = wire.TypeRest
	case p.Break < len(vehicle.Breaks):
		step.ID, step.Description = json.Number(vehicle.Breaks[p.Break].ID), vehicle.Breaks[p.Break].Description
	default:
		step.ID = json.Number(strconv.Itoa(p.Break + 1))
	}
	return step
}

func (w *writer) aboard(t *vrp.Timetable, visit int) []float64 {
	return w.echo.loads(w.Instance, func(kind int) float64 { return t.Aboard[kind][visit] })
}

// carried returns the totals that follow from the jobs alone.
func (w *writer) carried(jobs []vrp.Visit) wire.Totals {
	sum := func(of func(stop, kind int) float64) []float64 {
		return w.echo.loads(w.Instance, func(kind int) (total float64) {
			for _, job := range jobs {
				total += of(job.Stop, kind)
			}
			return total
		})
	}
	totals := wire.Totals{Delivery: sum(w.unloads), Amount: sum(w.unloads), Pickup: sum(w.takes), Distance: w.metres(0)}
	for _, job := range jobs {
		totals.Priority += int64(w.Instance.Stops[job.Stop].Priority)
	}
	return totals
}

// unloads returns what a stop takes off a vehicle.
func (w *writer) unloads(stop, kind int) float64 {
	if s := w.shipment(stop); s != nil && s.Delivery == stop {
		return s.Amount(kind)
	}
	return w.Instance.Stops[stop].Delivery(kind)
}

// takes returns what a stop puts on it.
func (w *writer) takes(stop, kind int) float64 {
	if s := w.shipment(stop); s != nil && s.Pickup == stop {
		return s.Amount(kind)
	}
	return w.Instance.Stops[stop].Pickup(kind)
}

func (w *writer) shipment(stop int) *vrp.Shipment {
	if w.ties == nil {
		return nil
	}
	return w.ties[stop].Shipment
}

// cost rounds as VROOM does: the tasks down, and the travel down too unless the day has a window or a break.
func (w *writer) cost(t *vrp.Timetable) int64 {
	travel, tasks := t.Driving, 0.0
	if w.priced {
		v := &w.fleet[t.Type]
		tasks = v.Costs.Handling * (t.Handling + breakTime(v))
		travel = t.Cost - t.Charges.Penalties() - tasks
	}
	if w.timed {
		travel += 0.5
	}
	return down(travel) + down(tasks)
}

// task returns a line of a timetable. An open end is where the job next to it is.
func (w *writer) task(t *vrp.Timetable, i int) wire.Task {
	kind, beside := wire.TypeStart, 1
	if v := t.Visits[i]; v.Reload {
		task := w.at(wire.TypeReload, v.Stop)
		task.Depot = w.ID(v.Stop)
		return task
	}
	if i == len(t.Visits)-1 {
		kind, beside = wire.TypeEnd, i-1
	} else if i > 0 {
		return w.job(t.Visits[i].Stop)
	}
	if t.Visits[i].Stop == vrp.Nowhere {
		i = beside
	}
	return w.at(kind, t.Visits[i].Stop)
}

func (w *writer) job(stop int) wire.Task {
	kind, id := taskOf(w.ID(stop))
	task := w.at(kind, stop)
	task.ID, task.Description = json.Number(id), w.ExtraByName(stop)[descriptionColumn]
	return task
}

func (w *writer) unassigned(stop int, reason string) wire.Task {
	task := w.job(stop)
	task.Reason = reason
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

// up is like it.
func up(x float64) int64 { return -down(-x) }

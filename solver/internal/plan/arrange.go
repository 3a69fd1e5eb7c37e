package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/schedule"
	"github.com/caravan/caravan/solver/vrp"
)

// An arranger is the rule for times that no sum can price: pauses, limits on rides, and prices for lateness. It puts
// the whole route to the scheduler, and so comes after every rule that could spare it the work. It cannot tell how far
// a route is from having a timetable, and charges all that have none alike.
type arranger struct {
	sumless
	times  *timetable
	calls  []schedule.Call  // by stop, without travel and work
	rides  []rideLimit      // by delivery
	drives []schedule.Route // by type: its pauses and limits, and its start and end as calls
	limits breakLimits

	scheduler schedule.Scheduler
	route     schedule.Route
	places    []int // by stop, its call on the last route that had it
}

// A rideLimit is the longest time from the end of the work at a pickup, or zero.
type rideLimit struct {
	pickup  int32
	longest int64
}

// noTimetable is the warp of a route that has none.
const noTimetable = 1 << (horizonBits - 5)

func newArranger(s *Space) rule {
	if s.Punctual = s.arranges() || s.releases != nil && s.timetabled; !s.Punctual {
		return nil
	}
	a := &arranger{times: s.buildTimetable(), rides: make([]rideLimit, len(s.Stops)), limits: newBreakLimits(s)}
	for c := range s.Stops {
		a.calls = append(a.calls, a.callAt(c))
	}
	for _, shipment := range s.Instance.Shipments {
		if shipment.MaxRide > 0 {
			a.rides[shipment.Delivery] = rideLimit{int32(shipment.Pickup), ceiling(shipment.MaxRide, s.ticks.time)}
		}
	}
	for t := range s.Types {
		a.drives = append(a.drives, a.driveOf(&s.Types[t]))
	}
	return a
}

// arranges reports whether the day has a rule that only the scheduler can keep.
func (s *Space) arranges() bool {
	in := s.Instance
	return slices.ContainsFunc(in.Shipments, func(s vrp.Shipment) bool { return s.MaxRide > 0 }) ||
		slices.ContainsFunc(in.Stops, func(s vrp.Stop) bool { return s.Needs != nil && s.Needs.LatePrice > 0 }) ||
		slices.ContainsFunc(in.Types, func(v vrp.VehicleType) bool {
			return len(v.Breaks) > 0 || v.Rest != nil || v.Overtime != nil && v.Overtime.AfterTime != 0
		})
}

func window(opens, closes int64) schedule.Window {
	return schedule.Window{Open: float64(opens), Close: float64(closes)}
}

// due returns a moment, and a price for each unit of time after it, in ticks.
func (s *scales) due(moment, price float64) (due, rate float64) {
	return (moment - s.dawn) * s.time, price * s.distance / s.time
}

func (a *arranger) callAt(c int) schedule.Call {
	s := a.times.Space
	call := schedule.Call{Window: window(s.Stops[c].Open, s.Stops[c].Close)}
	for _, w := range a.times.windows[c] {
		call.Windows = append(call.Windows, window(w.open, w.close))
	}
	if c <= s.customers {
		if needs := s.Instance.Stops[c].Needs; needs != nil {
			call.Due, call.Rate = s.ticks.due(needs.Due, needs.LatePrice)
		}
	}
	return call
}

func (a *arranger) driveOf(v *Vehicle) schedule.Route {
	ticks, shift := &a.times.ticks, &a.times.shifts[v.index]
	start := schedule.Call{Window: window(shift.departure.first, shift.departure.last)}
	end := schedule.Call{Window: window(shift.end.first, shift.end.last)}
	if o := v.model.Overtime; o != nil && o.AfterTime != 0 {
		end.Due, end.Rate = ticks.due(o.AfterTime, o.Price)
	}
	drive := schedule.Route{
		Calls: []schedule.Call{start, end}, Breaks: ticks.breaks(v.model.Breaks), Rest: ticks.rest(v.model.Rest), Grain: 0.5,
	}
	if v.model.MaxDuty > 0 {
		drive.MaxDuty = float64(shift.longest)
	}
	return drive
}

func (a arranger) fork() rule {
	a.places = make([]int, len(a.calls))
	return &a
}

func (a *arranger) amend(d *draft, cost Cost) Cost {
	if d.open || d.banned {
		return cost
	}
	v := d.vehicle
	if cost.Warp > 0 || !a.scheduler.Solve(a.describe(v, d.stops()), v.paysDuty) {
		cost.Warp += noTimetable
		return cost
	}
	price := a.scheduler.Lateness
	if v.paysDuty {
		price, d.duty = price+v.duty*(a.scheduler.Duty-float64(d.duty)), int64(a.scheduler.Duty)
	}
	cost.Distance += lump(price)
	return cost
}

func (a *arranger) describe(v *Vehicle, stops []int32) *schedule.Route {
	r, drive, t := &a.route, &a.drives[v.index], a.times
	calls, rides := r.Calls[:0], r.Rides[:0]
	calls = append(calls, drive.Calls[0])
	calls[0].Open = max(calls[0].Open, float64(t.releaseOf(stops)))
	at := v.Start()
	for i, c := range stops {
		calls, a.places[c] = append(calls, a.calls[c]), i+1
		call := &calls[i+1]
		call.Travel, call.Work, at = float64(t.travel(v, at, c)), float64(t.visit(v, at, c).duration), c
		if t.IsReload(c) {
			call.Open = max(call.Open, float64(t.releaseOf(stops[i+1:])))
		}
		if ride := &a.rides[c]; ride.longest > 0 {
			if from := a.places[ride.pickup]; from > 0 && from <= i && stops[from-1] == ride.pickup {
				rides = append(rides, schedule.Ride{From: from, To: i + 1, Longest: float64(ride.longest) + calls[from].Work})
			}
		}
	}
	calls = append(calls, drive.Calls[1])
	calls[len(calls)-1].Travel = float64(t.travel(v, at, v.End()))
	a.limits.bar(v, stops, calls)
	*r = *drive
	r.Calls, r.Rides = calls, rides
	return r
}

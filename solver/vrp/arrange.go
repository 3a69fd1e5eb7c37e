package vrp

import (
	"math"

	"github.com/caravan/caravan/solver/internal/schedule"
)

// An arranger is the memory in which the times of a route are arranged, where the earliest will not do.
type arranger struct {
	scheduler schedule.Scheduler
	route     schedule.Route
	starts    []float64
	pauses    []schedule.Pause
}

// needsArranging reports whether a route has any rule that following it from a departure cannot keep.
func (t *Timetable) needsArranging(in *Instance, v *VehicleType, route []int) bool {
	for _, stop := range route {
		if needs := in.Stops[stop].Needs; needs != nil && needs.Release+needs.LatePrice > 0 {
			return true
		}
	}
	return len(v.Breaks) > 0 || v.Rest != nil || v.Overtime != nil || t.Trips > 1 ||
		holdsAny(t.rides, func(r *ride) bool { return r.MaxRide > 0 })
}

// arrange redraws the timetable of the earliest departure as the best that keeps every rule. If there is none, it
// gives up the limit on duty, then those on rides, then the pauses, so that the checks find what is at fault.
func (t *Timetable) arrange(in *Instance, v *VehicleType, route []int, shortest bool) {
	if t.arranger == nil {
		t.arranger = &arranger{}
	}
	a, r := t.arranger, &t.arranger.route
	t.describe(r, in, v, route)
	for _, relax := range []func(){
		func() {},
		func() { r.MaxDuty = 0 },
		func() { r.Rides = r.Rides[:0] },
		func() { r.Breaks, r.Rest, t.restless = r.Breaks[:0], schedule.Rest{}, true },
	} {
		if relax(); a.scheduler.Solve(r, shortest) {
			a.starts, a.pauses = a.scheduler.Times(a.starts[:0], a.pauses[:0])
			t.retime(v, a.starts, a.pauses)
			return
		}
	}
}

// describe puts the route to the scheduler. A visit that is late may stay as late as it is.
func (t *Timetable) describe(r *schedule.Route, in *Instance, v *VehicleType, route []int) {
	*r = schedule.Route{
		Calls: resize(r.Calls, len(t.Visits)), Rides: r.Rides[:0], Breaks: r.Breaks,
		MaxDuty: v.MaxDuty, Slack: Tolerance * 3 / 4, Grain: Tolerance / 1000,
	}
	departure, end := in.Hours(v)
	for i := range t.Visits {
		visit, c := &t.Visits[i], &r.Calls[i]
		*c = schedule.Call{Work: visit.Departure - visit.Start, Windows: c.Windows[:0]}
		if i > 0 {
			c.Travel, c.Barred = t.legs[i-1].Duration, t.barredBreaks(v, i-1)
		}
		switch i {
		case 0:
			c.Close = departure.Close
		case len(route) + 1:
			if c.Close = end.Close; v.Overtime != nil && v.Overtime.AfterTime != 0 {
				c.Due, c.Rate = v.Overtime.AfterTime, v.Overtime.Price
			}
		default:
			describeStop(c, &in.Stops[visit.Stop], visit.Start)
		}
		c.Open, c.Close = visit.Start, max(c.Close, visit.Start)
	}
	for _, ride := range t.rides {
		if ride.MaxRide > 0 {
			longest := ride.MaxRide + r.Calls[ride.from].Work
			r.Rides = append(r.Rides, schedule.Ride{From: ride.from, To: ride.to, Longest: longest})
		}
	}
	describePauses(r, v)
}

func describePauses(r *schedule.Route, v *VehicleType) {
	r.Breaks = resize(r.Breaks, len(v.Breaks))
	for k, b := range v.Breaks {
		r.Breaks[k] = schedule.Break{Duration: b.Duration, Windows: appendWindows(r.Breaks[k].Windows[:0], b.Windows)}
	}
	if rest := v.Rest; rest != nil {
		after := rest.AfterDriving + rest.AfterDuty
		r.Rest = schedule.Rest{Duration: rest.Duration, After: after, Driving: rest.AfterDriving > 0}
	}
}

func describeStop(c *schedule.Call, s *Stop, start float64) {
	c.Close, c.Due, c.Rate = s.hours().Close, s.needs().Due, s.needs().LatePrice
	c.Windows = appendWindows(c.Windows, s.needs().Windows)
	for i := range c.Windows {
		if w := &c.Windows[i]; w.Open <= start && (start <= w.Close+Tolerance || i == len(c.Windows)-1) {
			w.Close = max(w.Close, start)
		}
	}
}

func appendWindows(list []schedule.Window, windows []Window) []schedule.Window {
	for _, w := range windows {
		list = append(list, schedule.Window(w))
	}
	return list
}

// retime gives the visits their starts, and works out the rest of the timetable from them.
func (t *Timetable) retime(v *VehicleType, starts []float64, pauses []schedule.Pause) {
	t.Waiting = 0
	t.Visits[0].Arrival, t.Visits[0].Start, t.Visits[0].Departure = starts[0], starts[0], starts[0]
	for i := 1; i < len(t.Visits); i++ {
		visit, clock, driven := &t.Visits[i], t.Visits[i-1].Departure, 0.0
		for ; len(pauses) > 0 && pauses[0].Before == i; pauses = pauses[1:] {
			drive := max(0, math.Min(t.legs[i-1].Duration-driven, pauses[0].Start-clock))
			driven += drive
			clock = t.addPause(v, Pause{Before: i, Arrival: clock + drive, Start: pauses[0].Start, Driven: driven})
		}
		visit.Arrival = min(starts[i], clock+(t.legs[i-1].Duration-driven))
		visit.Start, visit.Departure = starts[i], starts[i]+t.arranger.route.Calls[i].Work
		t.Waiting += visit.Wait()
	}
	t.Duty = t.end().Start - starts[0]
}

// addPause returns when the pause ends.
func (t *Timetable) addPause(v *VehicleType, p Pause) float64 {
	if p.Break = len(t.Pauses); v.Rest != nil {
		p.Break, p.End = -1, p.Start+v.Rest.Duration
	} else {
		p.End = p.Start + v.Breaks[p.Break].Duration
	}
	p.Arrival = min(p.Arrival, p.Start)
	t.Pauses, t.Waiting, t.Resting = append(t.Pauses, p), t.Waiting+p.Start-p.Arrival, t.Resting+p.End-p.Start
	return p.End
}

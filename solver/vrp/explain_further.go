package vrp

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/schedule"
)

// furtherCause returns a further rule that a type must break to serve a stop that it can reach, or nothing.
func (b *bounds) furtherCause(c *bestCase, t, stop int, ride *rideBound) Omission {
	v, s := &b.fleet[t], &b.in.Stops[stop]
	if b.in.Backhauls == NeverAlone && s.Takes() && !b.delivers[t] {
		return Omission{Cause: LoneBackhaul}
	}
	if release := s.needs().Release; release > 0 {
		lead := b.leastLead(c, t)
		if leaveBy := c.leaveBy(v, s, lead); beyond(release, leaveBy) {
			return Omission{Cause: ReleasedLate, Value: release, Limit: leaveBy}
		}
		c.arriveAt(s, max(c.arrival, release+lead))
	}
	if aboard := ride.least(t); ride != nil && ride.MaxRide > 0 && beyond(aboard, ride.MaxRide) {
		return Omission{Cause: LongRide, Other: ride.Pickup, Value: aboard, Limit: ride.MaxRide}
	}
	if rule := b.missedPause(c, v, s); rule != "" {
		return Omission{Cause: NoPause, Breach: Violation{Rule: rule, Type: t}}
	}
	return Omission{}
}

// nearerCause returns that of the type which passes more of the tests of furtherCause, or else fails by less.
func nearerCause(a, b Omission) Omission {
	order := []Cause{LoneBackhaul, ReleasedLate, LongRide, NoPause}
	further := slices.Index(order, b.Cause) - slices.Index(order, a.Cause)
	if cmp.Or(further, cmp.Compare(a.Value-a.Limit, b.Value-b.Limit)) > 0 {
		return b
	}
	return a
}

// leastLead returns the least time from the beginning of the stop's trip to the arrival there.
func (b *bounds) leastLead(c *bestCase, t int) float64 {
	switch v := &b.fleet[t]; {
	case len(v.Reloads) == 0:
		return c.out
	case len(b.heads[t]) == 0 && slices.Equal(v.Reloads, []int{v.Start}):
		return c.direct
	default:
		return 0
	}
}

// leaveBy returns the latest beginning of the stop's trip.
func (c *bestCase) leaveBy(v *VehicleType, s *Stop, lead float64) float64 {
	last, start := c.end.Close-c.back-c.work, math.Inf(-1)
	for _, w := range s.Windows() {
		if !beyond(w.Open, last) {
			start = min(w.Close, last)
		}
	}
	if len(v.Reloads) == 0 {
		return min(start-lead, c.departure.Close)
	}
	return start - lead
}

// missedPause returns NoBreak or NoRest if even the best case has no room for the type's pauses.
func (b *bounds) missedPause(c *bestCase, v *VehicleType, s *Stop) Rule {
	if len(v.Breaks) == 0 && v.Rest == nil {
		return ""
	}
	r := schedule.Route{MaxDuty: v.MaxDuty, Slack: 2 * Tolerance, Grain: Tolerance / 1000, Calls: []schedule.Call{
		{Window: schedule.Window(c.departure)},
		{Travel: c.out, Work: c.work, Window: schedule.Window{Open: c.arrival, Close: math.Inf(1)}},
		{Travel: c.back, Window: schedule.Window(c.end)},
	}}
	r.Calls[1].Windows = appendWindows(nil, s.Windows())
	if describePauses(&r, v); r.Rest.Driving {
		r.Calls[1].Travel, r.Calls[2].Travel = c.drivingOut, c.driving-c.drivingOut
	}
	switch {
	case b.scheduler.Solve(&r, false):
		return ""
	case v.Rest != nil:
		return NoRest
	default:
		return NoBreak
	}
}

// A rideBound is what no way from the pickup of a shipment to its delivery can beat. It is nil for any other stop than
// a delivery.
type rideBound struct {
	*Shipment
	bounds    *bounds
	byProfile map[string]float64 // without a speed factor
}

func (b *bounds) newRideBound(stop int) *rideBound {
	if s := b.tie(stop).Shipment; s != nil && s.Delivery == stop {
		return &rideBound{s, b, map[string]float64{}}
	}
	return nil
}

func (r *rideBound) onTheWay(t int) float64 {
	v := &r.bounds.fleet[t]
	least, known := r.byProfile[v.Profile]
	if !known {
		w := r.bounds.newBound(way{profile: v.Profile, depot: r.Pickup})
		if w.needsSearch() {
			r.bounds.search(w, []int{r.Delivery}, r.bounds.rideLegs)
		}
		least = r.bounds.least(w, r.Delivery)
		r.byProfile[v.Profile] = least
	}
	return least / cmp.Or(v.SpeedFactor, 1)
}

// least returns the time aboard, which may also be that from the close of one stop to the opening of the other.
func (r *rideBound) least(t int) float64 {
	if r == nil {
		return 0
	}
	from, to := &r.bounds.in.Stops[r.Pickup], &r.bounds.in.Stops[r.Delivery]
	work := from.handling(r.bounds.fleet[t].Class)
	return max(r.onTheWay(t), to.hours().Open-from.hours().Close-work.Setup-work.Service)
}

// delay makes the best case of the delivery follow that of the pickup.
func (r *rideBound) delay(c *bestCase, t int) {
	if r != nil && !r.bounds.ties[r.Pickup].AtHead {
		pickup, between := r.bounds.bestCase(t, r.Pickup), r.onTheWay(t)
		c.out = max(c.out, pickup.out+pickup.work+between)
		c.arriveAt(&r.bounds.in.Stops[r.Delivery], max(c.arrival, pickup.done+between))
	}
}

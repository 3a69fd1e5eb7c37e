package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
)

// MaxReloads is the most depots at which one type may reload.
const MaxReloads = 64

// trips yields the visits between which each trip of a route runs: its start or a reload, and a reload or its end.
func (in *Instance) trips(route []int) iter.Seq2[int, int] {
	return func(yield func(first, last int) bool) {
		first, customers := 0, in.Customers()
		for i, stop := range route {
			if stop == 0 || stop > customers {
				if !yield(first, i+1) {
					return
				}
				first = i + 1
			}
		}
		yield(first, len(route)+1)
	}
}

// release returns when the last of the goods for the trip that follows a visit are ready.
func (in *Instance) release(route []int, visit int) float64 {
	latest := math.Inf(-1)
	for _, stop := range route[visit:] {
		if needs := in.Stops[stop].Needs; needs != nil && needs.Release > 0 {
			latest = max(latest, needs.Release)
		} else if !in.isCustomer(stop) {
			break
		}
	}
	return latest
}

// reload turns a visit into the next, at which the vehicle loads once the goods are released.
func (in *Instance) reload(v *VehicleType, visit *Visit, depot int, leg Leg, released float64) float64 {
	visit.reach(depot, leg)
	visit.waitFor(max(in.Stops[depot].hours().Open, released))
	visit.Reload, visit.Departure = true, visit.Departure+v.ReloadTime
	return v.ReloadTime
}

var reloadRule = rule{
	name:      "reloads",
	inType:    func(v *VehicleType) bool { return len(v.Reloads) > 0 || v.ReloadTime != 0 || v.MaxTrips != 0 },
	validType: validateReloads,
	check: func(c *checker) {
		if len(c.vehicle.Reloads) == 0 {
			return
		}
		for first, last := range c.in.trips(c.stops) {
			if last == first+1 {
				c.report(Violation{Rule: EmptyTrip, Stop: c.Visits[max(1, first)].Stop})
			}
		}
		c.limit(TooManyTrips, float64(c.Trips), float64(c.vehicle.MaxTrips))
	},
}

func validateReloads(in *Instance, v *VehicleType) error {
	if len(v.Reloads) > MaxReloads {
		return fmt.Errorf("its %d depots to reload at are more than the limit of %d", len(v.Reloads), MaxReloads)
	}
	for i, depot := range v.Reloads {
		if !in.IsDepot(depot) {
			return fmt.Errorf("it reloads at stop %d, which is no depot", depot)
		}
		if slices.Contains(v.Reloads[:i], depot) {
			return errors.New("it names a depot to reload at twice")
		}
	}
	return cmp.Or(validateAmount("time to reload", v.ReloadTime), validateAmount("limit on trips", float64(v.MaxTrips)))
}

var releaseRule = rule{
	name:      "release times",
	inStop:    func(s *Stop) bool { return s.needs().Release != 0 },
	validStop: func(_ *Instance, s *Stop) error { return validateAmount("release time", s.needs().Release) },
}

package sheet

import (
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// vehicleOf returns the vehicle that most of a route's rows name, or the first of those that tie. A stop that was
// moved to another route may still name its old one.
func (r *planReader) vehicleOf(route problem.DraftRoute, stops []planStop) (vehicle string) {
	if len(r.p.Instance.Types) == 0 {
		return ""
	}
	votes := map[string]int{}
	for _, stop := range stops {
		if stop.vehicle != "" {
			votes[stop.vehicle]++
		}
	}
	for _, stop := range stops {
		if votes[stop.vehicle] > votes[vehicle] {
			vehicle = stop.vehicle
		}
	}
	for _, stop := range stops {
		if stop.vehicle != "" && stop.vehicle != vehicle {
			r.src.Warnf(stop.Line, "the row names %s, but %s is taken to be on %s, as most of route %s is",
				phrase.Quote(stop.vehicle), phrase.Quote(stop.ID), phrase.Quote(vehicle), route.Label())
		}
	}
	return vehicle
}

// checkDepots warns of a row for a depot that is not its vehicle's.
func (r *planReader) checkDepots(route problem.DraftRoute, v *vrp.VehicleType, rows []planStop) {
	for _, row := range rows {
		if depot := r.depots[row.ID]; depot != v.Start && depot != v.End {
			r.src.Warnf(row.Line, "the vehicle of route %s neither starts nor ends at %s; the fleet says where it does",
				route.Label(), phrase.Quote(row.ID))
			return
		}
	}
}

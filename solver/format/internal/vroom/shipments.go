package vroom

import (
	"strings"

	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// taskOf undoes [problem.TaskID].
func taskOf(stopID string) (kind, id string) {
	if kind, id, shipped := strings.Cut(stopID, " "); shipped {
		return kind, id
	}
	return wire.TypeJob, stopID
}

func (r *Reader) addShipments() {
	in := r.Problem.Instance
	for stop, s := range r.sites {
		if s.job == nil || s.job.Type != wire.TypePickup {
			continue
		}
		shipment := vrp.Shipment{Pickup: stop, Delivery: stop + 1, MaxRide: s.job.Rules.MaxRide}
		if !asksNothing(s.job.Shipped) {
			shipment.Amounts = r.kindsOf(s.job.Shipped)
		}
		in.Shipments = append(in.Shipments, shipment)
	}
}

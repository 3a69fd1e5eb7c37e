package day

import (
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

func TestTheSearchIsLongerWhereVROOMsIs(t *testing.T) {
	day := func(jobs, vehicles int) *vrp.Instance {
		return &vrp.Instance{Stops: make([]vrp.Stop, 1+jobs), Vehicles: vehicles}
	}
	usual := VROOMTime(day(200, 8), 3, 2)
	if min(VROOMTime(day(400, 8), 3, 2), VROOMTime(day(200, 8), 5, 2), VROOMTime(day(200, 8), 3, 1)) <= usual {
		t.Errorf("more jobs, a higher level and fewer threads must each take longer than %v", usual)
	}
	if tour := VROOMTime(day(200, 1), 5, 2); tour > usual/10 {
		t.Errorf("a mere tour takes %v, where a day of routes takes %v", tour, usual)
	}
	shipped := day(200, 1)
	if shipped.Shipments = []vrp.Shipment{{Pickup: 1, Delivery: 2}}; VROOMTime(shipped, 5, 2) < usual/2 {
		t.Error("one vehicle's shipments count as a mere tour")
	}
	if VROOMTime(day(200, 8), 99, 2) != VROOMTime(day(200, 8), TopLevel, 2) {
		t.Error("a level above the highest counts as more than that")
	}
}

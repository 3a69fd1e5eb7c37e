package vrp

import (
	"cmp"
	"fmt"
)

// A Shipment is goods that are picked up at one customer and delivered at another. One vehicle serves both, the pickup
// first, or neither is served. Each of the two counts in the score as any customer does.
//
// Only a pickup that is locked [AtHead] may be served without its delivery: the goods then stay aboard.
type Shipment struct {
	Pickup, Delivery int // by index in [Instance.Stops]
	// Amounts has one for each kind of load, and may be nil. They stay aboard through a reload.
	Amounts []float64
	// MaxRide limits the time from the end of the work at the pickup to the start of that at the delivery. Zero means
	// no limit.
	MaxRide float64
}

// Amount returns how much of a kind of load is shipped.
func (s *Shipment) Amount(kind int) float64 {
	if len(s.Amounts) == 0 {
		return 0
	}
	return s.Amounts[kind]
}

// shipped returns what a stop's shipment adds to the load.
func (t *Timetable) shipped(stop, kind int) float64 {
	switch s := t.tie(stop).Shipment; {
	case s == nil:
		return 0
	case s.Pickup == stop:
		return s.Amount(kind)
	default:
		return -s.Amount(kind)
	}
}

// A ride is a shipment between two visits of a route.
type ride struct {
	*Shipment
	from, to int
}

// findRides notes the place of each stop, and lists the shipments that are picked up and then delivered.
func (t *Timetable) findRides(route []int) {
	if t.rides = t.rides[:0]; t.ties == nil {
		return
	}
	for i, stop := range route {
		t.places[stop] = i + 1
	}
	for i, stop := range route {
		if s := t.ties[stop].Shipment; s != nil && s.Pickup == stop && t.visitTo(s.Delivery, route) > i+1 {
			t.rides = append(t.rides, ride{s, i + 1, t.places[s.Delivery]})
		}
	}
}

// visitTo returns the visit at which the route serves a customer, or 0.
func (t *Timetable) visitTo(stop int, route []int) int {
	if at := t.places[stop]; at > 0 && at <= len(route) && route[at-1] == stop {
		return at
	}
	return 0
}

var shipmentRule = rule{
	name:     "shipments",
	inDay:    func(in *Instance) bool { return len(in.Shipments) > 0 },
	validDay: validateShipments,
	check: func(c *checker) {
		for i := 0; i < len(c.stops) && len(c.in.Shipments) > 0; i++ {
			c.checkShipment(c.stops[i], i+1)
		}
		for _, r := range c.rides {
			aboard := c.Visits[r.to].Start - c.Visits[r.from].Departure
			if r.MaxRide > 0 && aboard > r.MaxRide+Tolerance && !c.end().stranded() {
				c.report(Violation{Rule: RideTooLong, Stop: r.Delivery, Other: r.Pickup, Value: aboard, Limit: r.MaxRide})
			}
		}
	},
	restrict: func(p *restriction) {
		p.sub.Shipments = nil
		for _, s := range p.in.Shipments {
			if s.Pickup, s.Delivery = p.numbers[s.Pickup], p.numbers[s.Delivery]; s.Pickup > 0 && s.Delivery > 0 {
				p.sub.Shipments = append(p.sub.Shipments, s)
			}
		}
	},
}

func (c *checker) checkShipment(stop, at int) {
	switch s := c.ties[stop].Shipment; {
	case s == nil:
	case s.Pickup == stop && c.visitTo(s.Delivery, c.stops) == 0 && !c.ties[stop].AtHead:
		c.report(Violation{Rule: Undelivered, Stop: stop, Other: s.Delivery})
	case s.Delivery == stop && (c.visitTo(s.Pickup, c.stops) == 0 || c.places[s.Pickup] > at):
		c.report(Violation{Rule: NotPickedUp, Stop: stop, Other: s.Pickup})
	}
}

func validateShipments(in *Instance) error {
	if len(in.Shipments) == 0 {
		return nil
	}
	seen := in.newRoll("shipment")
	for i, s := range in.Shipments {
		err := cmp.Or(seen.add(s.Pickup, s.Delivery),
			in.validateAmounts("amounts", s.Amounts, isAmount), validateAmount("limit on the ride", s.MaxRide))
		if err != nil {
			return fmt.Errorf("shipment %d: %w", i, err)
		}
	}
	return nil
}

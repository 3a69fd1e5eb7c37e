package format

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// An offer is a route with further stops, and how much worse that makes it.
type offer struct {
	route int
	stops []int
	burden
}

// A burden is what a route breaks and costs.
type burden struct {
	faults int
	excess float64 // past the limits, each as a share of its own
	cost   float64
}

func (b burden) minus(other burden) burden {
	return burden{b.faults - other.faults, b.excess - other.excess, b.cost - other.cost}
}

func bestOffers(offers []offer, most int) []offer {
	slices.SortStableFunc(offers, func(a, b offer) int {
		return cmp.Or(cmp.Compare(a.faults, b.faults), cmp.Compare(a.excess, b.excess), cmp.Compare(a.cost, b.cost))
	})
	return offers[:min(most, len(offers))]
}

// A bidder finds the best places for stops on a route.
type bidder struct {
	in      *vrp.Instance
	checker *vrp.RouteChecker
}

func newBidder(in *vrp.Instance) bidder { return bidder{in, vrp.NewRouteChecker(in)} }

// bid puts the stops in one by one, and goes on from the best few ways each time. For a shipment on a route of usual
// length that is all ways. None is possible where a road is missing.
func (b bidder) bid(s vrp.Solution, route int, stops []int) (best offer, possible bool) {
	const usualLength, few = 64, 4
	width, t, before := few, s.Type(route), burden{}
	if len(stops) == 2 && len(s.Routes[route]) < usualLength {
		width = usualLength
	}
	if len(s.Routes[route]) > 0 {
		before, _ = b.weigh(t, s.Routes[route])
	}
	offers := []offer{{route: route, stops: s.Routes[route]}}
	for _, stop := range stops {
		var next []offer
		for _, o := range offers {
			next = bestOffers(append(next, b.extend(o, t, stop)...), width)
		}
		if offers = next; len(offers) == 0 {
			return offer{}, false
		}
	}
	offers[0].burden = offers[0].minus(before)
	return offers[0], true
}

func (b bidder) extend(o offer, t, stop int) (offers []offer) {
	for place := range len(o.stops) + 1 {
		stops := slices.Concat(o.stops[:place], []int{stop}, o.stops[place:])
		if weight, drivable := b.weigh(t, stops); drivable {
			offers = append(offers, offer{o.route, stops, weight})
		}
	}
	return offers
}

func (b bidder) weigh(t int, stops []int) (weight burden, drivable bool) {
	timetable, _ := b.checker.Try(t, stops)
	if weight.cost = timetable.Distance; b.in.Objective == vrp.Cost {
		weight.cost = timetable.Cost
	}
	for _, v := range b.checker.Violations() {
		if v.Rule == vrp.NoRoad {
			return burden{}, false
		}
		weight.faults++
		weight.excess += max(0, v.Value-v.Limit) / math.Max(1, v.Limit)
	}
	return weight, true
}

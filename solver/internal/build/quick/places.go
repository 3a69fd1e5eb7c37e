package quick

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A place is the gaps of a tour that a part's two customers go into.
type place struct {
	gap, deliveryGap int
	added            float64 // distance
	done             float64 // the earliest end of the work at the first customer
}

func (p place) put(part part, route []int) []int {
	longer := append(append(make([]int, 0, len(route)+2), route[:p.gap]...), part.stop)
	if part.delivery == 0 {
		return append(longer, route[p.gap:]...)
	}
	return append(append(append(longer, route[p.gap:p.deliveryGap]...), part.delivery), route[p.deliveryGap:]...)
}

// A shortlist keeps as many of the shortest places as it has capacity for, in order.
type shortlist []place

func (s *shortlist) offer(p place) {
	at := len(*s)
	for at > 0 && p.added < (*s)[at-1].added {
		at--
	}
	if at < cap(*s) {
		*s = slices.Insert((*s)[:min(len(*s), cap(*s)-1)], at, p)
	}
}

// A guest is a customer who is looking for a place on a tour.
type guest struct {
	*vrp.Stop
	*tour
	index    int
	hours    vrp.Window
	handling vrp.Handling
	travel   *vrp.Travel
	allowed  span
}

func (w *weaver) newGuest(r *tour, stop int) guest {
	s, t := &w.in.Stops[stop], r.vehicle
	return guest{s, r, stop, w.hours[stop], s.Handling(w.fleet[t].Class), &w.travels[t], w.allowedGaps(r, stop)}
}

// places returns the shortest few that the tour's times and loads do not rule out.
func (w *weaver) places(r *tour, p part, few int) shortlist {
	w.work += len(r.calls)
	g, spare := w.newGuest(r, p.stop), math.Inf(1)
	if limit := w.fleet[r.vehicle].MaxDistance; limit > 0 && r.feasible {
		spare = limit + vrp.Tolerance - r.distance
	}
	var best shortlist
	for gap := g.allowed.first; gap <= g.allowed.last; gap++ {
		c := &r.calls[gap]
		if !g.mayMeet(gap) || !w.mayLoad(&g, gap) || p.delivery != 0 && !r.carries(gap, w.ties[p.stop].Shipment) {
			continue
		}
		w.work += 2
		if at, fits := w.visit(&g, c.stop, c.done, gap); fits && at.added <= spare {
			if best == nil {
				best = make(shortlist, 0, few)
			}
			best.offer(at)
		}
	}
	if p.delivery == 0 || best == nil {
		return best
	}
	pairs, delivery := make(shortlist, 0, few), w.newGuest(r, p.delivery)
	for _, pickup := range best {
		w.deliver(&pairs, &delivery, pickup)
	}
	return slices.DeleteFunc(pairs, func(p place) bool { return p.added > spare })
}

// mayMeet reports whether a gap and the guest's hours overlap, and its trip can wait for its goods.
func (g *guest) mayMeet(gap int) bool {
	c, release := &g.calls[gap], needs(g.Stop).Release
	return c.done <= g.hours.Close+vrp.Tolerance && g.hours.Open <= g.calls[gap+1].latest+vrp.Tolerance &&
		(release == 0 || release <= g.calls[c.trip].latest+vrp.Tolerance)
}

// mayLoad reports whether the goods that come from a depot, or go to one, have room and their turn in a gap.
func (w *weaver) mayLoad(g *guest, gap int) bool {
	if w.in.Backhauls != vrp.MixedIn {
		before, after := g.calls[gap].stop, g.calls[gap+1].stop
		if before > 0 && w.in.Stops[before].Takes() && g.Brings() || after > 0 && w.in.Stops[after].Brings() && g.Takes() {
			return false
		}
	}
	for kind, rooms := range g.rooms {
		if brought := g.Delivery(kind); brought > 0 && brought > rooms[gap].before {
			return false
		}
		if taken := g.Pickup(kind); taken > 0 && taken > rooms[gap].after {
			return false
		}
	}
	return true
}

func (r *tour) carries(gap int, s *vrp.Shipment) bool {
	for kind, rooms := range r.rooms {
		if s.Amount(kind) > rooms[gap].here {
			return false
		}
	}
	return true
}

// visit takes a vehicle that is free at some time to the guest, and on to the call after a gap.
func (w *weaver) visit(g *guest, from int, free float64, gap int) (at place, fits bool) {
	there, next := g.travel.Leg(from, g.index), &g.calls[gap+1]
	start := max(free+there.Duration, g.hours.Open)
	if len(needs(g.Stop).Windows) > 1 {
		start = max(start, g.WindowAt(start).Open)
	}
	if start > g.hours.Close+vrp.Tolerance {
		return at, false
	}
	on := g.travel.Leg(g.index, next.stop)
	if at.gap, at.done = gap, start+g.handling.Service; g.handling.Setup > 0 && !w.in.SamePlace(from, g.index) {
		at.done += g.handling.Setup
	}
	at.added = there.Distance + on.Distance - min(g.calls[gap].onward.Distance, math.MaxFloat64)
	return at, at.done+on.Duration <= next.latest+vrp.Tolerance && at.added <= math.MaxFloat64
}

// deliver offers the places for a delivery whose pickup has one.
func (w *weaver) deliver(pairs *shortlist, g *guest, pickup place) {
	s := w.ties[g.index].Shipment
	from, free, ride := s.Pickup, pickup.done, 0.0
	onward := g.travel.Leg(from, g.calls[pickup.gap+1].stop)
	for gap := pickup.gap; gap <= g.allowed.last && free <= g.hours.Close+vrp.Tolerance && g.carries(gap, s); gap++ {
		if w.work++; gap >= g.allowed.first && g.mayMeet(gap) && w.mayLoad(g, gap) {
			w.work += 2
			at, fits := w.visit(g, from, free, gap)
			if fits && (s.MaxRide == 0 || ride+g.travel.Leg(from, g.index).Duration <= s.MaxRide+vrp.Tolerance) {
				added := pickup.added + at.added + min(g.calls[gap].onward.Distance, math.MaxFloat64) - onward.Distance
				pairs.offer(place{gap: pickup.gap, deliveryGap: gap, added: added})
			}
		}
		next := &g.calls[gap+1]
		from, free, ride = next.stop, max(free+onward.Duration, next.opens)+next.work, ride+onward.Duration+next.work
		if onward = next.onward; s.MaxRide > 0 && ride > s.MaxRide+vrp.Tolerance {
			return
		}
	}
}

// allowedGaps returns those that positions and locks leave to a customer.
func (w *weaver) allowedGaps(r *tour, stop int) span {
	gaps, n, tie := r.gaps, len(r.route), &w.ties[stop]
	if n > 0 && w.position(r.route[0]) == vrp.First {
		gaps.first = max(gaps.first, 1)
	}
	if n > 0 && w.position(r.route[n-1]) == vrp.Last {
		gaps.last = min(gaps.last, n-1)
	}
	if w.position(stop) == vrp.First {
		gaps.last = min(gaps.last, 0)
	} else if w.position(stop) == vrp.Last {
		gaps.first = max(gaps.first, n)
	}
	for i := len(w.heads[r.vehicle]); i < n && (tie.Rank > 0 || tie.Aboard); i++ {
		switch rank := w.ties[r.route[i]].Rank; {
		case tie.Aboard && w.in.IsDepot(r.route[i]), tie.Rank > 0 && rank > tie.Rank:
			gaps.last = min(gaps.last, i)
		case rank > 0 && rank < tie.Rank:
			gaps.first = max(gaps.first, i+1)
		}
	}
	return gaps
}

func (w *weaver) position(stop int) vrp.Position { return needs(&w.in.Stops[stop]).Position }

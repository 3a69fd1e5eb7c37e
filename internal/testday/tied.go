package testday

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// RandomTied returns a valid day like those of [Random], with any mix of the further rules on top: shipments, sets,
// groups, positions, goods, backhauls, pauses, reloads, releases, lateness, overtime, fairness and locks. Most locked
// heads can be driven, but not all.
func RandomTied(rng *rand.Rand, customers int) *vrp.Instance {
	d := drawDay(rng, customers, 0, 0.05, 0.15, 0.15, 0.3, 0.3, 0.5, 0.8)
	d.richness = oneOf(rng, 0.1, 0.2, 0.2, 0.3, 0.3, 0.5, 0.75, 1)
	if d.chance(0.4) {
		d.Objective = vrp.Cost
	}
	d.drawShipments()
	d.drawSetsAndGroups()
	d.drawPositions()
	d.drawGoods()
	d.drawBackhauls()
	d.drawPauses()
	d.drawReloads()
	d.drawReleases()
	if d.Objective == vrp.Cost {
		d.drawLateness()
		d.drawFairness()
	}
	d.drawLocks()
	return d.Instance
}

// shuffled returns the customers in a random order.
func (d *day) shuffled() []int {
	stops := d.rng.Perm(d.Customers())
	for i := range stops {
		stops[i]++
	}
	return stops
}

// share draws a number of customers that is about one of the shares of all.
func (d *day) share(shares ...float64) int {
	return min(d.Customers(), int(oneOf(d.rng, shares...)*float64(d.Customers())+1+d.rng.Float64()))
}

func (d *day) drawShipments() {
	if !d.has() && !d.chance(0.15) {
		return
	}
	limited := oneOf(d.rng, 0, 0.5, 1)
	for pair := range slices.Chunk(d.shuffled()[:d.share(0.3, 0.6, 1)], 2) {
		if len(pair) < 2 {
			break
		}
		slices.SortStableFunc(pair, func(a, b int) int {
			return cmp.Compare(d.Stops[a].Hours().Open, d.Stops[b].Hours().Open)
		})
		s := vrp.Shipment{Pickup: pair[0], Delivery: pair[1]}
		if d.chance(0.9) {
			s.Amounts = d.amounts(1, 12)
		}
		if d.chance(limited) {
			from, to := d.Stops[s.Pickup], d.Stops[s.Delivery]
			s.MaxRide = max(1, d.round(math.Hypot(from.X-to.X, from.Y-to.Y)+d.between(-2, oneOf(d.rng, 15.0, 60))))
		}
		for _, stop := range pair {
			if end := &d.Stops[stop]; d.chance(0.85) {
				end.Demand, needs(end).Deliveries, needs(end).Pickups = 0, nil, nil
			}
		}
		d.Shipments = append(d.Shipments, s)
	}
}

// lists cuts stops into lists of two or three.
func (d *day) lists(stops []int) (lists [][]int) {
	for len(stops) > 1 {
		n := min(len(stops), oneOf(d.rng, 2, 2, 3))
		lists, stops = append(lists, stops[:n:n]), stops[n:]
	}
	return lists
}

// bundled returns a function that reports whether a customer is in a shipment or a set.
func (d *day) bundled() func(int) bool {
	ties := d.Ties()
	return func(stop int) bool { return ties != nil && ties[stop].Bundle != nil }
}

func (d *day) drawSetsAndGroups() {
	if d.has() {
		d.Together = d.lists(d.shuffled()[:d.share(0.15, 0.35)])
	}
	if !d.has() {
		return
	}
	free := slices.DeleteFunc(d.shuffled(), d.bundled())
	d.OneOf = d.lists(free[:min(len(free), d.share(0.2, 0.5, 1))])
	for _, group := range d.OneOf {
		for _, stop := range group {
			d.Stops[stop].Priority, d.Stops[stop].Prize = d.Stops[group[0]].Priority, d.Stops[group[0]].Prize
		}
	}
}

// drawPositions gives no bundle two firsts or two lasts, and no shipment one that its order forbids.
func (d *day) drawPositions() {
	if !d.has() {
		return
	}
	ties := d.Ties()
	for _, stop := range d.shuffled()[:d.share(0.05, 0.15)] {
		position, tie := oneOf(d.rng, vrp.First, vrp.Last), vrp.Tie{}
		if ties != nil {
			tie = ties[stop]
		}
		if s := tie.Shipment; s != nil {
			position = map[int]vrp.Position{s.Pickup: vrp.First, s.Delivery: vrp.Last}[stop]
		}
		if !slices.ContainsFunc(tie.Bundle, func(mate int) bool { return needs(&d.Stops[mate]).Position == position }) {
			needs(&d.Stops[stop]).Position = position
		}
	}
}

func (d *day) drawGoods() {
	if d.has() {
		d.Apart = [][2]string{{"food", "fuel"}, {"fuel", "paint"}}[:1+d.rng.IntN(2)]
		d.someStops(0.6, func(s *vrp.Stop) { needs(s).Goods = oneOf(d.rng, "food", "food", "fuel", "fuel", "paint") })
	}
}

func (d *day) drawBackhauls() {
	if !d.has() {
		return
	}
	d.Backhauls = oneOf(d.rng, vrp.AfterDeliveries, vrp.NeverAlone)
	d.someStops(0.35, func(s *vrp.Stop) { s.Demand, needs(s).Deliveries, needs(s).Pickups = 0, nil, d.amounts(1, 10) })
}

func (d *day) drawReleases() {
	d.stopRule(0.4, func(s *vrp.Stop) { needs(s).Release = d.between(1, max(1, min(horizon/2, s.Hours().Close-side/2))) })
}

func (d *day) drawLateness() {
	d.stopRule(0.6, func(s *vrp.Stop) {
		n := needs(s)
		n.Due, n.LatePrice = d.between(0, horizon/2), d.between(0.5, oneOf(d.rng, 1.0, 5))
		if s.Window != nil {
			n.Due = s.Window.Close
			s.Window.Close += oneOf(d.rng, math.Inf(1), d.between(5, 60))
		}
	})
	d.typeRule(0.8, func(v *vrp.VehicleType) {
		if v.Overtime = new(vrp.Overtime{Price: d.between(0.5, 4)}); d.chance(0.5) {
			v.Overtime.AfterDuty = d.between(side/2, 3*side)
		} else {
			v.Overtime.AfterTime = d.between(side, 0.7*horizon)
		}
	})
}

func (d *day) drawFairness() {
	if d.has() {
		d.Fairness = oneOf(d.rng, vrp.Fairness{Duty: 1.0 / 64}, vrp.Fairness{Stops: 8}, vrp.Fairness{Load: 0.25},
			vrp.Fairness{Duty: 1.0 / 256, Stops: 2, Load: 0.125})
	}
	limited := !slices.ContainsFunc(d.Fleet(), func(v vrp.VehicleType) bool { return v.Count == vrp.Unlimited })
	if d.has() && limited {
		d.Fairness.Idle = d.between(20, 200)
	}
}

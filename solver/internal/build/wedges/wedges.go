// Package wedges builds long, narrow routes that point at the depot. A vehicle with many stops can make most of them on
// its way out and back (Daganzo, 1984). Savings make round routes instead, and an annealing is slow to draw those out.
package wedges

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/build/savings"
	"github.com/caravan/caravan/solver/internal/build/seed"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "wedges",
	Summary: "cuts the map into vehicle loads that point at the depot; where those do not suit, builds as savings does",
	Rich:    true,
	New:     func(map[string]float64) search.Method { return seed.Method(build) },
}

const (
	// square is the number of stops at which a wedge is as wide as it is long. One with more is longer in proportion.
	square = 12
	// longest is the most stops in a wedge, for the time to order them grows with their square.
	longest = 500
	// lookahead is how many customers beyond a cut may fill the room that is left before it.
	lookahead = 30
)

type customer struct {
	number          int32
	radius, bearing float64
	load            int64
}

func build(t *search.Turn) {
	p := t.Plan
	wedges := cut(p)
	if wedges == nil {
		savings.Build(t)
		return
	}
	solution := p.Solution()
	for _, wedge := range wedges {
		if p.Halted() || !t.Budget.Spend(1+len(wedge)*len(wedge)/500) {
			break
		}
		solution.Routes = append(solution.Routes, tour(p.Space, wedge, search.Dice(t.Rand.Uint64())))
	}
	p.Load(solution)
}

// cut divides the absent customers into vehicle loads. It returns nil unless only the load limits a route, the day lies
// on a map, and the routes are long.
func cut(p *plan.Plan) [][]customer {
	if p.Rich || p.Timed || p.Instance.Distances != nil {
		return nil
	}
	var all []customer
	bearings := seed.Bearings(p.Space)
	for _, c := range p.Absentees(nil) {
		if load := p.Stops[c].Demand; load <= p.Capacity {
			all = append(all, customer{c, float64(p.Dist(0, c)), bearings[c], load})
		}
	}
	size := len(all) / int(max(1, p.VehiclesFor(totalLoad(all))))
	if size < square {
		return nil
	}
	c := cutter{space: p.Space, aspect: float64(size) / square}
	if c.halve(all); slices.ContainsFunc(c.wedges, func(w []customer) bool { return len(w) > longest }) {
		return nil
	}
	return c.wedges
}

func totalLoad(customers []customer) (sum int64) {
	for _, c := range customers {
		sum += c.load
	}
	return sum
}

type cutter struct {
	space  *plan.Space
	aspect float64 // the length of a wedge over its width
	wedges [][]customer
}

// halve cuts a district in two, across or along, until each piece is one load.
func (c *cutter) halve(district []customer) {
	vehicles := c.space.VehiclesFor(totalLoad(district))
	if vehicles <= 1 {
		c.wedges = append(c.wedges, district)
		return
	}
	order := byBearing
	if length, width := extent(district); length > c.aspect*width {
		order = farthestFirst
	}
	slices.SortFunc(district, order)
	first := fill(district, vehicles/2*c.space.Capacity)
	c.halve(district[:first])
	c.halve(district[first:])
}

func byBearing(a, b customer) int     { return cmp.Compare(a.bearing, b.bearing) }
func farthestFirst(a, b customer) int { return cmp.Compare(b.radius, a.radius) }

// extent returns the standard deviations of a district, towards the depot and across.
func extent(district []customer) (length, width float64) {
	var radius, bearing float64
	n := float64(len(district))
	for _, c := range district {
		radius, bearing = radius+c.radius/n, bearing+c.bearing/n
	}
	for _, c := range district {
		along, across := c.radius-radius, (c.bearing-bearing)*radius
		length, width = length+along*along/n, width+across*across/n
	}
	return math.Sqrt(length), math.Sqrt(width)
}

// fill moves to the front the first customers that fit in some room, and returns how many they are.
func fill(district []customer, room int64) (count int) {
	for i := 0; i < min(len(district), count+lookahead) && room > 0; i++ {
		if c := district[i]; c.load <= room {
			district[i], district[count] = district[count], c
			room, count = room-c.load, count+1
		}
	}
	return count
}

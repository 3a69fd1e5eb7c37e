package wedges

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// tour orders a wedge by cheapest insertion: the farthest customer first, and then the others at random.
func tour(s *plan.Space, wedge []customer, dice search.Dice) []int {
	slices.SortFunc(wedge, farthestFirst)
	for i := 2; i < len(wedge); i++ {
		j := 1 + dice.Below(i)
		wedge[i], wedge[j] = wedge[j], wedge[i]
	}
	stops := []int{0, 0}
	for _, c := range wedge {
		stops = slices.Insert(stops, cheapest(s, stops, c.number), int(c.number))
	}
	return stops[1 : len(stops)-1]
}

// cheapest returns the position at which a customer adds least to a round trip.
func cheapest(s *plan.Space, stops []int, c int32) (best int) {
	least, in := int64(math.MaxInt64), s.Dist(0, c)
	for i := 1; i < len(stops); i++ {
		out := s.Dist(c, int32(stops[i]))
		if detour := in + out - s.Dist(int32(stops[i-1]), int32(stops[i])); detour < least {
			best, least = i, detour
		}
		in = out
	}
	return best
}

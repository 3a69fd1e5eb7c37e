// Package relaxed serves the methods that search through overloaded and late plans: it has their self-adjusting
// penalties, a way to force a plan onto fewer vehicles, and the frame of a tabu search.
package relaxed

import (
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/vrp"
)

// Penalties are weights that adjust to the search, within bounds.
type Penalties struct {
	plan.Weights
	// par is where a breach costs about as much as the driving that it stands for, whatever the instance's units.
	par plan.Weights
}

// How far below and above par a weight may go.
const (
	mildest  = 1e-2
	harshest = 1e3
)

// NewPenalties starts from the given prices, in the instance's units, or else from the nearest bound.
func NewPenalties(s *plan.Space, overload, lateness float64) Penalties {
	var farthest int64 = 1
	for c := range int32(1 + s.Customers()) {
		if s.Time(0, c) <= s.Stops[0].Close {
			farthest = max(farthest, s.Dist(0, c))
		}
	}
	p := Penalties{
		Weights: s.Weigh(overload, lateness),
		par:     plan.Weights{Overload: 10 * float64(farthest) / float64(max(1, s.Capacity)), Warp: s.Pace()},
	}
	p.Scale(1, 1)
	return p
}

// Scale multiplies the two weights.
func (p *Penalties) Scale(overload, warp float64) {
	p.Overload = min(max(p.Overload*overload, mildest*p.par.Overload), harshest*p.par.Overload)
	p.Warp = min(max(p.Warp*warp, mildest*p.par.Warp), harshest*p.par.Warp)
}

// Follow raises by the factor the weight of each rule that a plan of that cost breaks, and lowers the other's.
func (p *Penalties) Follow(c plan.Cost, factor float64) {
	step := func(breach int64) float64 {
		if breach > 0 {
			return factor
		}
		return 1 / factor
	}
	p.Scale(step(c.Overload), step(c.Warp))
}

// Fleet returns the most vehicles that a plan may use and still beat the score.
func Fleet(s *plan.Space, best vrp.Score) int {
	if s.FleetFirst() {
		return best.Vehicles
	}
	return s.Fleet
}

// MayShrink reports whether vehicles count, and the plan's load would fit in one fewer.
func MayShrink(p *plan.Plan) bool {
	var load int64
	for r := range p.Routes() {
		load += p.RouteLoad(r)
	}
	return p.FleetFirst() && p.Vehicles() > 1 && load <= int64(p.Vehicles()-1)*p.Capacity
}

package ruin

import (
	"math"

	"github.com/caravan/caravan/solver/internal/plan"
)

type settings struct {
	hot, cold, ample, removed, cross, feasible float64
	longest, places, trades                    int
}

const (
	// longRoute is the mean number of customers from which routes count as long.
	longRoute = 30
	// fewShipped is the most stops for which shipments on the smallest fleet get more heat, and more leave to break
	// rules. Such plans lie far apart, and a small one has the time to look for another.
	fewShipped = 250
	// shapeless is how many times as long a plan takes to set if no window or backhaul holds it in shape.
	shapeless = 6
	// bustling is the share of the shifts that is work from which routes hold each other in place, and need more heat.
	bustling = 0.65
	// onRoads scales the temperatures of a plain day with a table of travel, which was measured to set better so.
	onRoads = 0.55
	// quench is the share of the cooling, at its end, in which the temperature falls to nothing.
	quench = 0.12
)

// suit returns the settings for a plan. Long routes that nothing holds in shape melt sooner, so on a rich day they get
// a cooler schedule, and smaller steps.
func (s settings) suit(p *plan.Plan) settings {
	switch long := p.Customers()-p.Unserved() >= longRoute*max(1, p.Vehicles()); {
	case p.Waits() || p.Backhauls():
	case p.Rich && long:
		s.hot, s.cold, s.removed, s.places = 0.3*s.hot, 0.55*s.cold, 0.7*s.removed, 1+s.places*5/9
	default:
		s.ample *= shapeless
	}
	if !p.Rich && p.Instance.Distances != nil {
		s.hot, s.cold = onRoads*s.hot, onRoads*s.cold
	}
	if s.ample > 0 && !p.Rich && busy(p) >= bustling {
		s.hot *= 2
	}
	if p.FleetFirst() && len(p.Instance.Shipments) > 0 && p.Customers() <= fewShipped && s.feasible < 1 {
		s.hot, s.feasible = 4*s.hot, 0.43*s.feasible
	}
	return s
}

// temperature is in mean legs. A schedule that is short of time starts cooler, and spoils less than it can mend.
func (s *settings) temperature(effort, cooled float64) float64 {
	const frozen = 0.02 // of the last temperature; at none at all, no step could pass
	hot := s.hot
	if effort < s.ample {
		hot = max(s.cold, hot*math.Sqrt(effort/s.ample))
	}
	return hot * math.Pow(s.cold/hot, cooled) * min(1, max(frozen, (1-cooled)/quench))
}

// busy returns the share of the shifts of the vehicles in use that is driving or service, on a plain day.
func busy(p *plan.Plan) float64 {
	var work float64
	for r := range p.Routes() {
		for _, v := range p.Visits(r)[:p.Size(r)+1] {
			work += float64(v.Travel + p.Stops[v.Stop].Service)
		}
	}
	return work / float64(max(1, p.Vehicles())) / float64(max(1, p.Stops[0].Close))
}

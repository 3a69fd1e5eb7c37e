// Package testday gives tests random days with any mix of the model's rules, and the best score of a small one.
package testday

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// Every day is drawn to one scale, so that windows and limits bind whatever the number of customers.
const (
	side    = 40  // of the square that holds the stops
	horizon = 300 // about when the day ends
)

// Random returns a valid day. Each rule is in it by chance, and the chance is itself drawn, so that some days are
// plain, some have one rule and some have all. Half of the days have only whole times, amounts and distances, so that
// limits are met exactly. The fleet may be too small, and a stop may be one that nobody can serve.
func Random(rng *rand.Rand, customers int) *vrp.Instance {
	return drawDay(rng, customers, 0.05, 0.15, 0.3, 0.3, 0.5, 0.5, 0.75, 1).Instance
}

func drawDay(rng *rand.Rand, customers int, richnesses ...float64) *day {
	d := &day{Instance: &vrp.Instance{}, rng: rng, whole: rng.IntN(2) == 0}
	d.richness = oneOf(rng, richnesses...)
	d.Objective = oneOf(rng, vrp.Fleet, vrp.Distance, vrp.Cost)
	typed := rng.IntN(6) > 0
	d.drawStops(customers, typed)
	d.drawTravel()
	d.drawLoads()
	d.drawWindows()
	d.drawHandling()
	d.drawWorth()
	if typed {
		d.drawFleet()
	} else {
		d.drawPlainFleet()
	}
	return d
}

// A day is an instance that is being drawn.
type day struct {
	*vrp.Instance
	rng      *rand.Rand
	whole    bool
	richness float64
}

// has decides whether the day has some rule.
func (d *day) has() bool { return d.chance(d.richness) }

func (d *day) chance(p float64) bool { return d.rng.Float64() < p }

func (d *day) between(low, high float64) float64 { return d.round(low + (high-low)*d.rng.Float64()) }

func (d *day) round(x float64) float64 {
	if d.whole {
		return math.Round(x)
	}
	return x
}

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// stopRule decides whether the day has a rule, and if so gives it to about that share of the customers.
func (d *day) stopRule(share float64, give func(*vrp.Stop)) {
	if d.has() {
		d.someStops(share, give)
	}
}

func (d *day) someStops(share float64, give func(*vrp.Stop)) {
	for i := 1; i <= d.Customers(); i++ {
		if d.chance(share) {
			give(&d.Stops[i])
		}
	}
}

func needs(s *vrp.Stop) *vrp.Needs {
	if s.Needs == nil {
		s.Needs = &vrp.Needs{}
	}
	return s.Needs
}

func (d *day) drawStops(customers int, typed bool) {
	if typed && d.has() {
		d.ExtraDepots = 1 + d.rng.IntN(3)
	}
	shared, hours := d.has(), d.has()
	for i := range 1 + customers + d.ExtraDepots {
		s := vrp.Stop{ID: fmt.Sprint("s", i), X: d.between(0, side), Y: d.between(0, side)}
		if shared && i > 0 && d.chance(0.4) {
			twin := oneOf(d.rng, d.Stops...)
			s.X, s.Y = twin.X, twin.Y
		}
		if hours && (i == 0 || i > customers) && d.chance(0.8) {
			s.Window = &vrp.Window{Open: d.between(0, horizon/5), Close: d.between(0.6*horizon, 1.2*horizon)}
		}
		if s.Window != nil && i > customers && d.chance(0.2) {
			s.Window.Open = d.between(0, 0.55*horizon) // a route that ends here may have to wait
		}
		d.Stops = append(d.Stops, s)
	}
}

func (d *day) drawLoads() {
	if d.has() {
		d.Loads = slices.Clone([]string{"weight", "volume", "pallets"}[:1+d.rng.IntN(3)])
	}
	d.someStops(0.9, func(s *vrp.Stop) {
		if d.Loads == nil || d.chance(0.1) {
			s.Demand = d.between(0, 10)
		} else {
			needs(s).Deliveries = d.amounts(0, 10)
		}
	})
	d.stopRule(0.5, func(s *vrp.Stop) {
		if needs(s).Pickups = d.amounts(0, 12); d.chance(0.5) {
			s.Demand, s.Needs.Deliveries = 0, nil
		}
	})
}

// amounts draws one for each kind of load.
func (d *day) amounts(low, high float64) []float64 {
	amounts := make([]float64, d.LoadKinds())
	for kind := range amounts {
		amounts[kind] = d.between(low, high)
	}
	return amounts
}

func (d *day) drawWindows() {
	widest := oneOf(d.rng, 15.0, 60, 150)
	if d.chance(0.4) || d.has() {
		d.someStops(0.7, func(s *vrp.Stop) {
			opens := d.between(0, 0.7*horizon)
			s.Window = &vrp.Window{Open: opens, Close: opens + d.between(0, widest)}
		})
	}
	d.stopRule(0.5, func(s *vrp.Stop) {
		windows, opens := make([]vrp.Window, 1+d.rng.IntN(4)), d.between(0, horizon/3)
		for i := range windows {
			windows[i] = vrp.Window{Open: opens, Close: opens + d.between(0, widest/3)}
			opens = windows[i].Close + d.between(1, horizon/4)
		}
		if d.chance(0.1) {
			windows[len(windows)-1].Close = math.Inf(1)
		}
		s.Window, needs(s).Windows = nil, windows
	})
}

func (d *day) drawHandling() {
	d.someStops(oneOf(d.rng, 0, 0.8, 1), func(s *vrp.Stop) { s.Service = d.between(0, 10) })
	d.stopRule(0.6, func(s *vrp.Stop) { s.Setup = d.between(1, 20) })
}

func (d *day) drawWorth() {
	d.stopRule(0.4, func(s *vrp.Stop) { s.Priority = oneOf(d.rng, 1, 1, 2, 5, 100) })
	d.stopRule(oneOf(d.rng, 0.3, 0.6, 1), func(s *vrp.Stop) { s.Prize = d.between(1, oneOf(d.rng, 15.0, 60, 300)) })
}

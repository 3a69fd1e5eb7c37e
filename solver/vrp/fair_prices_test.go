package vrp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/vrp"
)

// ring has customers all around the depot, for two vans. Its lengths, times and loads are in units of the scale.
func ring(customers int, scale float64) *vrp.Instance {
	day := &vrp.Instance{Objective: vrp.Cost, Stops: []vrp.Stop{{}}}
	day.Types = []vrp.VehicleType{{Count: 2, Capacities: []float64{float64(customers-1) * scale}}}
	for i := range customers {
		y, x := math.Sincos(2 * math.Pi * float64(i) / float64(customers))
		day.Stops = append(day.Stops,
			vrp.Stop{X: (10 + float64(i)/5) * x * scale, Y: 10 * y * scale, Demand: scale, Service: scale})
	}
	return day
}

// bestCut returns the customers of the smaller route, in the best plan that gives each van an arc of a ring.
func bestCut(day *vrp.Instance) (smaller int) {
	n, least := day.Customers(), inf
	for first := range n {
		order := make([]int, n)
		for i := range order {
			order[i] = 1 + (first+i)%n
		}
		for cut := 1; cut <= n/2; cut++ {
			score, broken := vrp.Check(day, vrp.Solution{Routes: [][]int{order[:cut], order[cut:]}})
			if broken == nil && score.Cost < least {
				smaller, least = cut, score.Cost
			}
		}
	}
	return smaller
}

func each(weight float64) vrp.Fairness {
	return vrp.Fairness{Duty: weight, Stops: weight, Load: weight, Idle: weight}
}

func TestEachFairPriceEvensOutTheSharesWhateverTheUnits(t *testing.T) {
	for _, scale := range []float64{1e-3, 1, 1e4} {
		day := ring(12, scale)
		if smaller := bestCut(day); smaller > 2 {
			t.Fatalf("without fairness, the smaller route has %d stops already", smaller)
		}
		prices := day.FairPrices(each(1))
		for _, day.Fairness = range []vrp.Fairness{{Duty: prices.Duty}, {Stops: prices.Stops}, {Load: prices.Load}} {
			if smaller := bestCut(day); smaller < 5 {
				t.Errorf("at scale %g with %+v, the smaller route has %d stops of 12", scale, day.Fairness, smaller)
			}
		}
	}
}

func TestFairPricesGrowWithTheWeight(t *testing.T) {
	one, three := ring(12, 1).FairPrices(each(1)), ring(12, 1).FairPrices(each(3))
	if !near(three.Duty, 3*one.Duty) || !near(three.Stops, 3*one.Stops) || !near(three.Load, 3*one.Load) ||
		three.Idle < one.Idle {
		t.Errorf("weight 1 gives %+v, and weight 3 %+v", one, three)
	}
}

func TestThePriceOfAnIdleVehicleBringsOutTheDearest(t *testing.T) {
	day := ring(5, 1)
	day.Types = []vrp.VehicleType{
		{Count: 2, Costs: &vrp.Costs{Distance: 1}}, {Count: 1, Costs: &vrp.Costs{Fixed: 5000, Distance: 40, Duty: 10}},
	}
	without := testday.Optimum(day).Vehicles
	day.Fairness.Idle = day.FairPrices(each(1)).Idle
	if with := testday.Optimum(day).Vehicles; without != 1 || with != 3 {
		t.Errorf("%d vehicles are used without the price, and %d with it", without, with)
	}
}

func TestWhatADayLacksHasNoFairPrice(t *testing.T) {
	if prices := (&vrp.Instance{Stops: []vrp.Stop{{}}}).FairPrices(each(1)); prices != (vrp.Fairness{}) {
		t.Errorf("a day without customers has %+v", prices)
	}
	prices := ring(5, 0).FairPrices(each(1))
	if prices.Duty != 0 || prices.Load != 0 || prices.Stops == 0 || prices.Idle == 0 {
		t.Errorf("a day without travel or loads has %+v", prices)
	}
}

func TestFairPricesAreValidOnAnyDay(t *testing.T) {
	for seed := range uint64(500) {
		day := testday.RandomTied(rand.New(rand.NewPCG(seed, 3)), 1+int(seed%20))
		prices := day.FairPrices(each(1))
		day.Objective, day.Fairness = vrp.Cost, vrp.Fairness{Duty: prices.Duty, Stops: prices.Stops, Load: prices.Load}
		if err := day.Validate(); err != nil || !(prices.Stops > 0 && prices.Idle > 0 && prices.Idle <= 1e15) {
			t.Errorf("seed %d: %+v: %v", seed, prices, err)
		}
	}
}

package wedges

import (
	"reflect"
	"testing"

	"github.com/caravan/caravan/solver/internal/build/savings"
	"github.com/caravan/caravan/solver/internal/build/seed/seedtest"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestConformance(t *testing.T) { seedtest.Conformance(t, Definition) }

// town returns 1,200 customers in a square that lies east of the depot.
func town(capacity float64) *vrp.Instance {
	rng := searchtest.Rand(1)
	var coordinates []float64
	for range 1200 {
		coordinates = append(coordinates, 100+100*rng.Float64(), 100*rng.Float64()-50)
	}
	return seedtest.Points(capacity, coordinates...)
}

func TestLongRoutesAreFullAndPointAtTheDepot(t *testing.T) {
	in := town(100)
	routes := seedtest.Build(t, Definition, in).Routes
	var length, width float64
	for _, route := range routes {
		for _, a := range route {
			b := in.Stops[route[len(route)/2]]
			length += max(in.Stops[a].X-b.X, b.X-in.Stops[a].X)
			width += max(in.Stops[a].Y-b.Y, b.Y-in.Stops[a].Y)
		}
	}
	if len(routes) != 12 || length < 2*width {
		t.Errorf("%d routes, %.1f times as long as wide", len(routes), length/width)
	}
}

func TestOtherDaysAreLeftToSavings(t *testing.T) {
	timed := town(100)
	timed.Stops[1].Window = &vrp.Window{Close: 500}
	for name, in := range map[string]*vrp.Instance{"short routes": town(5), "one route": town(0), "a window": timed} {
		if !reflect.DeepEqual(seedtest.Build(t, Definition, in), seedtest.Build(t, savings.Definition, in)) {
			t.Errorf("%s: not the plan of savings", name)
		}
	}
}

func TestACustomerThatNoVehicleCanCarryIsLeftOut(t *testing.T) {
	in := town(100)
	in.Stops[7].Demand = 101
	empty := plan.New(plan.NewSpace(in), vrp.Solution{})
	_, yielded := searchtest.Run(searchtest.Make(Definition), searchtest.Rand(1), empty, 1_000_000)
	if score, broken := vrp.Check(in, yielded[0]); broken != nil || score.Unserved != 1 {
		t.Errorf("%d are unserved, and the rules broken are %v", score.Unserved, broken)
	}
}

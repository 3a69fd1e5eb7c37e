package quick_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/internal/build/quick"
	"github.com/caravan/caravan/solver/vrp"
)

func tiedDay(seed, customers int) *vrp.Instance {
	return testday.RandomTied(rand.New(rand.NewPCG(uint64(seed), 3)), customers)
}

func complete(t testing.TB, in *vrp.Instance, start vrp.Solution) (vrp.Solution, vrp.Score) {
	t.Helper()
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	s := quick.Complete(in, start)
	score, broken := vrp.Check(in, s)
	if broken != nil {
		t.Fatalf("%v became %v, which breaks %v", start, s, broken)
	}
	return s, score
}

func TestEveryPlanKeepsEveryRuleAndIsNoWorseThanItsStart(t *testing.T) {
	for seed := range 500 {
		in := tiedDay(seed, seed%40)
		start, _ := complete(t, in, vrp.Solution{})
		for r := range start.Routes {
			if (seed+r)%2 == 0 {
				start.Routes[r] = nil
			}
		}
		before, _ := vrp.Check(in, start)
		if _, after := complete(t, in, start); in.Objective.Compare(after, before) > 0 {
			t.Fatalf("seed %d: %+v became %+v", seed, before, after)
		}
		if !reflect.DeepEqual(in, tiedDay(seed, seed%40)) {
			t.Fatalf("seed %d: the day has changed", seed)
		}
	}
}

func TestMostSmallDaysServeAsMuchAsTheOptimum(t *testing.T) {
	const days = 1000
	short, locksLost := 0, 0
	for seed := range days {
		in := tiedDay(seed, 7)
		_, got := complete(t, in, vrp.Solution{})
		best := testday.Optimum(in)
		if got.Priority > best.Priority || got.Unserved > best.Unserved {
			short++
		}
		if got.Priority/vrp.LockedPriority > best.Priority/vrp.LockedPriority {
			locksLost++
		}
	}
	if short > days/4 || locksLost > days/30 {
		t.Errorf("of %d days, %d serve less than they could, and %d fewer locked stops", days, short, locksLost)
	}
}

func TestLockedStopsPushOthersOffTheirVehicle(t *testing.T) {
	in := &vrp.Instance{
		Stops: []vrp.Stop{{}, {X: 1, Demand: 1}, {X: 2, Demand: 1}, {X: 3, Demand: 1}, {X: 4, Demand: 1}},
		Types: []vrp.VehicleType{{Count: 1, Capacities: []float64{3}}, {Count: 1}},
		Locks: []vrp.Lock{{Stops: []int{3}, Hold: vrp.AtHead}, {Stops: []int{1, 4}, Hold: vrp.InOrder}},
	}
	want := vrp.Solution{Routes: [][]int{{3, 1, 4}, {2}}, Types: []int{0, 1}}
	if got, _ := complete(t, in, vrp.Solution{Routes: [][]int{{3, 2}}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAHeadThatNeedsItsDeliveriesGetsThemAll(t *testing.T) {
	in := &vrp.Instance{
		Stops: []vrp.Stop{{}, {X: 1}, {X: 2}, {X: 3}, {X: 4}},
		Shipments: []vrp.Shipment{
			{Pickup: 1, Delivery: 3, Amounts: []float64{1}}, {Pickup: 2, Delivery: 4, Amounts: []float64{1}},
		},
		Types: []vrp.VehicleType{{Count: 1, Breaks: []vrp.Break{
			{Duration: 1, Windows: []vrp.Window{{Open: 5, Close: 9}}, MaxLoads: []float64{0}},
		}}},
		Locks: []vrp.Lock{{Stops: []int{1, 2}, Hold: vrp.AtHead}},
	}
	in.Stops[1].Window = &vrp.Window{Close: 1}
	if s, score := complete(t, in, vrp.Solution{}); score.Unserved > 0 {
		t.Errorf("got %v", s)
	}
}

func TestStopsStayWithTheirUsualDriver(t *testing.T) {
	in := scattered(40)
	in.Capacity, in.Objective, in.Types = 0, vrp.Cost, []vrp.VehicleType{{Count: 1}, {Count: 1}}
	in.Locks = []vrp.Lock{{Stops: []int{1, 2, 3}, Price: 5}, {Type: 1, Stops: []int{4, 5, 6}, Price: 5}}
	s, score := complete(t, in, vrp.Solution{})
	if score.Unserved > 0 ||
		slices.ContainsFunc(in.Timetables(s), func(t vrp.Timetable) bool { return t.Charges.Handovers > 0 }) {
		t.Errorf("got %v", s)
	}
}

func TestOneSmallVehicleReloadsAsOftenAsItMust(t *testing.T) {
	in := scattered(300)
	in.Capacity, in.Types = 0, []vrp.VehicleType{{Count: 1, Capacities: []float64{10}, Reloads: []int{0}}}
	if s, score := complete(t, in, vrp.Solution{}); score.Unserved > 0 || in.Timetables(s)[0].Trips != 30 {
		t.Errorf("got %+v, in %d trips", score, in.Timetables(s)[0].Trips)
	}
}

// shipping has shipments across a district, each of which a vehicle can serve alone. Their windows are so wide.
func shipping(shipments int, width float64) *vrp.Instance {
	rng := rand.New(rand.NewPCG(5, 6))
	in := &vrp.Instance{Capacity: 50, Stops: []vrp.Stop{{X: 250, Y: 250, Window: &vrp.Window{Close: 3000 + width}}}}
	for range shipments {
		x, y, opens := 500*rng.Float64(), 500*rng.Float64(), 400+1800*rng.Float64()
		in.Shipments = append(in.Shipments,
			vrp.Shipment{Pickup: len(in.Stops), Delivery: len(in.Stops) + 1, Amounts: []float64{10}})
		for range 2 {
			stop := vrp.Stop{X: x + 100*rng.Float64(), Y: y + 100*rng.Float64(), Service: 10}
			if !math.IsInf(width, 1) {
				stop.Window = &vrp.Window{Open: opens, Close: opens + width}
			}
			in.Stops, opens = append(in.Stops, stop), opens+160
		}
	}
	return in
}

func TestShipmentsShareRoutes(t *testing.T) {
	if _, score := complete(t, shipping(1000, 120), vrp.Solution{}); score.Unserved > 0 || score.Vehicles > 100 {
		t.Errorf("with windows: got %+v", score)
	}
	if _, score := complete(t, shipping(2000, math.Inf(1)), vrp.Solution{}); score.Unserved > 0 || score.Vehicles > 1 {
		t.Errorf("with all the time: got %+v", score)
	}
}

func BenchmarkShipments(b *testing.B) {
	breaks, rests := shipping(5000, 120), shipping(5000, 120)
	lunch := vrp.Break{Duration: 30, Windows: []vrp.Window{{Open: 1200, Close: 1400}}}
	breaks.Capacity, breaks.Types = 0, []vrp.VehicleType{{Count: vrp.Unlimited, Breaks: []vrp.Break{lunch}, MaxDuty: 2000}}
	rest := &vrp.Rest{Duration: 30, AfterDuty: 600}
	rests.Capacity, rests.Types = 0, []vrp.VehicleType{{Count: vrp.Unlimited, Rest: rest}}
	for _, c := range []struct {
		name string
		in   *vrp.Instance
	}{
		{"narrow windows", shipping(5000, 30)},
		{"wide windows", shipping(5000, 1000)},
		{"one route", shipping(5000, math.Inf(1))},
		{"breaks", breaks},
		{"rests", rests},
		{"largest day", shipping(vrp.MaxStops/2, 120)},
	} {
		b.Run(c.name, func(b *testing.B) {
			var score vrp.Score
			for b.Loop() {
				_, score = complete(b, c.in, vrp.Solution{})
			}
			b.ReportMetric(float64(score.Vehicles), "routes")
			b.ReportMetric(float64(score.Unserved), "unserved")
		})
	}
}

// lockAll holds each route of a plan to a vehicle of its own: its first half as a head, and the rest by another hold.
func lockAll(in *vrp.Instance, s vrp.Solution, hold vrp.Hold) {
	fleet := in.Fleet()
	in.Types, in.Locks, in.Capacity, in.Vehicles, in.Fairness.Idle = nil, nil, 0, 0, 0
	for r, route := range s.Routes {
		v, half := fleet[s.Type(r)], (len(route)+1)/2
		if v.Count = 1; in.IsDepot(route[half-1]) {
			half--
		}
		rest := slices.DeleteFunc(slices.Clone(route[half:]), in.IsDepot)
		in.Types = append(in.Types, v)
		in.Locks = append(in.Locks,
			vrp.Lock{Type: r, Stops: route[:half], Hold: vrp.AtHead}, vrp.Lock{Type: r, Stops: rest, Hold: hold})
	}
}

func TestTheLocksOfAFeasiblePlanAreNearlyAlwaysAllServed(t *testing.T) {
	const days = 400
	lost := 0
	for seed := range days {
		in := tiedDay(seed, 25)
		in.Locks = nil
		s, _ := complete(t, in, vrp.Solution{})
		lockAll(in, s, []vrp.Hold{vrp.InOrder, vrp.OnVehicle}[seed%2])
		if _, score := complete(t, in, vrp.Solution{}); score.Priority >= vrp.LockedPriority {
			lost++
		}
	}
	if lost > days/40 {
		t.Errorf("%d days of %d leave a locked stop out", lost, days)
	}
}

package warehouse

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

func (d *desk) offerTyped(actor string, turn uint64, s vrp.Solution) {
	score, _ := vrp.Check(d.in, s)
	d.send(Offer, subjects.Marshal(subjects.Offer{
		Actor: actor, Method: "any", Turn: turn, Part: turn != 0, Routes: s.Routes, Types: s.Types,
		Vehicles: score.Vehicles, Distance: score.Distance,
	}))
}

func (d *desk) reportTyped(actor string, turn uint64, s vrp.Solution) {
	report := subjects.Report{Actor: actor, Turn: turn, Current: s.Routes, Types: s.Types, Emptied: len(s.Routes) == 0}
	d.send(Report, subjects.Marshal(report))
}

// leased lists the type of each vehicle of a lease, but of no more of a type than a test needs.
func leased(reply *subjects.Reply) (types []int) {
	for _, a := range reply.Lease.Fleet {
		types = append(types, slices.Repeat([]int{a.Type}, min(a.Count, 50))...)
	}
	return types
}

// redeal gives a part's customers, but for some optional ones, to any of its vehicles, and now and then to another.
func redeal(in *vrp.Instance, reply *subjects.Reply, rng *rand.Rand) vrp.Solution {
	stops := slices.Concat(slices.Concat(reply.Routes...), reply.Lease.Unserved)
	rng.Shuffle(len(stops), func(i, j int) { stops[i], stops[j] = stops[j], stops[i] })
	stops = slices.DeleteFunc(stops, func(c int) bool {
		return in.Stops[c].Optional() && in.Stops[c].Priority == 0 && rng.IntN(2) == 0
	})
	routes := slices.Collect(slices.Chunk(stops, 3+rng.IntN(8)))
	if len(in.Types) == 0 {
		return vrp.Solution{Routes: routes}
	}
	return testbed.Deal(routes, append(leased(reply), rng.IntN(len(in.Types))), rng)
}

func TestWhateverComesBackARichPlanKeepsItsScoreAndItsVehicles(t *testing.T) {
	alike, byDistance := testbed.Fleet(300, 0, 0), testbed.Fleet(300, 5, 12)
	alike.Capacity, alike.Vehicles, byDistance.Objective = 10, 44, vrp.Distance
	for name, in := range map[string]*vrp.Instance{
		"drivers": testbed.Fleet(300, 70, 1), "unlimited": testbed.Fleet(300, 3, vrp.Unlimited),
		"alike": alike, "by distance": byDistance,
	} {
		d, rng := newDesk(t, in, searching+"parts: {stops: 40, routes: 2}"), seeded()
		d.offerTyped("seed", 0, vrp.Solution{})
		out, most := map[string]*subjects.Reply{}, 0
		for range 600 {
			d.now += 10 * time.Millisecond
			actor := fmt.Sprint("a", rng.IntN(6))
			if reply := out[actor]; reply != nil {
				d.offerTyped(actor, reply.Turn, redeal(in, reply, rng))
				d.reportTyped(actor, reply.Turn, redeal(in, reply, rng))
				delete(out, actor)
			} else if reply := d.ask(actor, subjects.Part); reply.Turn != 0 {
				out[actor] = reply
			}
			for _, plan := range d.parts.plans {
				checkRichPlan(t, d, plan)
				most = max(most, plan.leases)
			}
		}
		score, violations := vrp.Check(in, d.Best().Solution())
		if most < 4 || score.Unserved > 20 || score != d.Best().Score() || violations != nil {
			t.Errorf("%s: %d leases at once, and the best claims %+v and is %+v", name, most, d.Best().Score(), score)
		}
	}
}

func checkRichPlan(t *testing.T, d *desk, plan *sharedPlan) {
	score, violations := vrp.Check(d.in, plan.snapshot(nil).Solution)
	if score != plan.score || len(violations) > 0 {
		t.Fatalf("the plan is scored %+v, but is %+v with %v", plan.score, score, violations)
	}
	stops := slices.Concat(slices.Concat(stopsOf(plan.routes)...), plan.unserved)
	vehicles := slices.Clone(plan.garage.spare)
	for _, t := range plan.solutionOf(plan.free()).Types {
		vehicles[t]++
	}
	for _, a := range d.actors.inOrder {
		if l := a.turn.lease; l != nil && l.plan == plan {
			stops = append(stops, l.terms.Unserved...)
			for _, a := range l.terms.Fleet {
				vehicles[a.Type] += a.Count
			}
		}
	}
	all := slices.EqualFunc(vehicles, d.in.Types, func(n int, v vrp.VehicleType) bool { return n == v.Count })
	overdrawn := slices.ContainsFunc(plan.garage.spare, func(n int) bool { return n < 0 })
	if slices.Sort(stops); len(stops) != 300 || len(slices.Compact(stops)) != 300 || !all || overdrawn {
		t.Fatalf("%d stops and the vehicles %v are accounted for", len(stops), vehicles)
	}
}

func TestTheSameRoutesOnOtherTypesAreAnotherSolution(t *testing.T) {
	d, routes := newDesk(t, testbed.Fleet(20, 3, 1), searching), testbed.Routes(20, 10, nil)
	for _, s := range []vrp.Solution{
		{Routes: routes, Types: []int{0, 1}},
		{Routes: routes, Types: []int{1, 0}},
		{Routes: routes, Types: []int{1, 2}},
		{Routes: [][]int{routes[1], {}, routes[0]}, Types: []int{2, 0, 1}}, // as the last
		{Routes: routes, Types: []int{1, 1}},
		{Routes: routes, Types: []int{1, 3}},
		{Routes: routes},
	} {
		d.offerTyped("a", 0, s)
	}
	if got := d.Status(); got.Adults != 3 || got.Dropped != (subjects.Dropped{Repeated: 1, Infeasible: 3}) {
		t.Errorf("got %+v", got)
	}
	for range 20 {
		for _, a := range d.ask("a", subjects.Draw).Prohibited {
			if max(a.From, a.To) > 20 {
				t.Fatalf("%v is no arc", a)
			}
		}
	}
}

func TestUnderCostThePoolRanksByCost(t *testing.T) {
	for _, weights := range []string{"wait: 0", "time: 0.001, slack: 1"} {
		in := testbed.Fleet(20, 2, 20)
		in.Types[0].Costs.Distance = 100
		d := newDesk(t, in, searching+"pool: {weights: {"+weights+"}}")
		d.offerTyped("a", 0, vrp.Solution{Routes: testbed.Routes(20, 10, nil)})
		d.offerTyped("a", 0, vrp.Solution{Routes: testbed.Routes(20, 5, nil), Types: []int{1, 1, 1, 1}})
		if first, _ := d.pool.adults.At(0); first.score.Vehicles != 4 || d.Best().Vehicles != 4 {
			t.Errorf("%s: the first has %+v, and the best %+v", weights, first.score, d.Best())
		}
	}
}

func TestUnderCostAPartMayChangeItsVehiclesAndItsOptionalStops(t *testing.T) {
	for _, c := range []struct {
		routes  [][]int
		allowed bool
	}{
		{[][]int{{1, 2, 4}, {5, 7}, {8, 9}}, true}, // 3 and 6 have prizes
		{[][]int{{1, 2, 3, 4, 5, 6, 7, 8, 9}}, true},
		{[][]int{{1, 2, 3, 4, 5, 6, 7, 9}}, false}, // 8 is required
		{[][]int{{1, 2, 3, 4, 5, 6, 8, 9}}, false}, // 7 has a priority
	} {
		in := testbed.Fleet(9, 1, 3)
		in.Stops[7].Prize = 1
		d := newDesk(t, in, searching)
		d.offerTyped("seed", 0, vrp.Solution{Routes: [][]int{{1, 2, 3, 4}, {5, 6, 7, 8}}})
		d.reportTyped("a", d.ask("a", subjects.Part).Turn, vrp.Solution{Routes: c.routes})
		if got := d.ask("a", subjects.Part).Routes; equal(got, c.routes) != c.allowed {
			t.Errorf("after %v the plan is %v", c.routes, got)
		}
	}
}

func TestUnderCostALeanerPlanReplacesTheSharedOneAndTheCoolingGoesOn(t *testing.T) {
	in := testbed.Fleet(20, 2, 20)
	in.Types[0].Costs, in.Types[1].Costs = &vrp.Costs{Fixed: 10}, &vrp.Costs{Fixed: 1}
	d := newDesk(t, in, searching)
	d.offerTyped("seed", 0, vrp.Solution{Routes: testbed.Routes(20, 5, nil), Types: []int{0, 1, 1, 1}})
	d.anneal(50)
	for _, c := range []struct{ size, vehicle, want int }{{10, 0, 4}, {4, 1, 4}, {7, 1, 3}} {
		routes := testbed.Routes(20, c.size, nil)
		d.offerTyped("other", 0, vrp.Solution{Routes: routes, Types: slices.Repeat([]int{c.vehicle}, len(routes))})
		if reply := d.ask("a", subjects.Part); len(reply.Routes) != c.want || reply.Cooling.From != 45.0/95 {
			t.Errorf("%+v: got %+v", c, reply)
		}
	}
}

func TestALeaseOnAWholePlanHasEveryCustomerAndVehicle(t *testing.T) {
	for _, c := range []struct{ customers, served, unserved int }{{1000, 0, 1000}, {1000, 100, 900}, {5000, 100, 1400}} {
		d := newDesk(t, testbed.Fleet(c.customers, 200, 1), searching)
		d.offerTyped("seed", 0, testbed.Deal(testbed.Routes(c.served, 10, nil), testbed.Vehicles(d.in), seeded()))
		for _, actor := range []string{"a", "b", "a"} {
			if reply := d.ask(actor, subjects.Part); len(reply.Lease.Unserved) != c.unserved || len(leased(reply)) != 200 {
				t.Errorf("%+v: %d unserved, and %d vehicles", c, len(reply.Lease.Unserved), len(leased(reply)))
			}
		}
	}
}

// corner returns the customers nearest to the depot at (0, 0) as routes, and others that are farthest from it.
func corner(in *vrp.Instance, near, far int) vrp.Solution {
	all := sortedBy(in.Unserved(vrp.Solution{}), func(c int) float64 { return in.Distance(in.Customers()+1, c) })
	routes := slices.Collect(slices.Chunk(slices.Concat(all[:near], all[len(all)-far:]), 10))
	return testbed.Deal(routes, testbed.Vehicles(in), seeded())
}

func TestAPartGetsPlentyOfTheUnservedNearItAndMoreOfThoseWithPriority(t *testing.T) {
	for _, customers := range []int{1000, 10_000} {
		in := testbed.Fleet(customers, 5, 10)
		d := newDesk(t, in, searching+"parts: {stops: 120, routes: 2}")
		d.offerTyped("seed", 0, corner(in, 100, 100))
		var all, near, urgent int
		for range 20 {
			reply := d.ask("a", subjects.Part)
			stops := slices.Concat(reply.Routes...)
			for _, c := range reply.Lease.Unserved {
				if all++; gap(in, stops, c) < 250 {
					near++
				}
				urgent += min(1, in.Stops[c].Priority)
			}
		}
		if all < 20*15 || near < all*2/3 || near == all || urgent < all/4 {
			t.Errorf("of %d, %d were near and %d had a priority, which one in seven has", all, near, urgent)
		}
	}
}

func TestEveryIdleTypeIsTriedAndThoseNearAPartMostOften(t *testing.T) {
	in := testbed.Fleet(5000, 200, 1)
	d, plan := newDesk(t, in, searching+"parts: {stops: 40, routes: 2}"), corner(in, 200, 0)
	d.offerTyped("seed", 0, plan)
	tried, atCorner := map[int]bool{}, map[bool]int{}
	for turn := range 60 {
		reply := d.ask(fmt.Sprint("a", turn%2), subjects.Part)
		idle := slices.DeleteFunc(leased(reply), func(t int) bool { return slices.Contains(reply.Types, t) })
		if len(idle) != idleTypes {
			t.Fatalf("a lease has the idle types %v", idle)
		}
		for _, t := range idle {
			tried[t] = true
			atCorner[in.Types[t].Start == 5001]++
		}
	}
	if len(tried) != 200-len(plan.Routes) || atCorner[true] < atCorner[false] {
		t.Errorf("%d types were tried; by being of the nearest of five depots: %v", len(tried), atCorner)
	}
}

func TestTakersShareTheIdleVehiclesByCountOrElseByType(t *testing.T) {
	in := testbed.Fleet(10, 5, 1)
	in.Types[4].Count = 10
	g, rng := newGarage(in, nil), seeded()
	for range 2 {
		loan := fleetOf(g.lendNear([]int{1}, 2, rng), nil)
		if len(loan) != 3 || loan[2] != (subjects.Allowance{Type: 4, Count: 5}) {
			t.Errorf("got %v", loan)
		}
	}
}

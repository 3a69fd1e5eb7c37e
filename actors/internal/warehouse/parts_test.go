package warehouse

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// reshuffle deals most of a part's customers, and maybe its unserved ones, to routes of any size.
func reshuffle(reply *subjects.Reply, rng *rand.Rand) [][]int {
	stops := slices.Concat(slices.Concat(reply.Routes...), reply.Lease.Unserved)
	rng.Shuffle(len(stops), func(i, j int) { stops[i], stops[j] = stops[j], stops[i] })
	stops = stops[:len(stops)-rng.IntN(len(reply.Lease.Unserved)+2)]
	return slices.Collect(slices.Chunk(stops, 3+rng.IntN(8)))
}

func TestWhateverComesBackTheSharedPlanStaysFeasibleAndLeasesDisjoint(t *testing.T) {
	for _, objective := range []vrp.Objective{vrp.Fleet, vrp.Distance} {
		in, rng := testbed.Instance(300), seeded()
		in.Vehicles, in.Objective = 44, objective
		d := newDesk(t, in, searching+"parts: {stops: 40, routes: 2}")
		d.offer("seed", 0, testbed.Routes(200, 5, nil))
		out, most := map[string]*subjects.Reply{}, 0
		for range 2000 {
			d.now += 10 * time.Millisecond
			name := fmt.Sprint("a", rng.IntN(6))
			if reply := out[name]; reply != nil {
				d.report(name, reply.Turn, reshuffle(reply, rng))
				delete(out, name)
			} else if reply := d.ask(name, subjects.Part); reply.Turn != 0 {
				out[name] = reply
			}
			most = max(most, len(out))
			checkLeases(t, d, out)
		}
		if best := d.Best(); most < 4 || best.Unserved > 50 || d.score(best.Routes) != d.best.score {
			t.Errorf("%d leases at once, and the best is %+v", most, d.best.score)
		}
	}
}

func checkLeases(t *testing.T, d *desk, out map[string]*subjects.Reply) {
	for _, plan := range d.parts.plans {
		own := maps.Clone(out)
		maps.DeleteFunc(own, func(name string, _ *subjects.Reply) bool {
			return d.actors.byName[name].turn.lease.plan != plan
		})
		checkPlan(t, d, plan, own)
	}
}

func checkPlan(t *testing.T, d *desk, plan *sharedPlan, out map[string]*subjects.Reply) {
	score, violations := vrp.Check(d.in, vrp.Solution{Routes: stopsOf(plan.routes)})
	if score != plan.score || len(violations) > 0 {
		t.Fatalf("the plan is scored %+v, but is %+v with %v", plan.score, score, violations)
	}
	free := stopsOf(plan.free())
	stops, vehicles := slices.Concat(slices.Concat(free...), plan.unserved), len(free)+plan.spare
	for _, reply := range out {
		own := slices.Concat(slices.Concat(reply.Routes...), reply.Lease.Unserved, []int{0})
		for _, a := range slices.Concat(reply.Fixed, reply.Prohibited) {
			if !slices.Contains(own, a.From) || !slices.Contains(own, a.To) {
				t.Fatalf("%v is outside the part %v", a, own)
			}
		}
		stops, vehicles = append(stops, own[:len(own)-1]...), vehicles+reply.Lease.Vehicles
	}
	if slices.Sort(stops); len(stops) != 300 || len(slices.Compact(stops)) != 300 || vehicles != d.in.Vehicles {
		t.Fatalf("%d stops and %d vehicles are accounted for", len(stops), vehicles)
	}
}

func TestALongerPartIsSplicedInAndTheBestIsKept(t *testing.T) {
	d := newDesk(t, &vrp.Instance{Stops: []vrp.Stop{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}}}, searching)
	longest, long, short := [][]int{{2, 1, 3}}, [][]int{{1, 3, 2}}, [][]int{{1, 2, 3}}
	d.offer("seed", 0, long)
	turn := d.ask("a", subjects.Part).Turn
	offer := d.honest("a", turn, short)
	offer.Part = true
	d.send(Offer, subjects.Marshal(offer))
	d.report("a", turn, longest)
	if next := d.ask("a", subjects.Part); !equal(next.Routes, longest) || !equal(d.Best().Routes, short) {
		t.Errorf("the shared plan is %v, and the best %v", next.Routes, d.Best().Routes)
	}
}

func TestAPartMayNotStealStopsDropThemOrAddVehicles(t *testing.T) {
	d := newDesk(t, testbed.Instance(40), searching+"parts: {stops: 8, routes: 2}")
	d.offer("seed", 0, testbed.Routes(40, 4, nil))
	for i, spoil := range []func(a, b []int) [][]int{
		func(a, b []int) [][]int { return [][]int{a, append(b[1:4:4], (a[0]+b[0])%40+1)} },
		func(a, b []int) [][]int { return [][]int{a, b[1:]} },
		func(a, b []int) [][]int { return [][]int{a, b[:1], b[1:]} },
	} {
		reply := d.ask("a", subjects.Part)
		d.report("a", reply.Turn, spoil(reply.Routes[0], reply.Routes[1]))
		if got := d.Status().Dropped.Infeasible; got != i+1 || d.parts.plans[0].leases != 0 {
			t.Errorf("case %d: %d refused", i, got)
		}
	}
}

func TestALeaseExpires(t *testing.T) {
	d := newDesk(t, testbed.Instance(20), searching)
	d.offer("seed", 0, testbed.Routes(20, 5, nil))
	lost := d.ask("lost", subjects.Part)
	d.now = 5 * time.Second
	granted := d.ask("a", subjects.Part)
	d.report("lost", lost.Turn, testbed.Routes(20, 10, nil))
	if len(d.parts.plans) != 1 || len(granted.Routes) != 4 || d.Status().Dropped.Late != 1 || d.Best().Vehicles != 4 {
		t.Errorf("granted %+v, then %+v", granted, d.Status())
	}
}

func TestATakerWithNoRoomAnnealsARivalThatGivesWayToABetterOne(t *testing.T) {
	d := newDesk(t, &vrp.Instance{Stops: []vrp.Stop{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}}}, searching)
	long, short := [][]int{{1, 3, 2}}, [][]int{{1, 2, 3}}
	d.offer("seed", 0, long)
	a, b := d.ask("a", subjects.Part), d.ask("b", subjects.Part)
	d.report("a", a.Turn, long)
	d.report("b", b.Turn, short)
	early := d.ask("a", subjects.Part)
	d.report("a", early.Turn, long)
	d.now = 50 * time.Second
	late := d.ask("a", subjects.Part)
	if !equal(b.Routes, long) || !equal(early.Routes, long) || !equal(late.Routes, short) {
		t.Errorf("the rival got %v; the first plan was %v, and then %v", b.Routes, early.Routes, late.Routes)
	}
}

func TestPartsThatCoverThePlanAreDueTogether(t *testing.T) {
	d := newDesk(t, testbed.Instance(400), searching)
	d.offer("seed", 0, testbed.Routes(400, 10, nil))
	a, b := d.ask("a", subjects.Part), d.ask("b", subjects.Part) // only now are there known to be two takers
	d.report("a", a.Turn, a.Routes)
	d.report("b", b.Turn, b.Routes)

	a = d.ask("a", subjects.Part)
	d.now += a.Duration / 4
	b = d.ask("b", subjects.Part)
	if len(a.Routes)+len(b.Routes) != 40 || b.Duration != a.Duration*3/4 {
		t.Fatalf("%d routes for %v, and %d for %v", len(a.Routes), a.Duration, len(b.Routes), b.Duration)
	}
	d.now += b.Duration
	d.report("a", a.Turn, a.Routes)
	tooSoon := d.ask("a", subjects.Part)
	d.now += a.Duration / 2
	if overdue := d.ask("a", subjects.Part); tooSoon.Turn != 0 || overdue.Turn == 0 {
		t.Errorf("turn %d while the other part is due, and %d once it is overdue", tooSoon.Turn, overdue.Turn)
	}
}

// anneal takes a turn in each second before the last, and returns their coolings.
func (d *desk) anneal(last int) (coolings []subjects.Cooling) {
	for second := range last {
		d.now = time.Duration(second) * time.Second
		coolings = append(coolings, d.ask("a", subjects.Part).Cooling)
	}
	d.now = time.Duration(last) * time.Second
	return coolings
}

func TestALongRunOpensWithShortCoolings(t *testing.T) {
	d := newDesk(t, testbed.Instance(20), searching)
	d.offer("seed", 0, testbed.Routes(20, 5, nil))
	var ends []int
	for second, c := range d.anneal(100) {
		if c.To == 1 {
			ends = append(ends, second+1)
		}
	}
	if !slices.Equal(ends, []int{1, 5, 100}) {
		t.Errorf("coolings end at %v s", ends)
	}
}

func TestANeglectedCoolingStartsAgainFromTheBestPlan(t *testing.T) {
	d := newDesk(t, &vrp.Instance{Stops: []vrp.Stop{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}}}, searching)
	long, short := [][]int{{1, 3, 2}}, [][]int{{1, 2, 3}}
	d.offer("seed", 0, long)
	d.anneal(10)
	d.offer("other", 0, short)
	d.now = 50 * time.Second
	if reply := d.ask("a", subjects.Part); reply.Cooling.From != 0 || !equal(reply.Routes, short) {
		t.Errorf("got %+v", reply)
	}
}

func (d *desk) askEagerly(actor string) *subjects.Reply {
	return d.send(Request, subjects.Marshal(subjects.Request{
		Actor: actor, Method: "any", Start: subjects.Part, Duration: time.Second, Shortest: time.Millisecond, Leads: true,
	}))
}

func TestEightTakersShareOnePlanInShortRoundsThoughTheClockCountsSteps(t *testing.T) {
	d := newDesk(t, testbed.Instance(800), searching)
	d.clock.Work = 10 * time.Second
	d.offer("seed", 0, testbed.Routes(800, 10, nil))
	var replies [8]*subjects.Reply
	for round := range 3 {
		for i := range replies {
			replies[i] = d.askEagerly(fmt.Sprint("a", i))
		}
		for i, reply := range replies {
			d.now += reply.Duration / 8
			d.report(fmt.Sprint("a", i), reply.Turn, reply.Routes)
			if round == 2 && (len(reply.Routes) != 10 || reply.Duration != 50*time.Millisecond) {
				t.Errorf("taker %d got %d routes for %v", i, len(reply.Routes), reply.Duration)
			}
			if round == 2 && i < 7 && d.askEagerly(fmt.Sprint("a", i)).Turn != 0 {
				t.Errorf("taker %d got another part before the round was over", i)
			}
		}
	}
}

func TestAPartTooLargeForTablesGetsNoLeads(t *testing.T) {
	in := testbed.Instance(2001)
	in.Capacity = 2001
	d := newDesk(t, in, searching)
	d.offer("seed", 0, testbed.Routes(2001, 2001, nil))
	first := d.askEagerly("a")
	d.report("a", first.Turn, first.Routes)
	if reply := d.askEagerly("a"); reply.Turn == 0 || reply.Leads != nil {
		t.Errorf("turn %d has %d leads", reply.Turn, len(reply.Leads))
	}
}

func TestLeadsAreTheArcsThatCameBackMostOften(t *testing.T) {
	want := map[string]subjects.Arcs{
		searching:                                {{From: 1, To: 2}, {From: 3, To: 2}, {From: 2, To: 3}, {From: 1, To: 3}},
		searching + "guidance: {enabled: false}": nil,
	}
	for config, leads := range want {
		d := newDesk(t, &vrp.Instance{Stops: []vrp.Stop{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}}}, config)
		d.offer("seed", 0, [][]int{{1, 2, 3}})
		for _, route := range [][]int{{1, 2, 3}, {1, 2, 3}, {1, 3, 2}} {
			d.report("a", d.askEagerly("a").Turn, [][]int{route})
		}
		if got := d.askEagerly("a").Leads; !slices.Equal(got, leads) || d.ask("a", subjects.Part).Leads != nil {
			t.Errorf("%q: got %v", config, got)
		}
	}
}

func TestFewerVehiclesFromElsewhereRestartTheCooling(t *testing.T) {
	d := newDesk(t, testbed.Instance(20), searching)
	d.offer("seed", 0, testbed.Routes(20, 5, nil))
	d.anneal(50)
	d.offer("other", 0, testbed.Routes(20, 5, seeded()))
	before := d.ask("a", subjects.Part)
	d.offer("other", 0, testbed.Routes(20, 10, nil))
	d.report("a", before.Turn, before.Routes)
	after := d.ask("a", subjects.Part)
	if before.Cooling != (subjects.Cooling{From: 45.0 / 95, To: 46.0 / 95, Effort: 4.75}) ||
		after.Cooling != (subjects.Cooling{From: 0, To: 0.02, Effort: 2.5}) ||
		len(after.Routes) != 2 || d.Status().Dropped.Late != 1 {
		t.Errorf("before %+v, after %+v", before, after)
	}
}

func TestARunThatMayStallCoolsInRounds(t *testing.T) {
	d := newDesk(t, testbed.Instance(20), searching)
	d.clock.Stall = 8 * time.Second
	d.offer("seed", 0, testbed.Routes(20, 5, nil))
	for second, want := range []float64{0, 0.25, 0.5, 0.75, 0, 0.25} {
		d.now = time.Duration(second) * time.Second
		if got := d.ask("a", subjects.Part).Cooling.From; got != want {
			t.Errorf("%g after %d s, want %g", got, second, want)
		}
	}
}

func TestAPartIsNeighboursEvenWithoutCoordinates(t *testing.T) {
	const towns, perTown = 50, 10 // stops are dealt to towns in turn, and a route stays in one
	in := &vrp.Instance{Geometry: vrp.NoCoordinates, Distances: vrp.NewMatrix(towns*perTown + 1)}
	var routes []*route
	for from := 1; from < len(in.Distances); from++ {
		routes = append(routes, &route{stops: []int{from}, middle: from})
		for to := range in.Distances {
			in.Distances[from][to] = float64(1 + 10*min(1, (to+towns-from%towns)%towns))
		}
	}
	rng := seeded()
	for range 20 {
		part := neighbourhood(in, routes, perTown, 2, rng)
		strays := slices.ContainsFunc(part, func(r *route) bool { return r.stops[0]%towns != part[0].stops[0]%towns })
		if len(part) != perTown || strays {
			t.Fatalf("got %v", stopsOf(part))
		}
	}
}

// BenchmarkPartTurn leases a part and takes it back.
func BenchmarkPartTurn(b *testing.B) {
	for _, customers := range []int{1000, 100_000} {
		b.Run(fmt.Sprint(customers), func(b *testing.B) {
			d := newDesk(b, testbed.Instance(customers), searching)
			d.offer("seed", 0, testbed.Routes(customers, 10, nil))
			for b.Loop() {
				reply := d.askEagerly("a")
				d.report("a", reply.Turn, reply.Routes)
			}
		})
	}
}

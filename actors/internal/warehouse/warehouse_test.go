package warehouse

import (
	"cmp"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

const (
	searching = "searchers: [{method: any}]\n"
	polishing = "searchers: [{method: any, role: polish, until: 0.5}]\n"
)

// A desk talks to a warehouse whose run lasts 100 s.
type desk struct {
	*Warehouse
	now time.Duration
}

func newDesk(t testing.TB, in *vrp.Instance, config string) *desk {
	w, err := New(in, testbed.Config(t, config), Limits{Time: 100 * time.Second}, 1)
	if err != nil {
		t.Fatal(err)
	}
	return &desk{Warehouse: w}
}

func (d *desk) send(kind Kind, data []byte) *subjects.Reply {
	return d.Take(Message{Kind: kind, Data: data, At: d.now, Clock: d.now})
}

func (d *desk) score(routes [][]int) vrp.Score {
	score, _ := vrp.Check(d.in, vrp.Solution{Routes: routes})
	return score
}

func (d *desk) honest(actor string, turn uint64, routes [][]int) subjects.Offer {
	score := d.score(routes)
	return subjects.Offer{
		Actor: actor, Method: "any", Turn: turn, Routes: routes, Vehicles: score.Vehicles, Distance: score.Distance,
	}
}

func (d *desk) offer(actor string, turn uint64, routes [][]int) {
	d.send(Offer, subjects.Marshal(d.honest(actor, turn, routes)))
}

func (d *desk) ask(actor string, start subjects.Start) *subjects.Reply {
	request := subjects.Request{Actor: actor, Method: "any", Start: start, Duration: time.Second, Obey: true}
	return d.send(Request, subjects.Marshal(request))
}

func (d *desk) report(actor string, turn uint64, current [][]int) {
	d.send(Report, subjects.Marshal(subjects.Report{Actor: actor, Turn: turn, Current: current}))
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func equal(a, b [][]int) bool { return slices.EqualFunc(a, b, slices.Equal) }

func TestOnlyAdultsAreDrawn(t *testing.T) {
	d := newDesk(t, testbed.Instance(20), polishing)
	if reply := d.ask("a", subjects.Draw); reply.Turn != 0 {
		t.Fatalf("an empty warehouse granted %+v", reply)
	}
	raw, polished, later := testbed.Routes(20, 2, nil), testbed.Routes(20, 4, nil), testbed.Routes(20, 5, nil)
	d.offer("a", 0, raw)
	turn := d.ask("p", subjects.Trainee)
	d.offer("p", turn.Turn, polished)
	d.report("p", turn.Turn, nil)
	d.offer("a", 0, later)
	for range 20 {
		if reply := d.ask("a", subjects.Draw); !equal(turn.Routes, raw) || !equal(reply.Routes, polished) {
			t.Fatalf("trained %v, and drew %v", turn.Routes, reply.Routes)
		}
	}
	want := []subjects.Contribution{
		{Actor: "a", Method: "any", Turns: 20, Sent: 2, Kept: 1, Bests: 2},
		{Actor: "p", Method: "any", Turns: 1, Sent: 1, Kept: 1, Bests: 1},
	}
	if got := d.Status().Actors; !slices.Equal(got, want) || !equal(d.ask("a", subjects.Best).Routes, later) {
		t.Errorf("contributions %+v, best %v", got, d.Best())
	}
}

func TestSearchersDoNotWaitForTheFirstAdult(t *testing.T) {
	d := newDesk(t, testbed.Instance(20), polishing)
	d.offer("a", 0, testbed.Routes(20, 2, nil))
	if reply := d.ask("a", subjects.Draw); len(reply.Routes) != 10 {
		t.Errorf("got %+v", reply)
	}
	turn := d.ask("p", subjects.Trainee).Turn
	d.offer("p", turn, testbed.Routes(20, 4, nil))
	d.report("p", turn, nil)
	if status := d.Status(); status.Adults != 2 || status.Actors[0].Kept != 1 {
		t.Errorf("one solution, kept raw and polished, gave %+v", status)
	}
}

func TestTrainingIsBoundedAndTakesTheBestFirst(t *testing.T) {
	d := newDesk(t, testbed.Instance(20), polishing+"pool: {training: 2}")
	for _, size := range []int{2, 5, 1, 4} {
		d.offer("a", 0, testbed.Routes(20, size, nil))
	}
	for _, want := range []int{4, 5, 0} {
		if got := len(d.ask("p", subjects.Trainee).Routes); got != want {
			t.Errorf("a trainee of %d routes, want %d", got, want)
		}
	}
	if got := d.Status().Adults; got != 2 {
		t.Errorf("%d trainees came of age unimproved, want 2", got)
	}
}

func TestTraineesComeOfAgeWhenThePolisherIsLostOrRetires(t *testing.T) {
	d := newDesk(t, testbed.Instance(20), polishing)
	d.offer("a", 0, testbed.Routes(20, 2, nil))
	d.offer("a", 0, testbed.Routes(20, 4, nil))
	d.ask("lost", subjects.Trainee)
	for i, at := range []time.Duration{time.Second, 10 * time.Second, 60 * time.Second} {
		d.now = at
		if d.ask("a", subjects.Best); d.Status().Adults != i {
			t.Errorf("%d adults at %v, want %d", d.Status().Adults, at, i)
		}
	}
}

func TestBadMessagesAreCountedAndChangeNothing(t *testing.T) {
	d, good, better := newDesk(t, testbed.Instance(20), searching), testbed.Routes(20, 5, nil), testbed.Routes(20, 10, nil)
	d.offer("a", 0, good)
	d.offer("a", 0, [][]int{good[3], {}, good[1], good[0], good[2]})
	d.offer("a", 77, better)
	d.report("a", 77, nil)
	d.offer("a", 0, testbed.Routes(20, 20, nil))
	d.offer("a", 0, [][]int{{1, 1}})
	d.offer("a", 0, [][]int{{-1, 21}})
	d.offer("\x1b[2J", 0, better)
	for _, lie := range []func(*subjects.Offer){
		func(o *subjects.Offer) { o.Distance *= 0.999 },
		func(o *subjects.Offer) { o.Distance = math.NaN() },
		func(o *subjects.Offer) { o.Vehicles-- },
		func(o *subjects.Offer) { o.Part = true },
	} {
		offer := d.honest("a", 0, better)
		lie(&offer)
		d.send(Offer, subjects.Marshal(offer))
	}
	for _, kind := range []Kind{Offer, Request, Report, Unknown, Oversized} {
		d.send(kind, []byte("rubbish"))
	}
	request := subjects.Marshal(subjects.Request{Actor: "a", Method: "any", Seq: 5, Start: subjects.Best, Duration: 1})
	if first, again := d.send(Request, request), d.send(Request, request); first.Turn == 0 || again.Turn != 0 {
		t.Errorf("a request got turn %d, and its copy %d", first.Turn, again.Turn)
	}
	want := subjects.Dropped{Garbage: 5, Oversized: 1, Repeated: 2, Late: 3, Infeasible: 3, Misstated: 3}
	if status := d.Status(); status.Dropped != want || status.Adults != 1 || !equal(d.Best().Routes, good) {
		t.Errorf("got %+v, with best %v", status, d.Best())
	}
}

func TestRankingFollowsTheObjectiveAndTheWeightsButTheBestIsTrue(t *testing.T) {
	in := &vrp.Instance{Stops: []vrp.Stop{{}, {X: 1, Window: &vrp.Window{Open: 50, Close: 99}}, {X: 2}, {X: -9}}}
	in.Distances = vrp.Matrix{{0, 1, 2, 9}, {1, 0, 1, 30}, {2, 1, 0, 30}, {9, 40, 31, 0}}
	solutions := [][][]int{
		{{1, 2}, {3}}, // the shortest
		{{1, 2, 3}},   // the shortest on one vehicle
		{{3, 2, 1}},   // it waits least
		{{1}},         // it leaves two out
	}
	for _, c := range []struct {
		objective   vrp.Objective
		weights     string
		first, best int
	}{{vrp.Fleet, "wait: 0", 1, 1}, {vrp.Fleet, "wait: 1", 2, 1}, {vrp.Distance, "wait: 0", 0, 0}} {
		in.Objective = c.objective
		d := newDesk(t, in, searching+"pool: {weights: {"+c.weights+"}}")
		for _, routes := range solutions {
			d.offer("a", 0, routes)
		}
		first, _ := d.pool.adults.At(0)
		last, _ := d.pool.adults.At(3)
		if !equal(first.Routes, solutions[c.first]) || !equal(last.Routes, solutions[3]) ||
			!equal(d.Best().Routes, solutions[c.best]) {
			t.Errorf("%+v: first %v, last %v, best %v", c, first.Routes, last.Routes, d.Best().Routes)
		}
	}
}

// gradedPool fills a pool of twenty, in which one arc marks each of five sets of ranks. Stops 1 to 10 are in five
// pairs, each turned round to have its mark or not; stop 11 makes the rank by whom it precedes.
func gradedPool(t *testing.T, config string) (d *desk, marks map[vrp.Arc]string) {
	rows := [][2]string{ // elite, average, worst
		{"top", "xx" + "xxxx............" + ".."},
		{"upper", "xx" + "xxxxxxxxxxxx...." + ".."},
		{"lower", ".." + "....xxxxxxxxxxxx" + "xx"},
		{"bottom", ".." + "............xxxx" + "xx"},
		{"humped", ".." + "xxxxxxxxxxxxxxxx" + ".."},
	}
	in := &vrp.Instance{Geometry: vrp.NoCoordinates, Stops: make([]vrp.Stop, 32), Distances: vrp.NewMatrix(32)}
	d, marks = newDesk(t, in, config), map[vrp.Arc]string{}
	for rank := range 20 {
		in.Distances[11][12+rank] = float64(rank)
		routes := [][]int{{11, 12 + rank}}
		for i, row := range rows {
			pair := []int{2*i + 1, 2*i + 2}
			marks[vrp.Arc{From: pair[0], To: pair[1]}] = row[0]
			if row[1][rank] != 'x' {
				slices.Reverse(pair)
			}
			routes = append(routes, pair)
		}
		d.offer("a", 0, routes)
	}
	return d, marks
}

func TestEachPhaseSendsThePatternAndOrderOfThePaper(t *testing.T) {
	type sent struct{ fixed, prohibited []string }
	for phase, want := range []sent{
		{prohibited: []string{"lower"}},           // the most frequent unpromising mark of the average
		{prohibited: []string{"bottom", "lower"}}, // all those of the worst
		{fixed: []string{"upper"}},                // the most frequent promising mark of the average
		{fixed: []string{"top", "upper"}},         // all those of the elite
	} {
		// Six arcs, those of two pairs, are the average's most frequent.
		d, marks := gradedPool(t, searching+"guidance: {max_length: "+[]string{"0.2", "1"}[phase%2]+"}")
		d.now = time.Duration(phase)*25*time.Second + 1
		named := func(names []string, arcs subjects.Arcs) []string {
			for _, a := range arcs {
				names = append(names, marks[a])
			}
			slices.Sort(names)
			return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
		}
		var got sent
		var lengths []int
		for range 6 * 31 { // every length, in either case
			reply := d.ask("a", subjects.Draw)
			got = sent{named(got.fixed, reply.Fixed), named(got.prohibited, reply.Prohibited)}
			lengths = append(lengths, len(reply.Fixed)+len(reply.Prohibited))
		}
		if !slices.Equal(got.fixed, want.fixed) || !slices.Equal(got.prohibited, want.prohibited) {
			t.Errorf("phase %d sent %+v, want %+v", phase+1, got, want)
		}
		if phase < 2 { // they fall
			slices.Reverse(lengths)
		}
		if !slices.Equal(lengths[:3], []int{1, 2, 3}) {
			t.Errorf("phase %d sent the lengths %v", phase+1, lengths)
		}
		totals := d.Status().Phases[phase]
		if totals.Patterns+totals.Empty != len(lengths) || totals.Longest != slices.Max(lengths) {
			t.Errorf("phase %d counted %+v", phase+1, totals)
		}
	}
}

func TestWithoutGuidanceNothingIsConstrained(t *testing.T) {
	d, _ := gradedPool(t, searching+"guidance: {enabled: false}")
	reply := d.ask("a", subjects.Draw)
	if reply.Turn == 0 || reply.Phase != 0 || reply.Fixed != nil || reply.Prohibited != nil {
		t.Errorf("got %+v", reply)
	}
}

func TestArcsGivenUpAreCountedButNoMoreThanWereSent(t *testing.T) {
	d, _ := gradedPool(t, searching)
	d.now = 60 * time.Second
	reply := d.ask("a", subjects.Draw)
	d.send(Report, subjects.Marshal(subjects.Report{Actor: "a", Turn: reply.Turn, GivenUp: make(subjects.Arcs, 9)}))
	if got := d.Status().Phases[2].GivenUp; got != 1 {
		t.Errorf("%d given up of %v", got, reply.Fixed)
	}
}

func TestARunStallsAfterItsLastImprovement(t *testing.T) {
	d := newDesk(t, testbed.Instance(20), searching)
	d.clock.Stall = 5 * time.Second
	for _, step := range []struct {
		seconds, size int
		done          bool
	}{{20, 2, false}, {24, 4, false}, {28, 1, false}, {29, 1, true}} {
		d.now = time.Duration(step.seconds) * time.Second
		if d.offer("a", 0, testbed.Routes(20, step.size, nil)); d.ask("a", subjects.Best).Done != step.done {
			t.Errorf("%+v: the run ends at %v", step, d.End())
		}
	}
}

func TestTimeDrivesACountedRunOnlyPastAQuarterAndAheadOfTheSteps(t *testing.T) {
	for _, c := range []struct{ at, steps, want time.Duration }{{24, 1, 1}, {30, 40, 40}, {50, 10, 50}} {
		k := clock{Limits: Limits{Time: 100, Work: 100}}
		if k.advance(c.at, c.steps, true); k.progress != float64(c.want)/100 {
			t.Errorf("%+v: progress %g", c, k.progress)
		}
	}
}

func FuzzTake(f *testing.F) {
	f.Add(byte(Offer), subjects.Marshal(subjects.Offer{Actor: "a", Method: "m", Turn: 1, Part: true}))
	f.Add(byte(Report), subjects.Marshal(subjects.Report{Actor: "a", Turn: 1, Current: [][]int{{1, 2, 3, 4, 5, 6}}}))
	f.Add(byte(Request), subjects.Marshal(subjects.Request{Actor: "b", Method: "m", Start: "part", Duration: 1}))
	f.Fuzz(func(t *testing.T, kind byte, data []byte) {
		d := newDesk(t, testbed.Instance(6), polishing)
		d.offer("a", 0, testbed.Routes(6, 2, nil))
		d.ask("a", subjects.Part)
		d.send(Kind(kind), data)
		routes := d.ask("a", subjects.Part).Routes
		best, violations := vrp.Check(d.in, vrp.Solution{Routes: d.Best().Routes})
		if !reflect.DeepEqual(best, d.best.score) || len(violations) > 0 || best.Unserved+d.score(routes).Unserved > 0 {
			t.Errorf("the best is %v, and the shared plan %v", d.Best(), routes)
		}
	})
}

// BenchmarkOffers sends new solutions of 1,000 customers, each the best so far, so that all are checked, ranked by the
// paper's weights and admitted. Those of a search are related; unrelated ones are the worst case.
func BenchmarkOffers(b *testing.B) {
	const customers = 1000
	rng := seeded()
	b.Run("related", func(b *testing.B) {
		benchmarkOffers(b, customers, func() [][]int {
			routes := testbed.Routes(customers, 10, nil)
			for range 25 { // each changes four arcs: a tenth in all
				x, y := routes[rng.IntN(len(routes))], routes[rng.IntN(len(routes))]
				i, j := rng.IntN(len(x)), rng.IntN(len(y))
				x[i], y[j] = y[j], x[i]
			}
			return routes
		})
	})
	b.Run("unrelated", func(b *testing.B) {
		benchmarkOffers(b, customers, func() [][]int { return testbed.Routes(customers, 10, rng) })
	})
}

func benchmarkOffers(b *testing.B, customers int, next func() [][]int) {
	const batch, config = 2000, searching + "pool: {weights: {time: 1, wait: 1, slack: 1}}"
	d := newDesk(b, testbed.Instance(customers), config)
	offers := make([]subjects.Offer, batch)
	for i := range offers {
		offers[i] = d.honest("a", 0, next())
	}
	slices.SortFunc(offers, func(x, y subjects.Offer) int { return cmp.Compare(y.Distance, x.Distance) })
	var messages [batch][]byte
	for i, offer := range offers {
		messages[i] = subjects.Marshal(offer)
	}
	for i := 0; b.Loop(); i++ {
		if i%batch == 0 {
			d = newDesk(b, d.in, config)
		}
		d.send(Offer, messages[i%batch])
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "solutions/s")
}

package plan_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

// eachPlan runs a property on seeded plans: plain ones, and ones whose matrices are one-way and break the triangle
// inequality.
func eachPlan(t *testing.T, property func(rng *rand.Rand, p *plan.Plan)) {
	t.Helper()
	for seed := range uint64(80) {
		rng, generate := searchtest.Rand(seed), searchtest.Plain
		if seed%2 == 1 {
			generate = searchtest.Awkward
		}
		p := searchtest.Start(rng, plan.NewSpace(generate(rng, 8+rng.IntN(40))))
		if p.Routes() > 0 {
			property(rng, p)
		}
		if t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

// recompute drives every route from scratch, with nothing that the plan has cached.
func recompute(p *plan.Plan) plan.Cost {
	var cost plan.Cost
	for _, route := range p.Solution().Routes {
		var at int32
		var clock, load int64
		for _, next := range append(route, 0) {
			stop := p.Stops[next]
			clock = max(clock+p.Time(at, int32(next)), stop.Open)
			cost.Distance += p.Dist(at, int32(next))
			cost.Warp += max(0, clock-stop.Close)
			at, clock, load = int32(next), min(clock, stop.Close)+stop.Service, load+stop.Demand
		}
		cost.Overload += max(0, load-p.Capacity)
		cost.Vehicles++
	}
	return cost
}

// randomMove draws a tail exchange, an exchange of stretches (reversed or empty too), or a shuffle within a route.
func randomMove(rng *rand.Rand, p *plan.Plan) []plan.Splice {
	a, b := rng.IntN(p.Routes()), rng.IntN(p.Routes())
	stretch := func(r int) (after, from int, customers []int32) {
		after = rng.IntN(p.Size(r) + 1)
		count := rng.IntN(p.Size(r) - after + 1)
		if count > 0 {
			customers = p.Stretch(nil, r, after+1, after+count)
		}
		if rng.IntN(2) == 0 {
			slices.Reverse(customers)
		}
		return after, after + count + 1, customers
	}
	i, afterI, x := stretch(a)
	j, afterJ, y := stretch(b)
	switch {
	case a == b:
		rng.Shuffle(len(x), reflect.Swapper(x))
		return []plan.Splice{{a, i, x, a, afterI}}
	case rng.IntN(2) == 0:
		return []plan.Splice{{a, i, y, b, afterJ}, {b, j, x, a, afterI}}
	default:
		return []plan.Splice{{a, i, y, a, afterI}, {b, j, x, b, afterJ}}
	}
}

// scramble makes a few changes of every kind, feasible or not.
func scramble(rng *rand.Rand, p *plan.Plan) {
	for range 1 + rng.IntN(4) {
		r := rng.IntN(p.Routes())
		switch absent := p.Absentees(nil); {
		case rng.IntN(3) == 0:
			p.Apply(randomMove(rng, p)...)
		case len(absent) > 0 && rng.IntN(3) > 0:
			p.Insert(absent[rng.IntN(len(absent))], r, rng.IntN(p.Size(r)+1))
		case p.Size(r) > 0:
			from := 1 + rng.IntN(p.Size(r))
			p.Remove(r, from, 1+rng.IntN(min(2, p.Size(r)-from+1)), nil)
		}
	}
}

func TestThePriceOfAMoveIsTheChangeThatItMakes(t *testing.T) {
	eachPlan(t, func(rng *rand.Rand, p *plan.Plan) {
		for range 100 {
			move, want := randomMove(rng, p), recompute(p)
			for _, s := range move {
				want = want.Plus(p.Price(s))
			}
			p.Apply(move...)
			if got := recompute(p); got != want || p.Cost() != want {
				t.Errorf("%v was priced at %v; the plan says %v, and a recomputation %v", move, want, p.Cost(), got)
			}
			scramble(rng, p)
		}
	})
}

func TestUndoRestoresTheLastCommit(t *testing.T) {
	eachPlan(t, func(rng *rand.Rand, p *plan.Plan) {
		for range 50 {
			scramble(rng, p)
			p.Commit()
			routes, score, absent := p.Solution(), p.Score(), p.Absentees(nil)
			scramble(rng, p)
			p.Undo()
			if !reflect.DeepEqual(p.Solution(), routes) || p.Score() != score || p.Cost() != recompute(p) {
				t.Errorf("got %v, want %v", p.Solution(), routes)
			}
			if got := p.Absentees(nil); !slices.Equal(got, absent) || p.Unserved() != len(absent) {
				t.Errorf("%v are absent, want %v", got, absent)
			}
			assertPlaces(t, p)
		}
	})
}

func assertPlaces(t *testing.T, p *plan.Plan) {
	t.Helper()
	for r := range p.Routes() {
		for i := 1; i <= p.Size(r); i++ {
			if route, at := p.Where(p.Visits(r)[i].Stop); (route != r || at != i) && !p.IsReload(p.Visits(r)[i].Stop) {
				t.Errorf("the customer at %d of route %d is said to be at %d of %d", i, r, at, route)
			}
		}
	}
}

func TestAPlanIsFeasibleJustWhenTheCheckerSaysSo(t *testing.T) {
	verdicts := map[bool]int{}
	eachPlan(t, func(rng *rand.Rand, p *plan.Plan) {
		for range 50 {
			scramble(rng, p)
			score, broken := vrp.Check(p.Instance, p.Solution())
			feasible := p.Cost().Feasible() && p.Vehicles() <= p.Fleet
			if feasible != (broken == nil) || feasible && math.Abs(score.Distance-p.Score().Distance) > 1e-3 {
				t.Errorf("the plan costs %v, scoring %v; the checker says %v, %v", p.Cost(), p.Score(), score, broken)
			}
			verdicts[feasible]++
			p.Undo()
		}
	})
	if verdicts[true] < 100 || verdicts[false] < 100 {
		t.Errorf("verdicts %v are too one-sided to show anything", verdicts)
	}
}

// leastPrice prices in full each place that the filter lets through.
func leastPrice(p *plan.Plan, c int32, w plan.Weights, filter func(before, after int32) bool) float64 {
	least := math.Inf(1)
	for r := range p.Routes() {
		for i := 0; i <= p.Size(r) && p.Size(r) > 0; i++ {
			price := p.Price(plan.Splice{Route: r, After: i, Middle: []int32{c}, Tail: r, From: i + 1})
			if price.Warp = max(0, price.Warp); filter(p.Visits(r)[i].Stop, p.Visits(r)[i+1].Stop) {
				least = min(least, w.Of(price))
			}
		}
	}
	return least
}

func TestAnInsertionFindsTheCheapestPlaceThatItIsShown(t *testing.T) {
	eachPlan(t, func(rng *rand.Rand, p *plan.Plan) {
		for round := range 40 {
			scramble(rng, p)
			if round%2 == 0 {
				p.Undo()
			}
			p.Commit()
			for _, c := range p.Absentees(nil) {
				assertCheapest(t, p, c, p.Weigh(3, 2))
				assertCheapest(t, p, c, plan.Strict())
			}
		}
	})
}

func assertCheapest(t *testing.T, p *plan.Plan, c int32, w plan.Weights) {
	t.Helper()
	var s plan.Insertion
	agree := func(scan string, want float64) {
		if s.Found() != (want < plan.Unlimited) || s.Found() && math.Abs(float64(s.Price)-want) > 3 {
			t.Errorf("%s: customer %d costs %d (found: %t), want %.0f", scan, c, s.Price, s.Found(), want)
		}
	}
	s.Begin(p, c, w, plan.Unlimited)
	s.Everywhere()
	agree("everywhere", leastPrice(p, c, w, func(_, _ int32) bool { return true }))

	near := p.Near(c)[:min(24, len(p.Near(c)))]
	s.Begin(p, c, w, plan.Unlimited)
	s.Likeliest(2*len(near), -1)
	agree("likeliest", leastPrice(p, c, w, func(a, b int32) bool {
		return slices.Contains(near, a) || slices.Contains(near, b)
	}))
}

func TestImposedConstraintsHoldOrAreGivenUp(t *testing.T) {
	var mended, givenUp int
	eachPlan(t, func(rng *rand.Rand, p *plan.Plan) {
		constraints, before := searchtest.Constraints(rng, p), p.Clone()
		dropped := p.Impose(constraints)
		accepted := searchtest.Without(constraints, dropped)
		if arc, broken := searchtest.Breach(p.Solution(), accepted); broken || !p.Obeys() {
			t.Errorf("the constraint on %v is neither kept nor given up", arc)
		}
		if !p.Cost().Feasible() || p.Vehicles() > before.Vehicles() || p.Unserved() != before.Unserved() {
			t.Errorf("imposing turned %v into %v", before.Cost(), p.Cost())
		}
		if _, broken := searchtest.Breach(before.Solution(), accepted); broken {
			mended++
		}
		givenUp += len(dropped)
		for range 50 {
			move := randomMove(rng, p)
			allowed := p.Allows(move...)
			p.Apply(move...)
			if _, broken := searchtest.Breach(p.Solution(), accepted); allowed == broken {
				t.Errorf("%v: allowed is %t, and so is broken", move, allowed)
			}
			p.Undo()
		}
	})
	if mended == 0 || givenUp == 0 {
		t.Errorf("%d plans were mended and %d arcs given up; want some of each", mended, givenUp)
	}
}

func TestArcsThatAreNoneAreGivenUp(t *testing.T) {
	rng := searchtest.Rand(1)
	p := searchtest.Start(rng, plan.NewSpace(searchtest.Plain(rng, 5)))
	arcs := []vrp.Arc{{From: -1, To: 2}, {From: 2, To: 6}, {From: 3, To: 3}, {}}
	if got := p.Impose(vrp.Constraints{Fixed: arcs, Prohibited: arcs}); len(got) != 2*len(arcs) {
		t.Errorf("gave up %v", got)
	}
}

package taburoute

import (
	"maps"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/paper/relaxed"
	"github.com/caravan/caravan/solver/internal/paper/relaxed/relaxedtest"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestMeetsTheStandardOfEverySearcher(t *testing.T) { relaxedtest.Conformance(t, Definition) }

// onOneRoute calls a function with all but the last of so many customers on one route in random order, without windows.
func onOneRoute(seed uint64, customers int, f func(g *stringer, p *plan.Plan)) {
	rng := searchtest.Rand(seed)
	in := &vrp.Instance{Stops: searchtest.Plain(rng, customers).Stops}
	for i := range in.Stops {
		in.Stops[i].Window = nil
	}
	p := plan.New(plan.NewSpace(in), vrp.Solution{Routes: [][]int{{1}}})
	for c := 2; c < customers; c++ {
		p.Insert(int32(c), 0, 0)
	}
	walk := &relaxed.Walk{Turn: &search.Turn{Plan: p}, Meter: search.NewMeter(&searchtest.Steps{Limit: 1e9})}
	walk.Begin(1)
	f(&stringer{links: 5, walk: walk}, p)
}

func kind(w *rewiring) string {
	switch direction := map[bool]string{false: " forwards", true: " backwards"}[w.mirrored]; {
	case w.spans[0].from == 0:
		return "plain"
	case w.spans[2].from == 0:
		return "I" + direction
	default:
		return "II" + direction
	}
}

// exercise makes the rewirings that find returns, checks each, and expects every type to win somewhere.
func exercise(t *testing.T, unserved int, find func(g *stringer) rewiring) {
	t.Helper()
	seen := map[string]bool{}
	for seed := range uint64(200) {
		onOneRoute(seed, 14, func(g *stringer, p *plan.Plan) {
			w := find(g)
			want := p.Cost().Plus(w.price)
			p.Apply(g.splice(0, &w))
			score, broken := vrp.Check(p.Instance, p.Solution())
			if seen[kind(&w)] = true; broken != nil || score.Unserved != unserved || p.Cost() != want {
				t.Fatalf("seed %d: %+v gave %v: %v", seed, w, p.Solution(), broken)
			}
		})
	}
	for _, want := range []string{"I forwards", "I backwards", "II forwards", "II backwards"} {
		if !seen[want] {
			t.Errorf("type %s never won; only %v did", want, slices.Sorted(maps.Keys(seen)))
		}
	}
}

func TestStringingUsesBothTypesAndBeatsPlainInsertion(t *testing.T) {
	exercise(t, 0, func(g *stringer) rewiring {
		var plain plan.Insertion
		plain.Begin(g.walk.Plan, 14, plan.Strict(), plan.Unlimited)
		plain.Everywhere()
		w := g.stringing(14, 0)
		if w.price.Distance > plain.Price || kind(&w) != "plain" && w.price.Distance == plain.Price {
			t.Errorf("%+v is no better than %d", w, plain.Price)
		}
		return w
	})
}

func TestUnstringingUsesBothTypes(t *testing.T) {
	exercise(t, 2, func(g *stringer) rewiring { return g.unstringing(0, 7) })
}

func TestRestringingUntanglesARoute(t *testing.T) {
	onOneRoute(1, 30, func(g *stringer, p *plan.Plan) {
		before := p.Score()
		if g.restring(0); p.Unserved() != before.Unserved || p.Score().Distance > before.Distance/2 {
			t.Errorf("from %+v to %+v", before, p.Score())
		}
	})
}

func TestAFalseStartReplacesAWorsePlan(t *testing.T) {
	rng, alone := searchtest.Rand(1), vrp.Solution{}
	for c := 1; c <= 30; c++ {
		alone.Routes = append(alone.Routes, []int{c})
	}
	p := plan.New(plan.NewSpace(searchtest.Plain(rng, 30)), alone)
	s, _ := searchtest.Make(Definition).(*tabu)
	s.Penalties, s.stringer.walk = relaxed.NewPenalties(p.Space, 1, 1), &s.Walk
	turn := &search.Turn{Plan: p, Budget: &searchtest.Steps{Limit: 1e9}, Rand: rng, Yield: func(vrp.Solution) {}}
	s.Take(turn, 0, s.falseStarts)
	if p.Vehicles() > 6 || p.Unserved() > 0 || !p.Cost().Feasible() {
		t.Errorf("the search would start from %+v", p.Cost())
	}
}

func TestAPriceChangesOnlyAfterAPeriodOfOneKind(t *testing.T) {
	for breaches, want := range map[int]float64{0: 0.5, 1: 1, period - 1: 1, period: 2} {
		if got := adjustment(breaches); got != want {
			t.Errorf("%d breaches: factor %g, want %g", breaches, got, want)
		}
	}
}

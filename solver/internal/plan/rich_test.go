package plan_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

// eachRichPlan runs a property on seeded days with any mix of the rules.
func eachRichPlan(t *testing.T, property func(rng *rand.Rand, p *plan.Plan)) {
	t.Helper()
	for seed := range uint64(1200) {
		rng, draw := searchtest.Rand(seed), testday.Random
		if seed%2 == 1 {
			draw = testday.RandomTied
		}
		p := searchtest.Start(rng, plan.NewSpace(draw(rng, 4+rng.IntN(30))))
		if p.Routes() > 0 {
			property(rng, p)
		}
		if t.Failed() {
			t.Fatalf("with seed %d, which has %q", seed, p.Instance.Rules())
		}
	}
}

// afresh returns the cost of the plan's routes in a plan that has made no move.
func afresh(p *plan.Plan) plan.Cost { return plan.New(p.Space, p.Solution()).Cost() }

// statable reports whether a solution can say what the plan holds: no vehicle has another's way to reload.
func statable(p *plan.Plan) bool {
	for r := range p.Routes() {
		for _, v := range p.Visits(r) {
			if p.IsReload(v.Stop) && !slices.Contains(p.Types[p.Type(r)].Docks(), v.Stop) {
				return false
			}
		}
	}
	return true
}

func scrambleFleet(rng *rand.Rand, p *plan.Plan) {
	switch t := rng.IntN(len(p.Types)); rng.IntN(4) {
	case 0:
		p.Retype(rng.IntN(p.Routes()), t)
	case 1:
		p.Spare(t)
	}
	scramble(rng, p)
}

func TestThePriceOfARichMoveIsTheChangeThatItMakes(t *testing.T) {
	eachRichPlan(t, func(rng *rand.Rand, p *plan.Plan) {
		for range 30 {
			want := p.Cost()
			if r, vehicle := rng.IntN(p.Routes()), rng.IntN(len(p.Types)); rng.IntN(4) == 0 {
				want = want.Plus(p.PriceOn(r, vehicle))
				p.Retype(r, vehicle)
			} else {
				move := randomMove(rng, p)
				for _, s := range move {
					want = want.Plus(p.Price(s))
				}
				p.Apply(move...)
			}
			if got := afresh(p); got != want && statable(p) || p.Cost() != want {
				t.Errorf("a move was priced at %v; the plan says %v, and a recomputation %v", want, p.Cost(), got)
			}
			if scrambleFleet(rng, p); rng.IntN(3) > 0 {
				p.Undo()
			}
			p.Commit()
		}
	})
}

func TestUndoRestoresVehicles(t *testing.T) {
	eachRichPlan(t, func(rng *rand.Rand, p *plan.Plan) {
		for range 10 {
			routes, score := p.Solution(), p.Score()
			scrambleFleet(rng, p)
			scrambleFleet(rng, p)
			p.Undo()
			if !reflect.DeepEqual(p.Solution(), routes) || p.Score() != score {
				t.Errorf("got %v, want %v", p.Solution(), routes)
			}
			fresh := plan.New(p.Space, routes)
			for vehicle := range p.Types {
				if p.Out(vehicle) != fresh.Out(vehicle) {
					t.Errorf("%d vehicles of type %d are out, want %d", p.Out(vehicle), vehicle, fresh.Out(vehicle))
				}
			}
			assertPlaces(t, p)
		}
	})
}

// The checker shares no code with the plan, so this holds each rule's sums to a full recomputation.
func TestARichPlanCostsAndBreaksWhatTheCheckerSays(t *testing.T) {
	broke := map[vrp.Rule]int{}
	eachRichPlan(t, func(rng *rand.Rand, p *plan.Plan) {
		for range 60 {
			if scrambleFleet(rng, p); !statable(p) {
				p.Undo()
				continue
			}
			score, broken := vrp.Check(p.Instance, p.Solution())
			if feasible := withinFleet(p) && p.Cost().Feasible(); feasible != (broken == nil) {
				t.Errorf("%v costs %v; the checker says %v", p.Solution(), p.Cost(), broken)
			}
			if broken == nil && !agree(p.Instance.Objective, p.Score(), score) {
				t.Errorf("%v scores %+v; the checker says %+v", p.Solution(), p.Score(), score)
			}
			if len(broken) == 1 {
				broke[broken[0].Rule]++
			}
			if broken != nil {
				p.Undo()
			}
			p.Commit()
		}
	})
	for _, rule := range []vrp.Rule{
		vrp.NoRoad, vrp.Late, vrp.PastShift, vrp.Overloaded, vrp.Unskilled, vrp.TooManyStops, vrp.TooFar,
		vrp.TooMuchDriving, vrp.DutyTooLong, vrp.OverFleet, vrp.Undelivered, vrp.NotPickedUp, vrp.RideTooLong, vrp.NoBreak,
		vrp.NoRest, vrp.EmptyTrip, vrp.NotFirst, vrp.NotLast, vrp.MixedGoods, vrp.AfterBackhaul, vrp.OnlyBackhauls,
		vrp.Parted, vrp.HeadMoved, vrp.LockedAway, vrp.OutOfOrder,
	} {
		if broke[rule] < 3 {
			t.Errorf("%s was the only fault of %d plans: too few to judge by", rule, broke[rule])
		}
	}
}

func withinFleet(p *plan.Plan) bool {
	for t := range p.Types {
		if p.Out(t) > p.Types[t].Count {
			return false
		}
	}
	return true
}

func agree(objective vrp.Objective, got, want vrp.Score) bool {
	measured, right := got.Distance, want.Distance
	if objective == vrp.Cost {
		measured, right = got.Cost, want.Cost
	}
	return got.Priority == want.Priority && got.Unserved == want.Unserved && got.Vehicles == want.Vehicles &&
		math.Abs(measured-right) <= 1e-4*right+1e-5*want.Distance+1e-6 // distance breaks ties where travel is free
}

func TestARichInsertionIsPricedRightAndSeldomMissesTheCheapestPlace(t *testing.T) {
	var tried, missed int
	eachRichPlan(t, func(rng *rand.Rand, p *plan.Plan) {
		for range 10 {
			r := rng.IntN(p.Routes())
			if p.Size(r) == 0 {
				continue
			}
			if removed := p.Remove(r, 1+rng.IntN(p.Size(r)), 1, nil); len(removed) > 0 && p.Cost().Feasible() {
				if tried++; !reinsert(t, p, removed[0]) {
					missed++
				}
			}
			p.Undo()
		}
	})
	if missed*100 > tried {
		t.Errorf("the first test hid the cheapest place from %d of %d insertions", missed, tried)
	}
}

// reinsert holds an insertion to its price, and reports whether it saw the cheapest place on the routes in use.
func reinsert(t *testing.T, p *plan.Plan, c int32) (cheapest bool) {
	t.Helper()
	before, least := p.Cost(), leastPrice(p, c, plan.Strict(), func(_, _ int32) bool { return true })
	if ties := p.Instance.Ties(); ties != nil && ties[c].Shipment != nil && len(ties[c].Bundle) == 2 {
		least = leastForPair(p, c, int32(ties[c].Shipment.Delivery))
	}
	var s plan.Insertion
	s.Begin(p, c, plan.Strict(), plan.Unlimited)
	if s.Everywhere(); s.Found() != (least < plan.Unlimited) && !p.Tied {
		t.Errorf("customer %d: found is %t, and the least price %g", c, s.Found(), least)
	}
	cheapest = least >= plan.Unlimited || s.Found() && float64(s.Price) <= least+3
	if s.Alone(); s.Found() {
		if s.Apply(); p.Cost().Minus(before).Distance != s.Price || !p.Cost().Feasible() {
			t.Errorf("customer %d was priced at %d, and cost %v", c, s.Price, p.Cost().Minus(before))
		}
	}
	return cheapest
}

func leastForPair(p *plan.Plan, pickup, delivery int32) float64 {
	least := math.Inf(1)
	for r := range p.Routes() {
		for i := 0; i <= p.Size(r) && p.Size(r) > 0; i++ {
			for j := i; j <= p.Size(r); j++ {
				middle := append(p.Following([]int32{pickup}, r, i, j-i), delivery)
				if price := p.Price(plan.Splice{Route: r, After: i, Middle: middle, Tail: r, From: j + 1}); price.Feasible() {
					least = min(least, float64(price.Distance))
				}
			}
		}
	}
	return least
}

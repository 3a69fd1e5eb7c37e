// Package unified is the Unified Tabu search of Cordeau, Laporte and Mercier (2001). Each iteration makes the best move
// of one customer to another route, through overloaded and late plans too. Its memory is of attributes: that a certain
// customer is on a certain route.
package unified

import (
	"math"

	"github.com/caravan/caravan/solver/internal/paper/relaxed"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "unified-tabu",
	Summary: "moves one customer at a time under self-adjusting penalties (Cordeau, Laporte and Mercier)",
	Params: []search.Param{
		{Name: "alpha", Summary: "the first price of a unit of overload", Default: 1, Min: 1e-6, Max: 1e6},
		{Name: "gamma", Summary: "the first price of a unit of lateness", Default: 1, Min: 1e-6, Max: 1e6},
		{Name: "delta", Summary: "the mean share by which a price changes in an iteration", Default: 0.5, Max: 10},
		{Name: "lambda", Summary: "the weight of the penalty on moves often made", Default: 0.015, Max: 10},
		{Name: "tenure", Summary: "iterations of tabu, for each power of ten of customers", Default: 7.5, Max: 1000},
		relaxed.ShrinkParam,
	},
	Rich: true, Refuses: search.Tying(),
	New: func(params map[string]float64) search.Method {
		return &tabu{
			alpha: params["alpha"], gamma: params["gamma"], delta: params["delta"],
			lambda: params["lambda"], tenure: params["tenure"], shrink: params["shrink"],
		}
	},
}

const (
	// near is how many neighbours name the routes that a customer may move to, in a plan of many routes.
	near = 40
	// tidyEvery is the number of iterations after which the changed routes are put in better order.
	tidyEvery = 10
)

type tabu struct {
	alpha, gamma, delta, lambda, tenure, shrink float64

	relaxed.Walk
	iteration  int
	tidied     int // the walk's clock at the last tidying
	attributes relaxed.Ledger[attribute]
	places     relaxed.Memo[place]
	insertion  plan.Insertion
	scratch    []int32
}

// An attribute is what is known of a customer's being on a route.
type attribute struct {
	tabuUntil  int
	added      int   // how often
	aspiration int64 // the distance of the best feasible plan that had it, or zero
}

// A place is the best position for a customer on a route, under the penalties of the time when the route last changed.
type place struct {
	after int // or plan.Absent
	price plan.Cost
}

type move struct {
	customer     int32
	route, after int
}

func (s *tabu) Search(t *search.Turn) {
	s.Penalties = relaxed.NewPenalties(t.Plan.Space, s.alpha, s.gamma)
	s.Take(t, s.shrink, s.roam)
}

func (s *tabu) roam() {
	s.attributes.Reset(len(s.Plan.Stops))
	s.places.Fit(&s.Walk)
	for s.iteration = 1; s.Goes(); s.iteration++ {
		s.noteAspirations()
		if m, found := s.bestMove(); found {
			s.make(m)
		}
		if s.Commit() || s.iteration%tidyEvery == 0 {
			s.tidy()
		}
		s.Follow(s.Plan.Cost(), 1+2*s.delta*s.Rand.Float64())
	}
}

func (s *tabu) noteAspirations() {
	p := s.Plan
	if !p.Cost().Feasible() {
		return
	}
	for c := int32(1); int(c) <= p.Customers(); c++ {
		r, _ := p.Where(c)
		if a := s.attributes.At(c, r); a.aspiration == 0 || p.Cost().Distance < a.aspiration {
			a.aspiration = p.Cost().Distance
		}
	}
	s.Charge(p.Customers())
}

func (s *tabu) bestMove() (best move, found bool) {
	p, least := s.Plan, math.Inf(1)
	// What a move that does not improve pays, for each time that it was made before.
	toll := s.lambda * s.Of(p.Cost()) * math.Sqrt(float64(p.Customers()*p.Vehicles())) / float64(s.iteration)
	for c := int32(1); int(c) <= p.Customers(); c++ {
		removal, movable := s.Removal(c)
		if !movable {
			continue
		}
		from, _ := p.Where(c)
		targets, saved := s.Targets(c, near), s.Of(removal)
		for _, r := range targets {
			if r == from {
				continue
			}
			place := s.place(c, r)
			price := saved + s.Of(place.price)
			if price >= least || place.after == plan.Absent {
				continue
			}
			a := s.attributes.At(c, r)
			if price >= 0 {
				price += toll * float64(a.added)
			}
			if price < least && s.admits(a, removal.Plus(place.price)) {
				best, least, found = move{c, r, place.after}, price, true
			}
		}
		if !s.Charge(4 + len(targets)) {
			break
		}
	}
	return best, found
}

// admits reports whether a move may add the attribute: it is not tabu, or no feasible plan with it was as short.
func (s *tabu) admits(a *attribute, change plan.Cost) bool {
	after := s.Plan.Cost().Plus(change)
	return a.tabuUntil < s.iteration || after.Feasible() && (a.aspiration == 0 || after.Distance < a.aspiration)
}

func (s *tabu) place(c int32, r int) *place {
	known, stale := s.places.At(&s.Walk, c, r)
	if stale {
		after := s.bestPosition(c, r)
		if known.after = after; after != plan.Absent {
			known.price = s.Plan.Price(plan.Splice{Route: r, After: after, Middle: []int32{c}, Tail: r, From: after + 1})
		}
	}
	return known
}

func (s *tabu) bestPosition(c int32, r int) int {
	s.insertion.Begin(s.Plan, c, s.Weights, plan.Unlimited)
	s.insertion.Along(r, 0, s.Plan.Size(r))
	if s.Charge(8 + s.Plan.Size(r)); !s.insertion.Found() {
		return plan.Absent
	}
	return s.insertion.After
}

func (s *tabu) make(m move) {
	p := s.Plan
	from, at := p.Where(m.customer)
	s.scratch = p.Remove(from, at, 1, s.scratch[:0])
	p.Insert(m.customer, m.route, m.after)
	s.attributes.At(m.customer, from).tabuUntil = s.iteration + int(s.tenure*math.Log10(float64(p.Customers()))+0.5)
	s.attributes.At(m.customer, m.route).added++
}

// tidy takes out each customer of the routes that have changed, and puts it back at the best place on the same route.
func (s *tabu) tidy() {
	for r := range s.Plan.Routes() {
		if s.Stamp(r) <= s.tidied {
			continue
		}
		for at := 1; at <= s.Plan.Size(r) && s.Charge(2*s.Plan.Size(r)); at++ {
			s.reposition(r, at)
		}
	}
	s.tidied = s.Now()
}

func (s *tabu) reposition(r, at int) {
	p := s.Plan
	c, before := p.Visits(r)[at].Stop, p.RouteCost(r)
	s.scratch = p.Remove(r, at, 1, s.scratch[:0])
	if after := s.bestPosition(c, r); after != plan.Absent && after != at-1 {
		if p.Insert(c, r, after); s.Of(p.RouteCost(r).Minus(before)) < 0 && p.Conforms(r) {
			s.Commit()
		}
	}
	p.Undo()
}

// Package taburoute is the tabu search of Gendreau, Hertz and Laporte (1994), with windows. Each iteration samples some
// customers, and moves one to the route of a near neighbour by a generalised insertion (GENI), through overloaded and
// late plans too. Routes are improved by unstringing and stringing.
package taburoute

import (
	"math"

	"github.com/caravan/caravan/solver/internal/paper/relaxed"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "taburoute",
	Summary: "moves sampled customers by GENI insertion, and restrings routes (Gendreau, Hertz and Laporte)",
	Params: []search.Param{
		{Name: "min_tag", Summary: "the fewest iterations for which a move is tabu", Default: 5, Max: 1000, Whole: true},
		{Name: "max_tag", Summary: "the most, if that is more", Default: 10, Max: 1000, Whole: true},
		{Name: "neighbourhood", Summary: "the share of customers whose routes one may move to", Default: 0.15, Max: 1},
		{Name: "geni", Summary: "the neighbours on a route that GENI links", Default: 5, Min: 1, Max: maxLinks, Whole: true},
		{Name: "starts", Summary: "false starts generated before the first search", Default: 15, Max: 1000, Whole: true},
		{Name: "frequency", Summary: "the weight of the penalty on customers often moved", Default: 1, Max: 1000},
		relaxed.ShrinkParam,
	},
	Rich: true, Refuses: search.Tying(),
	New: func(params map[string]float64) search.Method {
		return &tabu{
			minTag: int(params["min_tag"]), maxTag: int(max(params["min_tag"], params["max_tag"])),
			neighbourhood: params["neighbourhood"], frequency: params["frequency"], shrink: params["shrink"],
			starts: int(params["starts"]), stringer: stringer{links: int(params["geni"])},
		}
	},
}

const (
	// samplesPerRoute sets how many customers an iteration looks at.
	samplesPerRoute = 5
	// period is the number of iterations after which the penalties are adjusted.
	period = 10
)

type tabu struct {
	minTag, maxTag, starts           int
	neighbourhood, frequency, shrink float64

	relaxed.Walk
	stringer   stringer
	insertions relaxed.Memo[rewiring]
	space      *plan.Space // of the last turn
	customers  []int32     // in any order; a sample is shuffled to the front
	restrung   int         // the walk's clock when routes were last restrung
	memory
}

// memory is what a search forgets when it starts again.
type memory struct {
	iteration        int
	tabuUntil        relaxed.Ledger[int]
	moves            []int   // by customer
	largestChange    float64 // in penalised cost, that any move has made
	record           float64 // the least penalised cost so far
	overloaded, late int     // iterations of this period
}

type move struct {
	customer  int32
	route     int
	insertion rewiring
	change    plan.Cost
}

func (s *tabu) Search(t *search.Turn) {
	s.Penalties = relaxed.NewPenalties(t.Plan.Space, 1, 1)
	s.Take(t, s.shrink, func() {
		s.stringer.walk = &s.Walk
		if s.space != t.Plan.Space && t.Plan.Tabled() && t.Plan.Cost().Feasible() {
			s.space = t.Plan.Space
			s.falseStarts()
		}
		s.roam(math.MaxInt)
	})
}

func (s *tabu) roam(iterations int) {
	s.forget()
	for rested := true; s.iteration < iterations && s.Goes(); {
		s.iteration++
		m, found := s.bestMove()
		if worse := !found || s.Of(m.change) > 0; worse && rested && s.Plan.Cost().Feasible() {
			s.restringChanged()
			rested = false
		} else if rested = true; found {
			s.make(m)
		}
		s.record = min(s.record, s.Of(s.Plan.Cost()))
		s.adjustPenalties()
	}
}

func (s *tabu) forget() {
	stops := 1 + s.Plan.Customers()
	s.memory = memory{tabuUntil: s.tabuUntil, moves: make([]int, stops), record: s.Of(s.Plan.Cost())}
	s.tabuUntil.Reset(stops)
	s.insertions.Fit(&s.Walk)
	s.customers = s.customers[:0]
	for c := int32(1); int(c) < stops; c++ {
		if !s.Plan.Pinned(c) {
			s.customers = append(s.customers, c)
		}
	}
	s.Charge(10 * stops)
}

func (s *tabu) sample() []int32 {
	all := s.customers
	size := min(len(all), samplesPerRoute*s.Plan.Vehicles())
	for i := range size {
		j := i + s.Rand.IntN(len(all)-i)
		all[i], all[j] = all[j], all[i]
	}
	return all[:size]
}

func (s *tabu) bestMove() (best move, found bool) {
	p, least := s.Plan, math.Inf(1)
	near := max(1, int(s.neighbourhood*float64(p.Customers())))
	// What a move that does not improve pays, for each time that its customer was moved before.
	toll := s.frequency * s.largestChange * math.Sqrt(float64(p.Vehicles())) / float64(s.iteration)
	for _, c := range s.sample() {
		if !s.Charge(8 + min(near, len(p.Near(c)))) {
			break
		}
		removal, movable := s.Removal(c)
		if !movable {
			continue
		}
		from, _ := p.Where(c)
		for _, r := range s.Targets(c, near) {
			if r == from {
				continue
			}
			insertion := s.insertion(c, r)
			change := removal.Plus(insertion.price)
			price := s.Of(change)
			if price >= 0 {
				price += toll * float64(s.moves[c])
			}
			if insertion.found && price < least && s.admits(c, r, change) {
				best, least, found = move{c, r, *insertion, change}, price, true
			}
		}
	}
	return best, found
}

func (s *tabu) insertion(c int32, r int) *rewiring {
	known, stale := s.insertions.At(&s.Walk, c, r)
	if stale {
		*known = s.stringer.stringing(c, r)
	}
	return known
}

// admits reports whether a move is not tabu, or leads to the best plan so far: of the feasible ones if it is feasible,
// and else by penalised cost.
func (s *tabu) admits(c int32, r int, change plan.Cost) bool {
	switch after := s.Plan.Cost().Plus(change); {
	case *s.tabuUntil.At(c, r) < s.iteration:
		return true
	case after.Feasible():
		return after.Distance < s.Shortest
	default:
		return s.Of(after) < s.record
	}
}

func (s *tabu) make(m move) {
	p := s.Plan
	from, at := p.Where(m.customer)
	p.Apply(plan.Splice{Route: from, After: at - 1, Tail: from, From: at + 1}, s.stringer.splice(m.route, &m.insertion))
	s.Commit()
	*s.tabuUntil.At(m.customer, from) = s.iteration + s.minTag + s.Rand.IntN(s.maxTag-s.minTag+1)
	s.moves[m.customer]++
	s.largestChange = max(s.largestChange, math.Abs(s.Of(m.change)))
}

// adjustPenalties doubles the price of a rule that was broken throughout a period, and halves that of one never broken.
func (s *tabu) adjustPenalties() {
	cost := s.Plan.Cost()
	s.overloaded, s.late = s.overloaded+int(min(cost.Overload, 1)), s.late+int(min(cost.Warp, 1))
	if s.iteration%period == 0 {
		s.Scale(adjustment(s.overloaded), adjustment(s.late))
		s.overloaded, s.late = 0, 0
	}
}

func adjustment(breaches int) float64 {
	switch breaches {
	case 0:
		return 0.5
	case period:
		return 2
	default:
		return 1
	}
}

func (s *tabu) restringChanged() {
	for r := range s.Plan.Routes() {
		if s.Stamp(r) > s.restrung {
			s.stringer.restring(r)
		}
	}
	s.restrung = s.Now()
}

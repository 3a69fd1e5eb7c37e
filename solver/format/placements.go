package format

import (
	"cmp"
	"context"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A Placement is the best way for one vehicle to take a stop.
type Placement struct {
	Vehicle string
	// Route is the vehicle's new route, and Visit the stop's line in its timetable.
	Route []int
	Visit vrp.Visit
	// Cost and Distance are what it adds to the plan without the stop. The cost counts penalties, and is less the prize.
	Cost, Distance float64
	// Faults words the rules that it breaks, and that the plan does not break just so already.
	Faults []string

	score vrp.Score
}

// Placements are the ways to take a stop, the best first.
type Placements struct {
	// Stop is the one asked about, and Moves has it with those that must be on its vehicle.
	Stop  int
	Moves []int
	// Reason says why the plan leaves it out, if it does.
	Reason string
	Ways   []Placement
}

// Placements finds where a stop could go, whether or not it is served, with all other stops in their order. It tries
// every place on every route, and an idle vehicle of each type; or one vehicle, if that is named. It adds no reload.
// A stop or a vehicle that the day lacks is an [*InputError].
func (pl *Plan) Placements(ctx context.Context, id, vehicle string) (Placements, error) {
	p := pl.problem.inner()
	found := Placements{Stop: p.StopsByID()[id]}
	if p.Instance.IsDepot(found.Stop) {
		return found, inputErrorf("", "there is no stop %s to place", phrase.Quote(id))
	}
	s, names, err := pl.drivable("cannot place a stop in")
	if err != nil {
		return found, err
	}
	for _, omission := range p.Instance.Explain(s) {
		if omission.Stop == found.Stop {
			found.Reason = p.Reason(omission)
		}
	}
	found.Moves = movesWith(p.Instance, found.Stop)
	o := pl.problem.newOffice(s, names, found.Moves)
	candidates, err := o.candidates(vehicle)
	if err != nil {
		return found, err
	}
	for _, offer := range o.shortlist(ctx, candidates) {
		found.Ways = append(found.Ways, o.judge(offer, found.Stop))
	}
	slices.SortStableFunc(found.Ways, func(a, b Placement) int {
		if len(a.Faults)+len(b.Faults) > 0 { // the shortlist has these by how much they break
			return cmp.Compare(len(a.Faults), len(b.Faults))
		}
		return p.Instance.Objective.Compare(a.score, b.score)
	})
	return found, ctx.Err()
}

// movesWith returns a stop and those that must share its vehicle, with each pickup before its delivery.
func movesWith(in *vrp.Instance, stop int) []int {
	ties := in.Ties()
	if ties == nil || ties[stop].Bundle == nil || ties[stop].AtHead {
		return []int{stop}
	}
	lateness := func(stop int) int {
		if s := ties[stop].Shipment; s != nil && s.Delivery == stop {
			return 1
		}
		return 0
	}
	byLateness := func(a, b int) int { return lateness(a) - lateness(b) }
	return slices.SortedStableFunc(slices.Values(ties[stop].Bundle), byLateness)
}

// An office holds a plan without some stops, and takes offers for them.
type office struct {
	day   *Problem
	stops []int
	// The plan has an empty route for each idle vehicle.
	plan   vrp.Solution
	names  []string
	score  vrp.Score
	broken []vrp.Violation
}

func (p *Problem) newOffice(s vrp.Solution, names []string, stops []int) *office {
	o, inner := &office{day: p, stops: stops, names: names}, p.inner()
	for r, route := range s.Routes {
		route = slices.DeleteFunc(route, func(stop int) bool { return slices.Contains(stops, stop) })
		o.plan.Routes = append(o.plan.Routes, inner.WithoutIdleReloads(s.Type(r), route))
		o.plan.Types = append(o.plan.Types, s.Type(r))
	}
	for _, v := range p.idleVehicles(s, names) {
		o.plan.Routes, o.plan.Types = append(o.plan.Routes, nil), append(o.plan.Types, v.Type)
		o.names = append(o.names, v.Name)
	}
	o.score, o.broken = vrp.Check(p.Instance, o.plan)
	return o
}

// candidates returns the routes to try: that of a vehicle, or all but those of idle vehicles that are like another.
func (o *office) candidates(vehicle string) (routes []int, err error) {
	if r := indexOfName(o.names, vehicle); r >= 0 {
		return []int{r}, nil
	} else if vehicle != "" {
		return nil, inputErrorf("", "the plan has no vehicle %s, and none of that name is idle", phrase.Quote(vehicle))
	}
	tried := map[int]bool{}
	for r, route := range o.plan.Routes {
		if t := o.plan.Types[r]; len(route) > 0 {
			routes = append(routes, r)
		} else if o.names[r] != "" && !tried[t] {
			routes, tried[t] = append(routes, r), true
		}
	}
	return routes, nil
}

// shortlist returns the best offers of vehicles that have a route, and of those that have none.
func (o *office) shortlist(ctx context.Context, routes []int) []offer {
	const mostBusy, mostIdle = 5, 2
	var busy, idle []offer
	bidder := newBidder(o.day.Instance)
	for i := 0; i < len(routes) && ctx.Err() == nil; i++ {
		best, possible := bidder.bid(o.plan, routes[i], o.stops)
		if possible && len(o.plan.Routes[routes[i]]) > 0 {
			busy = append(busy, best)
		} else if possible {
			idle = append(idle, best)
		}
	}
	return bestOffers(slices.Concat(bestOffers(busy, mostBusy), bestOffers(idle, mostIdle)), mostBusy+mostIdle)
}

// judge puts an offer to the one check, in the whole plan.
func (o *office) judge(bid offer, stop int) Placement {
	p, s := o.day.inner(), o.plan.Clone()
	s.Routes[bid.route] = bid.stops
	score, violations := vrp.Check(p.Instance, s)
	way := Placement{
		Vehicle: o.names[bid.route], Route: bid.stops, Cost: score.Cost - o.score.Cost,
		Distance: score.Distance - o.score.Distance, score: score,
	}
	if len(p.Instance.Types) == 0 && p.Instance.Objective != vrp.Cost {
		way.Cost = way.Distance
	}
	alone := vrp.Solution{Routes: [][]int{bid.stops}, Types: []int{s.Type(bid.route)}}
	way.Visit = p.Instance.Timetables(alone)[0].Served()[slices.Index(bid.stops, stop)]
	for _, v := range violations {
		if !slices.Contains(o.broken, v) {
			name := o.names[max(0, v.Route)]
			way.Faults = append(way.Faults, p.DescribeOn(v, problem.DraftRoute{Name: name}.Label(), name))
		}
	}
	return way
}

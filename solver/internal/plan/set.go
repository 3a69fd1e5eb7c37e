package plan

import (
	"math/rand/v2"

	"github.com/caravan/caravan/solver/vrp"
)

// A set is the shape of customers that share a vehicle, in any order but for their shipments. They are put on a copy
// of the route one after another, each at its cheapest place, in an order that differs from one trial to the next.
type set struct{}

// A workbench is a plan of one route, which may hold part of a bundle.
type workbench struct {
	*Plan
	insertion Insertion
	rng       *rand.Rand
	members   []int32
}

func (set) likeliest(s *Insertion, count, skip int) { s.nearRoutes(count, skip) }

func (set) along(s *Insertion, r, _, _ int) {
	p, route := s.plan, &s.plan.routes[r]
	if !s.firstLook(r) {
		return
	}
	s.trial = appendStops(s.trial[:0], route.visits[1:len(route.visits)-1])
	if w := p.workbench(); w.add(s.order, route.vehicle, s.trial, s.weights(), s.Price) {
		s.trial = w.Following(s.trial[:0], 0, 0, w.Size(0))
		s.try(Splice{r, 0, s.trial, r, len(route.visits) - 1})
	}
}

func (set) alone(p *Plan, o *order, v *Vehicle, stops []int32) []int32 {
	if w := p.workbench(); w.add(o, v, nil, Strict(), Unlimited) {
		return w.Following(stops, 0, 0, w.Size(0))
	}
	return stops
}

func (p *Plan) workbench() *workbench {
	if p.scratch.bench == nil {
		w := &workbench{Plan: New(p.Space, vrp.Solution{}), rng: rand.New(rand.NewPCG(1, 1))}
		w.partial, p.scratch.bench = true, w
		w.addRoute(0)
	}
	return p.scratch.bench
}

// add lays out a route, and reports whether all of an order can join it for less than the limit.
func (w *workbench) add(o *order, v *Vehicle, stops []int32, weights Weights, limit int64) bool {
	for _, c := range o.members {
		if !w.Skilled(v.index, c) {
			return false
		}
	}
	w.Apply(Splice{0, 0, stops, 0, w.Size(0) + 1})
	w.assign(0, v.index)
	w.Commit()
	w.members = append(w.members[:0], o.members...)
	w.rng.Shuffle(len(w.members), func(i, j int) { w.members[i], w.members[j] = w.members[j], w.members[i] })
	for _, c := range w.members {
		if w.Served(c) {
			continue
		}
		s := &w.insertion
		s.beginMember(w.Plan, c, weights, limit)
		if s.Along(0, 0, w.Size(0)); !s.Found() {
			return false
		}
		s.Apply()
		limit = min(limit-s.Price, Unlimited)
	}
	return true
}

// beginMember starts a search for one customer of a set, or for the shipment that it is an end of.
func (s *Insertion) beginMember(p *Plan, c int32, w Weights, limit int64) {
	s.Begin(p, c, w, limit)
	s.shape = nil
	if shipment := p.ties[c].Shipment; shipment != nil {
		s.aim(int32(shipment.Pickup))
		s.delivery.aim(p, int32(shipment.Delivery), 1)
		s.shape = pair{}
	}
}

package plan

import (
	"iter"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A dock is a depot as a place to reload in a given time. It has a stop of its own, after that of [vrp.Nowhere], which
// any number of routes may hold. So it has no one place in a plan, and no rule keeps sums by it.
type dock struct {
	depot int
	time  float64
}

func (s *Space) nowhere() int32       { return int32(len(s.Instance.Stops)) }
func (s *Space) dockAt(c int32) *dock { return &s.docks[c-s.nowhere()-1] }

// Reloads reports whether any vehicle may reload.
func (s *Space) Reloads() bool { return s.docks != nil }

// Docks returns the stops at which the vehicle may reload.
func (v *Vehicle) Docks() []int32 { return v.docks }

// IsReload reports whether a stop between the ends of a route is no customer.
func (s *Space) IsReload(c int32) bool { return int(c) > len(s.Instance.Stops) }

// stopOf returns a stop of a route as the instance numbers it: a dock is its depot.
func (s *Space) stopOf(c int32) int {
	if s.IsReload(c) {
		return s.dockAt(c).depot
	}
	return int(c)
}

func (s *Space) findDocks(fleet []vrp.VehicleType) {
	known := map[dock]int32{}
	for t := range fleet {
		for _, depot := range fleet[t].Reloads {
			d := dock{depot, fleet[t].ReloadTime}
			if _, seen := known[d]; !seen {
				s.docks = append(s.docks, d)
				known[d] = s.nowhere() + int32(len(s.docks))
			}
			s.Types[t].docks = append(s.Types[t].docks, known[d])
		}
	}
}

// appendNodes appends the stops of a solution's route as a plan knows them. It drops a depot at which the vehicle
// cannot reload.
func (s *Space) appendNodes(list []int32, v *Vehicle, stops []int) []int32 {
	for _, stop := range stops {
		if stop > 0 && stop <= s.customers {
			list = append(list, int32(stop))
		} else if i := slices.Index(v.model.Reloads, stop); i >= 0 {
			list = append(list, v.docks[i])
		}
	}
	return list
}

// trips yields the customers between reloads.
func (s *Space) trips(stops []int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		first := 0
		for i := 0; i < len(stops) && s.docks != nil; i++ {
			if s.IsReload(stops[i]) {
				if !yield(stops[first:i]) {
					return
				}
				first = i + 1
			}
		}
		yield(stops[first:])
	}
}

// offDocks moves the end of a head back, and the start of a tail on, until neither is a reload.
func (s *Space) offDocks(before, after []Visit, head, tail int) (int, int) {
	for s.IsReload(before[head].Stop) {
		head--
	}
	for s.IsReload(after[tail].Stop) {
		tail++
	}
	return head, tail
}

// widen takes into a draft's middle the reloads on either side of it.
func (p *Plan) widen(d *draft) {
	head, tail := p.offDocks(d.head, d.tail, len(d.head)-1, 0)
	if tail > 0 || head < len(d.head)-1 {
		p.scratch.wide = appendStops(append(appendStops(p.scratch.wide[:0], d.head[head+1:]), d.middle...), d.tail[:tail])
		d.head, d.middle, d.tail = d.head[:head+1], p.scratch.wide, d.tail[tail:]
	}
}

// sizeOf returns the number of a draft's customers.
func (s *Space) sizeOf(d *draft) int64 {
	size := int64(len(d.head) + len(d.middle) + len(d.tail) - 2)
	if s.docks != nil {
		for _, c := range d.stops() {
			if s.IsReload(c) {
				size--
			}
		}
	}
	return size
}

// withReload tries some customers after a position, with a new reload just before them or just after them.
func (s *Insertion) withReload(r, after int, stops ...int32) {
	p, route := s.plan, &s.plan.routes[r]
	head, tail := &route.visits[after], &route.visits[after+1]
	first, last := stops[0], stops[len(stops)-1]
	for _, dock := range route.vehicle.docks {
		if after > 0 && !p.IsReload(head.Stop) &&
			p.Dist(head.Stop, dock)+p.Dist(dock, first)+p.Dist(last, tail.Stop)-int64(head.Leg) < s.bar {
			s.trial = append(append(s.trial[:0], dock), stops...)
			s.try(Splice{r, after, s.trial, r, after + 1})
		}
		if after < p.Size(r) && !p.IsReload(tail.Stop) &&
			p.Dist(head.Stop, first)+p.Dist(last, dock)+p.Dist(dock, tail.Stop)-int64(head.Leg) < s.bar {
			s.trial = append(append(s.trial[:0], stops...), dock)
			s.try(Splice{r, after, s.trial, r, after + 1})
		}
	}
}

// SkipReloads takes off a route each reload that it does as well without.
func (p *Plan) SkipReloads(r int) {
	for at := p.Size(r); at > p.Held(r); at-- {
		if !p.IsReload(p.routes[r].visits[at].Stop) {
			continue
		}
		skip := Splice{r, at - 1, nil, r, at + 1}
		if price := p.Price(skip); price.Feasible() && price.Distance <= 0 {
			p.Apply(skip)
		}
	}
}

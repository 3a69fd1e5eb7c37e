package vrp

import (
	"cmp"
	"slices"
)

// party returns the customers who are served with one, or not at all. It is among them.
func (e *explainer) party(stop int) []int {
	if bundle := e.tie(stop).Bundle; bundle != nil {
		return bundle
	}
	return []int{stop}
}

// inOrder returns what a direct trip for a party has after the head, in a likely order.
func (e *explainer) inOrder(party []int) []int {
	if e.tie(party[0]).AtHead {
		return nil
	}
	stage := func(stop int) int {
		s, shipment := &e.in.Stops[stop], e.tie(stop).Shipment
		switch position := s.needs().Position; {
		case position == First:
			return 0
		case position == Last:
			return 4
		case shipment != nil && shipment.Pickup == stop:
			return 1
		case s.Takes() && e.in.Backhauls != MixedIn:
			return 3
		default:
			return 2
		}
	}
	return slices.SortedStableFunc(slices.Values(party), func(a, b int) int {
		return cmp.Or(stage(a)-stage(b), e.tie(a).Rank-e.tie(b).Rank,
			cmp.Compare(e.in.Stops[a].hours().Close, e.in.Stops[b].hours().Close))
	})
}

// tryDirect tries a type on its locked head and then some stops, if need be after a reload. It returns what the trip
// without one breaks.
func (e *explainer) tryDirect(t int, stops []int) (breach Violation, feasible bool) {
	head := e.heads[t]
	if e.trip = append(append(e.trip[:0], head...), stops...); e.try(t, e.trip) {
		return breach, true
	}
	breach = e.violations[0]
	for i := 0; i < len(e.fleet[t].Reloads) && len(head) > 0 && len(stops) > 0 && !feasible; i++ {
		e.trip = append(append(e.trip[:len(head)], e.fleet[t].Reloads[i]), stops...)
		feasible = e.try(t, e.trip)
	}
	return breach, feasible
}

func (e *explainer) lockedOut(tie *Tie) Omission {
	if tie.Group != nil && e.ties[tie.Group[0]].Urgent() {
		return Omission{Cause: GroupLocked, Other: tie.Group[0]}
	}
	return Omission{Cause: LockedOut}
}

// blameHeads gives their cause to the stops of each vehicle that stays idle because its head cannot be driven.
func (e *explainer) blameHeads(omissions []Omission) {
	breaches := map[int]Violation{}
	for t, head := range e.heads {
		if len(head) > 0 && e.used[t] == 0 && !e.try(t, head) {
			breaches[t] = e.violations[0]
		}
	}
	for i, o := range omissions {
		tie := e.tie(o.Stop)
		if breach, broken := breaches[tie.Type]; broken && tie.Locked && (o.Cause == NoDetour || o.With > 0 && tie.AtHead) {
			omissions[i] = Omission{Stop: o.Stop, Cause: BrokenHead, Breach: breach}
		}
	}
}

// blameMates points from each stop that has no proved cause of its own to one of its bundle that has.
func (e *explainer) blameMates(omissions []Omission) {
	culprits := map[int]int{} // by the first of the bundle
	own := func(o Omission) bool { return o.Cause.Proved() && o.With == 0 }
	for _, o := range slices.Backward(omissions) {
		if bundle := e.tie(o.Stop).Bundle; bundle != nil && own(o) {
			culprits[bundle[0]] = o.Stop
		}
	}
	for i, o := range omissions {
		if bundle := e.tie(o.Stop).Bundle; bundle != nil && !own(o) && culprits[bundle[0]] != 0 {
			omissions[i] = Omission{Stop: o.Stop, Cause: TiedToOther, Other: culprits[bundle[0]]}
		}
	}
}

func (e *explainer) noteLocks(omissions []Omission) {
	for i := range omissions {
		if o, tie := &omissions[i], e.tie(omissions[i].Stop); tie.Urgent() {
			o.Locked, o.Type = true, tie.Type
		}
	}
}

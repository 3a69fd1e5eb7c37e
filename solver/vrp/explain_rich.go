package vrp

import (
	"math"
	"slices"
)

// An explainer finds causes on a day that is not plain. Its checker holds the vehicles that the plan uses.
type explainer struct {
	*checker
	boundLegs int     // that the searches for bounds may measure
	heads     [][]int // by type
	able      []int   // memory for carriers
	trip      []int   // memory for tryDirect
}

func (in *Instance) explainRich(s Solution, unserved []int, legs int) []Omission {
	e := &explainer{checker: check(in, s), boundLegs: legs}
	for t := range e.fleet {
		e.heads = append(e.heads, in.Head(t))
	}
	omissions := make([]Omission, len(unserved))
	alone := make([]float64, len(unserved)) // what each adds on a free vehicle
	tried := map[int]int{}                  // by the first of a bundle: the omission that speaks for it
	for i, stop := range unserved {
		party := e.party(stop)
		if able, cause := e.carriers(stop); len(able) == 0 {
			omissions[i] = cause
		} else if first, known := tried[party[0]]; known {
			omissions[i], alone[i] = omissions[first], alone[first]
		} else if omissions[i], alone[i] = e.tryAlone(party); len(party) > 1 {
			tried[party[0]] = i
		}
		omissions[i].Stop = stop
	}
	e.blameHeads(omissions)
	e.proveOutOfReach(omissions)
	e.blameMates(omissions)
	e.weighPrizes(s, omissions, alone)
	e.noteLocks(omissions)
	return omissions
}

// carriers returns the types that the locks allow, and that have the skills and the room for some stops, or else why
// there is none. The list is good until the next call.
func (e *explainer) carriers(stops ...int) ([]int, Omission) {
	tie := e.tie(stops[0])
	if tie.Locked && tie.Type == NoType {
		return nil, e.lockedOut(tie)
	}
	e.able = e.able[:0]
	for t := range e.fleet {
		unskilled := func(stop int) bool { return !e.skilled(t, &e.in.Stops[stop]) }
		if (!tie.Locked || tie.Type == t) && !slices.ContainsFunc(stops, unskilled) {
			e.able = append(e.able, t)
		}
	}
	if len(e.able) == 0 {
		return nil, Omission{Cause: NoSkill}
	}
	for kind := range e.in.LoadKinds() {
		if o, fits := e.fitsAny(stops, kind); !fits {
			return nil, o
		}
	}
	for kind := range e.in.LoadKinds() {
		o, fits := e.fitsAny(stops, kind)
		if o.Jointly = true; !fits {
			return nil, o
		}
		e.able = slices.DeleteFunc(e.able, func(t int) bool { return o.Value > e.fleet[t].Capacity(kind)+Tolerance })
	}
	return e.able, Omission{}
}

// fitsAny reports whether any of the types that are still able has room for one kind of the stops' loads.
func (e *explainer) fitsAny(stops []int, kind int) (Omission, bool) {
	o := Omission{Cause: TooHeavy, Load: kind}
	var brought, taken float64
	for _, stop := range stops {
		s, shipped := &e.in.Stops[stop], e.shipped(stop, kind)
		brought, taken = brought+s.delivery(kind), taken+s.pickup(kind)
		o.Value = max(o.Value, s.delivery(kind)-min(0, shipped), s.pickup(kind)+max(0, shipped))
	}
	if len(stops) > 1 && !slices.ContainsFunc(e.able, func(t int) bool { return len(e.fleet[t].Reloads) > 0 }) {
		o.Value = max(o.Value, brought, taken)
	}
	for _, t := range e.able {
		if o.Limit = max(o.Limit, e.fleet[t].Capacity(kind)); o.Value <= o.Limit+Tolerance {
			return o, true
		}
	}
	return o, false
}

// tryAlone gives the cause that direct trips show. For a party that has to pay its way, it also returns the least that
// it adds on a free vehicle, or +Inf.
func (e *explainer) tryAlone(party []int) (o Omission, least float64) {
	able, o := e.carriers(party...)
	if o.With, least = len(party)-1, math.Inf(1); len(able) == 0 {
		return o, least
	}
	var nearest Violation
	var used, count int
	order, mustPay := e.inOrder(party), e.mustPay(party)
	for _, t := range able {
		switch breach, feasible := e.tryDirect(t, order); {
		case !feasible:
			nearest = nearer(nearest, breach, party[0])
		case e.used[t] >= e.fleet[t].Count:
			used, count = used+e.used[t], count+e.fleet[t].Count
		case mustPay:
			least = min(least, e.price()-e.in.Fairness.Idle)
		default:
			return Omission{Cause: NotPlanned, With: o.With}, least
		}
	}
	switch {
	case !math.IsInf(least, 1):
		o.Cause = NotPlanned
	case count == 0:
		o.Cause, o.Breach = NoDetour, nearest
	default:
		o.Cause, o.Value, o.Limit = NoVehicle, float64(used), float64(count)
	}
	return o, least
}

// nearer returns the breach that comes nearer to serving the stop: that of the vehicle that gets further, or else the
// smaller. The first may be empty.
func nearer(a, b Violation, stop int) Violation {
	x, y := progress(a, stop), progress(b, stop)
	if y > x || y == x && b.Value-b.Limit < a.Value-a.Limit {
		return b
	}
	return a
}

// progress ranks how far a vehicle gets. Breaches of one rank have one unit.
func progress(v Violation, stop int) int {
	switch {
	case v.Rule == "":
		return 0
	case v.Rule == NoRoad && v.Stop == stop:
		return 1
	case v.Rule == Late && v.Stop == stop:
		return 2
	case v.Rule == NoRoad:
		return 3
	case v.Rule == Late || v.Rule == PastShift:
		return 4
	case v.Rule == TooFar:
		return 5
	default:
		return 6
	}
}

package vrp

import (
	"math"
	"slices"
)

// An explainer finds causes on a day that is not plain. Its checker holds the vehicles that the plan uses.
type explainer struct {
	*checker
	boundLegs int   // that the searches for bounds may measure
	able      []int // memory for carriers
}

func (in *Instance) explainRich(s Solution, unserved []int, legs int) []Omission {
	e := &explainer{checker: check(in, s), boundLegs: legs}
	omissions := make([]Omission, len(unserved))
	alone := make([]float64, len(unserved)) // what each adds on a free vehicle
	for i, stop := range unserved {
		if able, cause := e.carriers(stop); len(able) == 0 {
			omissions[i] = cause
		} else {
			omissions[i], alone[i] = e.tryAlone(stop, able)
		}
	}
	e.proveOutOfReach(omissions)
	e.weighPrizes(s, omissions, alone)
	return omissions
}

// carriers returns the types that have the stop's skills and room for its loads, or else why there is none. The list
// is good until the next call.
func (e *explainer) carriers(stop int) ([]int, Omission) {
	s := &e.in.Stops[stop]
	e.able = e.able[:0]
	for t := range e.fleet {
		if e.skilled(t, s) {
			e.able = append(e.able, t)
		}
	}
	if len(e.able) == 0 {
		return nil, Omission{Stop: stop, Cause: NoSkill}
	}
	for kind := range e.in.LoadKinds() {
		if o, fits := e.fitsAny(stop, kind); !fits {
			return nil, o
		}
	}
	for kind := range e.in.LoadKinds() {
		o, fits := e.fitsAny(stop, kind)
		if o.Jointly = true; !fits {
			return nil, o
		}
		e.able = slices.DeleteFunc(e.able, func(t int) bool { return o.Value > e.fleet[t].Capacity(kind)+Tolerance })
	}
	return e.able, Omission{}
}

// fitsAny reports whether any of the types that are still able has room for one of the stop's loads.
func (e *explainer) fitsAny(stop, kind int) (Omission, bool) {
	s := &e.in.Stops[stop]
	o := Omission{Stop: stop, Cause: TooHeavy, Load: kind, Value: max(s.delivery(kind), s.pickup(kind))}
	for _, t := range e.able {
		if o.Limit = max(o.Limit, e.fleet[t].Capacity(kind)); o.Value <= o.Limit+Tolerance {
			return o, true
		}
	}
	return o, false
}

// tryAlone gives the cause that direct trips show. For a stop that has to pay its way, it also returns the least that
// it adds on a free vehicle, or +Inf.
func (e *explainer) tryAlone(stop int, able []int) (o Omission, least float64) {
	o, least = Omission{Stop: stop, Cause: NoVehicle}, math.Inf(1)
	var nearest Violation
	for _, t := range able {
		switch count := e.fleet[t].Count; {
		case !e.try(t, []int{stop}):
			nearest = nearer(nearest, e.violations[0], stop)
		case e.used[t] >= count:
			o.Value, o.Limit = o.Value+float64(e.used[t]), o.Limit+float64(count)
		case e.in.Stops[stop].mustPay():
			least = min(least, e.price())
		default:
			return Omission{Stop: stop, Cause: NotPlanned}, least
		}
	}
	switch {
	case !math.IsInf(least, 1):
		return Omission{Stop: stop, Cause: NotPlanned}, least
	case o.Limit == 0:
		return Omission{Stop: stop, Cause: NoDetour, Breach: nearest}, least
	default:
		return o, least
	}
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

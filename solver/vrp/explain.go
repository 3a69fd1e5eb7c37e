package vrp

import (
	"math"
	"slices"
)

// A Cause is why a customer is unserved.
type Cause string

// The causes, each with what the fields of its [Omission] hold.
const (
	TooHeavy      Cause = "too-heavy"       // its demand, Value, is more than the capacity, Limit
	NoRoadThere   Cause = "no-road-there"   // no road leads to it, even by way of other stops
	NoRoadBack    Cause = "no-road-back"    // no road leads from it to the depot
	ClosesTooSoon Cause = "closes-too-soon" // no vehicle arrives before Value, and it closes at Limit
	NoReturn      Cause = "no-return"       // service cannot end before Value, and the way back must start by Limit
	NoVehicle     Cause = "no-vehicle"      // Value vehicles are in use, of a fleet of Limit
	NoDetour      Cause = "no-detour"       // it cannot be served alone, but perhaps by way of other stops
	NotPlanned    Cause = "not-planned"     // a vehicle is free, and could serve it alone

	NoSkill      Cause = "no-skill"     // no vehicle has all its skills
	OutOfReach   Cause = "out-of-reach" // no vehicle that could carry it can serve it within its shift and limits
	Unprofitable Cause = "unprofitable" // its prize, Limit, does not pay the least that it adds to this plan, Value
)

// Proved reports whether the cause shows that no plan at all can serve the customer.
func (c Cause) Proved() bool {
	return slices.Contains([]Cause{TooHeavy, NoRoadThere, NoRoadBack, ClosesTooSoon, NoReturn, NoSkill, OutOfReach}, c)
}

// An Omission is a customer that a solution leaves out, and why.
type Omission struct {
	Stop         int // index in [Instance.Stops]
	Cause        Cause
	Value, Limit float64
	Load         int // index in [Instance.Loads]
}

// Explain gives a cause for each customer that the solution leaves out, in rising order.
func (in *Instance) Explain(s Solution) []Omission {
	unserved := in.Unserved(s)
	if len(unserved) == 0 {
		return nil
	}
	score, _ := Check(in, s)
	omissions := make([]Omission, len(unserved))
	var doubtful []int // those that cannot be served alone
	for i, stop := range unserved {
		switch {
		case in.tooHeavy(stop):
			omissions[i] = Omission{Stop: stop, Cause: TooHeavy, Value: in.Stops[stop].Demand, Limit: in.Capacity}
		case !in.servesAlone(stop):
			omissions[i] = Omission{Stop: stop, Cause: NoDetour}
			doubtful = append(doubtful, stop)
		case in.Vehicles > 0 && score.Vehicles >= in.Vehicles:
			omissions[i] = Omission{Stop: stop, Cause: NoVehicle, Value: float64(score.Vehicles), Limit: float64(in.Vehicles)}
		default:
			omissions[i] = Omission{Stop: stop, Cause: NotPlanned}
		}
	}
	if len(doubtful) > 0 {
		in.prove(omissions, doubtful)
	}
	return omissions
}

// prove gives a proved cause to each doubtful customer that no detour can help.
func (in *Instance) prove(omissions []Omission, doubtful []int) {
	outward, homeward := journey{in: in}.earliest(doubtful), journey{in: in, homeward: true}.earliest(doubtful)
	for i, o := range omissions {
		if o.Cause != NoDetour {
			continue
		}
		stop := &in.Stops[o.Stop]
		arrival, leaveBy := outward[o.Stop], -homeward[o.Stop]
		switch done := max(arrival, stop.Hours().Open) + stop.Service; {
		case math.IsInf(arrival, 1):
			omissions[i].Cause = NoRoadThere
		case math.IsInf(leaveBy, -1):
			omissions[i].Cause = NoRoadBack
		case arrival > stop.Hours().Close+Tolerance:
			omissions[i] = Omission{Stop: o.Stop, Cause: ClosesTooSoon, Value: arrival, Limit: stop.Hours().Close}
		case done > leaveBy+Tolerance:
			omissions[i] = Omission{Stop: o.Stop, Cause: NoReturn, Value: done, Limit: leaveBy}
		}
	}
}

func (in *Instance) tooHeavy(stop int) bool {
	return in.Capacity > 0 && in.Stops[stop].Demand > in.Capacity+Tolerance
}

func (in *Instance) servesAlone(stop int) bool {
	for visit := range in.Schedule([]int{stop}) {
		if visit.stranded() || visit.Start > in.Stops[visit.Stop].Hours().Close+Tolerance {
			return false
		}
	}
	return true
}

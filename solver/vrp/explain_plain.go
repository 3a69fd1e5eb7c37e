package vrp

import "math"

func (in *Instance) explainPlain(s Solution, unserved []int) []Omission {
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

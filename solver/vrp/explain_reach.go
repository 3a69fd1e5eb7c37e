package vrp

import "math"

// proveOutOfReach gives a proved cause to each stop that cannot be served alone, and that no detour can help.
func (e *explainer) proveOutOfReach(omissions []Omission) {
	var doubtful []int
	asked := make([]bool, len(e.fleet))
	for _, o := range omissions {
		if e.inDoubt(o) {
			doubtful = append(doubtful, o.Stop)
			able, _ := e.carriers(e.party(o.Stop)...)
			for _, t := range able {
				asked[t] = true
			}
		}
	}
	if len(doubtful) == 0 {
		return
	}
	b := e.newBounds(doubtful, asked)
	for i, o := range omissions {
		if e.inDoubt(o) {
			if proved, ok := e.prove(o.Stop, b); ok {
				omissions[i] = proved
			}
		}
	}
}

// inDoubt leaves out the stops of a head, since every bound begins after it.
func (e *explainer) inDoubt(o Omission) bool { return o.Cause == NoDetour && !e.tie(o.Stop).AtHead }

// prove succeeds if every type that could carry the stop must break a rule to serve it. A finer cause than OutOfReach
// is given only if it is true of them all.
func (e *explainer) prove(stop int, b *bounds) (Omission, bool) {
	var nearest Violation
	noRoadBack, noReturn := true, true
	done, leaveBy := math.Inf(1), math.Inf(-1)
	able, _ := e.carriers(e.party(stop)...)
	var further Omission
	ride := b.newRideBound(stop)
	for _, t := range able {
		v, best := &e.fleet[t], b.bestCase(t, stop)
		ride.delay(&best, t)
		breach := best.breach(e.in, v, stop)
		if breach.Rule == "" {
			o := b.furtherCause(&best, t, stop, ride)
			if further = nearerCause(further, o); o.Cause == "" {
				return Omission{}, false
			}
			continue
		}
		breach.Type = t
		nearest = nearer(nearest, breach, stop)
		noRoadBack = noRoadBack && math.IsInf(best.back, 1)
		if noReturn = noReturn && v.End == 0 && breach.Rule == Late && breach.Stop == 0; noReturn {
			done, leaveBy = min(done, best.done), max(leaveBy, breach.Limit-best.back)
		}
	}
	there := nearest.Stop == stop
	switch {
	case further.Cause != "":
		further.Stop = stop
		return further, true
	case there && nearest.Rule == NoRoad:
		return Omission{Stop: stop, Cause: NoRoadThere}, true
	case noRoadBack:
		return Omission{Stop: stop, Cause: NoRoadBack}, true
	case there && nearest.Rule == Late:
		return Omission{Stop: stop, Cause: ClosesTooSoon, Value: nearest.Value, Limit: nearest.Limit}, true
	case noReturn && beyond(done, leaveBy):
		return Omission{Stop: stop, Cause: NoReturn, Value: done, Limit: leaveBy}, true
	default:
		return Omission{Stop: stop, Cause: OutOfReach, Value: nearest.Value, Limit: nearest.Limit, Breach: nearest}, true
	}
}

// A bestCase is what no route of one type through one stop can beat.
type bestCase struct {
	departure, end    Window  // the type's hours
	arrival, done     float64 // at the stop
	out, work, back   float64 // the time on the way there without waiting, there, and from there to the end
	direct            float64 // like out, but not by way of a pickup
	distance, driving float64 // of the whole route; they may be zero unless the type limits them
	drivingOut        float64 // likewise, up to the stop
}

func (c *bestCase) arriveAt(s *Stop, time float64) {
	c.arrival = time
	c.done = max(time, s.windowAt(time-Tolerance).Open) + c.work
}

// breach returns a rule that even the best case breaks, or nothing.
func (c *bestCase) breach(in *Instance, v *VehicleType, stop int) Violation {
	closes, depot, end := in.Stops[stop].hours().Close, in.hoursAt(v.End), max(c.done+c.back, c.end.Open)
	// A route may have to wait, because it cannot leave as late as it would like.
	duty := max(c.out+c.work+c.back, end-max(c.departure.Open, c.departure.Close))
	switch {
	case math.IsInf(c.arrival, 1):
		return Violation{Rule: NoRoad, Stop: stop}
	case beyond(c.arrival, closes):
		return Violation{Rule: Late, Stop: stop, Value: c.arrival, Limit: closes}
	case math.IsInf(c.back, 1):
		return Violation{Rule: NoRoad, Stop: v.End}
	case beyond(end, c.end.Close) && c.end.Close < depot.Close:
		return Violation{Rule: PastShift, Value: end, Limit: c.end.Close}
	case beyond(end, depot.Close):
		return Violation{Rule: Late, Stop: v.End, Value: end, Limit: depot.Close}
	case beyond(c.departure.Open, c.departure.Close):
		return Violation{Rule: Late, Stop: v.Start, Value: c.departure.Open, Limit: c.departure.Close}
	case v.MaxDistance > 0 && beyond(c.distance, v.MaxDistance):
		return Violation{Rule: TooFar, Value: c.distance, Limit: v.MaxDistance}
	case v.MaxDriving > 0 && beyond(c.driving, v.MaxDriving):
		return Violation{Rule: TooMuchDriving, Value: c.driving, Limit: v.MaxDriving}
	case v.MaxDuty > 0 && beyond(duty, v.MaxDuty):
		return Violation{Rule: DutyTooLong, Value: duty, Limit: v.MaxDuty}
	}
	return Violation{}
}

// beyond has twice the tolerance of [Check], because a bound is summed in another order than a route.
func beyond(bound, limit float64) bool { return bound > limit+2*Tolerance }

package vrp

import "iter"

// A Visit is one line of a route's timetable.
type Visit struct {
	Stop      int     // index in [Instance.Stops]
	Arrival   float64 // when the vehicle gets there
	Start     float64 // when service starts: the arrival, or the opening if that is later
	Departure float64 // when service ends
	Delivered float64 // the demand served so far, this stop's included
	Distance  float64 // the distance driven so far
}

// Wait returns the time spent waiting for the stop to open.
func (v Visit) Wait() float64 { return v.Start - v.Arrival }

// Schedule yields the timetable of a route that leaves when the depot opens: a visit for each customer, then one for
// the return to the depot. It yields nothing for an empty route. The route must name only stops of the instance.
func (in *Instance) Schedule(route []int) iter.Seq[Visit] {
	return func(yield func(Visit) bool) {
		if len(route) == 0 {
			return
		}
		visit := Visit{Departure: in.Stops[0].Hours().Open}
		for _, stop := range route {
			if visit = in.drive(visit, stop); !yield(visit) {
				return
			}
		}
		yield(in.drive(visit, 0))
	}
}

func (in *Instance) drive(from Visit, to int) Visit {
	stop := &in.Stops[to]
	arrival := from.Departure + in.Duration(from.Stop, to)
	start := max(arrival, stop.Hours().Open)
	return Visit{
		Stop:      to,
		Arrival:   arrival,
		Start:     start,
		Departure: start + stop.Service,
		Delivered: from.Delivered + stop.Demand,
		Distance:  from.Distance + in.Distance(from.Stop, to),
	}
}

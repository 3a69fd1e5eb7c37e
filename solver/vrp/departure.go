package vrp

import "slices"

// A lane is a range of departures, each of which gets the vehicle to some point of its route in the same time. With
// one window a stop there is only ever one. Each further window may split a lane in two.
type lane struct {
	first, last float64 // departures
	elapsed     float64
}

func (l lane) ready() float64 { return l.first + l.elapsed }

// bestDeparture returns the first departure that makes the duty shortest, given the timetable of the earliest one.
func (t *Timetable) bestDeparture(in *Instance, v *VehicleType) float64 {
	departure, end := in.Hours(v)
	lanes := []lane{{first: departure.Open, last: max(departure.Open, departure.Close)}}
	for i, visit := range t.Visits[1:] {
		windows := []Window{end}
		if i < len(t.Visits)-2 {
			windows = slices.Clone(in.Stops[visit.Stop].Windows())
		}
		last := &windows[len(windows)-1]
		last.Close = max(last.Close, visit.Start) // a visit that is late may stay as late as it is
		lanes = advance(lanes, t.legs[i].Duration, windows, visit.Departure-visit.Start)
	}
	best := lane{first: departure.Open, elapsed: t.Duty}
	for _, l := range lanes {
		if l.elapsed < best.elapsed-Tolerance/1000 {
			best = l
		}
	}
	return best.first
}

// advance takes lanes, in order of departure, along a leg and through the work at its end.
func advance(lanes []lane, travel float64, windows []Window, work float64) (next []lane) {
	for _, l := range lanes {
		l.elapsed += travel
		for _, w := range windows {
			if l.ready() > w.Close+Tolerance {
				continue
			}
			through := l.through(w)
			through.elapsed += work
			for len(next) > 0 && through.supersedes(next[len(next)-1]) {
				next = next[:len(next)-1]
			}
			if next = append(next, through); l.last+l.elapsed <= w.Close {
				break
			}
		}
	}
	return next
}

// through returns the departures that start work within the window with the least waiting.
func (l lane) through(w Window) lane {
	if l.last+l.elapsed < w.Open {
		return lane{l.last, l.last, w.Open - l.last}
	}
	first := max(l.first, w.Open-l.elapsed)
	return lane{first, max(first, min(l.last, w.Close-l.elapsed)), l.elapsed}
}

// supersedes reports whether a lane that leaves later is ready as early as another, and as quickly.
func (l lane) supersedes(earlier lane) bool {
	return l.ready() <= earlier.ready()+Tolerance/1000 && l.elapsed <= earlier.elapsed && l.last >= earlier.last
}

package vrp

import "math"

// A lane is a range of departures, each of which gets the vehicle to some point of its route in the same time. With
// one window a stop there is only ever one. Each further window may split a lane in two.
type lane struct {
	first, last float64 // departures
	elapsed     float64
}

func (l lane) ready() float64 { return l.first + l.elapsed }

// tarry redraws the timetable of the earliest departure for the first one that makes the duty shortest.
func (t *Timetable) tarry(in *Instance, v *VehicleType, route []int) {
	earliest, best := t.Visits[0].Departure, t.bestLane(in, v)
	// On a clock as large as Unix time, the rounding of many sums can pass the tolerance, and miss a window that the
	// best departure only just meets. To leave that much sooner meets it.
	drift := float64(len(t.Visits)) * 0x1p-51 * max(math.Abs(earliest), math.Abs(t.end().Start), math.Abs(best.ready()))
	if drift < Tolerance {
		t.follow(in, v, route, best.first)
		return
	}
	late := t.lateVisits(in, v)
	if t.follow(in, v, route, best.first); t.lateVisits(in, v) > late || t.Duty > best.elapsed+drift {
		t.follow(in, v, route, max(earliest, best.first-drift))
	}
}

func (t *Timetable) lateVisits(in *Instance, v *VehicleType) (late int) {
	for _, visit := range t.Served() {
		if visit.Start > in.Stops[visit.Stop].hours().Close+Tolerance {
			late++
		}
	}
	if _, end := in.Hours(v); t.end().Start > end.Close+Tolerance {
		late++
	}
	return late
}

// bestLane returns the first of the lanes whose duty is shortest.
func (t *Timetable) bestLane(in *Instance, v *VehicleType) lane {
	departure, end := in.Hours(v)
	t.lanes = append(t.lanes[:0], lane{first: departure.Open, last: max(departure.Open, departure.Close)})
	for i, visit := range t.Visits[1:] {
		windows := []Window{end}
		if i < len(t.Visits)-2 {
			stop := &in.Stops[visit.Stop]
			if windows[0] = stop.hours(); len(stop.needs().Windows) > 0 {
				windows = stop.Needs.Windows
			}
		}
		if last := windows[len(windows)-1]; visit.Start > last.Close+Tolerance {
			windows = []Window{{last.Open, visit.Start}} // a visit that is late may stay as late as it is
		}
		t.spare = advance(t.spare[:0], t.lanes, t.legs[i].Duration, windows, visit.Departure-visit.Start)
		t.lanes, t.spare = t.spare, t.lanes
	}
	best := lane{first: departure.Open, elapsed: t.Duty}
	for _, l := range t.lanes {
		if l.elapsed < best.elapsed-Tolerance/1000 {
			best = l
		}
	}
	return best
}

// advance takes lanes, in order of departure, along a leg and through the work at its end. It appends to next.
func advance(next, lanes []lane, travel float64, windows []Window, work float64) []lane {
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

package plan

import "math"

// shortestDuty tries every choice of windows on a route that can be on time. Each choice that may yet prove the best
// is a lane, and lanes are kept in order of departure.
func (t *timetable) shortestDuty(d *draft) int64 {
	v, at := d.vehicle, d.vehicle.Start()
	t.lanes[0] = append(t.lanes[0][:0], t.shifts[v.index].departure)
	for i := 1; i < len(d.head); i++ {
		at = t.advance(v, at, d.head[i].Stop)
	}
	for _, c := range d.middle {
		at = t.advance(v, at, c)
	}
	for i := range len(d.tail) - 1 {
		at = t.advance(v, at, d.tail[i].Stop)
	}
	shortest := int64(math.MaxInt64)
	for _, lane := range t.lanes[0] {
		if lane = lane.then(t.travel(v, at, d.end()), t.shifts[v.index].end); lane.warp == 0 {
			shortest = min(shortest, lane.duration)
		}
	}
	return shortest
}

// advance takes every lane on to a customer, whom it returns.
func (t *timetable) advance(v *Vehicle, from, c int32) int32 {
	travel, visit, next := t.travel(v, from, c), t.visit(v, from, c), t.lanes[1][:0]
	windows := t.windows[c]
	if windows == nil {
		windows = []span{{visit.first, visit.last}}
	}
	for _, lane := range t.lanes[0] {
		for _, w := range windows {
			if lane.ready()+travel <= w.close {
				next = appendLane(next, lane.then(travel, segment{duration: visit.duration, first: w.open, last: w.close}))
			}
			if lane.last+lane.duration+travel <= w.close {
				break
			}
		}
	}
	t.lanes = [2][]segment{next, t.lanes[0]}
	return c
}

// appendLane drops the lanes that leave no later than the new one, and are neither ready sooner nor quicker.
func appendLane(lanes []segment, lane segment) []segment {
	for len(lanes) > 0 {
		last := lanes[len(lanes)-1]
		if last.ready() < lane.ready() || last.duration < lane.duration || last.last > lane.last {
			break
		}
		lanes = lanes[:len(lanes)-1]
	}
	return append(lanes, lane)
}

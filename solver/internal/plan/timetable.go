package plan

import "slices"

// A stretch is a segment, with whether it has a stop with several windows. Such a head has the windows that the
// earliest departure meets. Such a tail has no segment that holds, and is walked.
type stretch struct {
	segment
	choice bool
}

type span struct {
	open, close int64
}

// A shift is a vehicle's times.
type shift struct {
	departure, end segment
	longest        int64 // duty
}

// A timetable is the rule that prices lateness by each vehicle's own times, and duty.
type timetable struct {
	*Space
	shifts  []shift  // by type
	slower  bool     // whether any vehicle travels more slowly than the first test has it
	windows [][]span // by stop; nil unless it has several

	// By customer. A tail begins with the leg out of it, for the work there depends on the stop before.
	before, after []stretch
	lanes         [2][]segment
}

func newTimetable(s *Space) rule {
	if !s.Timed {
		return nil
	}
	t := s.buildTimetable()
	s.timetabled = t.slower || s.sites.uneven || slices.ContainsFunc(t.windows, func(w []span) bool { return w != nil })
	for i := range s.Types {
		v := &s.Types[i]
		s.timetabled = s.timetabled || v.paysDuty || v.model.MaxDuty > 0 && s.dutyEnds(v) == neverTicks
	}
	if !s.timetabled {
		return nil
	}
	if t.slower {
		s.tabulateRoads()
	}
	return t
}

func (s *Space) buildTimetable() *timetable {
	t := &timetable{Space: s, windows: make([][]span, len(s.Stops))}
	for c := 1; c <= s.customers; c++ {
		t.windows[c] = s.spans(c)
	}
	for i := range s.Types {
		v := &s.Types[i]
		t.shifts = append(t.shifts, s.shiftOf(v))
		t.slower = t.slower || v.road != s.roads[0] || v.pace != v.road.pace
	}
	return t
}

// spans returns the windows of a customer that has several, without those that close before dawn.
func (s *Space) spans(c int) (spans []span) {
	needs := s.Instance.Stops[c].Needs
	if needs == nil || len(needs.Windows) < 2 {
		return nil
	}
	for _, w := range needs.Windows {
		if opens, closes := s.ticks.opening(w.Open), s.ticks.closing(w.Close); closes >= 0 {
			spans = append(spans, span{opens, max(opens, closes)})
		}
	}
	return spans
}

func (s *Space) shiftOf(v *Vehicle) shift {
	_, end := s.Instance.Hours(v.model)
	return shift{
		departure: segment{first: v.start.Leave, last: v.lastStart},
		end:       segment{first: min(s.ticks.opening(end.Open), v.end.Latest), last: v.end.Latest},
		longest:   ceiling(v.model.MaxDuty, s.ticks.time),
	}
}

// dutyEnds returns when a vehicle's longest duty ends if it can never be made to wait, and so may as well leave at
// once. Otherwise, or if its duty has no limit, it returns never.
func (s *Space) dutyEnds(v *Vehicle) int64 {
	if departure, _ := s.Instance.Hours(v.model); v.model.MaxDuty == 0 || departure.Open < s.ticks.lastOpening {
		return neverTicks
	}
	return min(v.start.Leave+ceiling(v.model.MaxDuty, s.ticks.time), neverTicks-1)
}

func (t timetable) fork() rule {
	t.before, t.after = make([]stretch, len(t.Stops)), make([]stretch, len(t.Stops))
	return &t
}

func (t *timetable) travel(v *Vehicle, from, to int32) int64 {
	if !t.slower {
		return t.Time(from, to)
	}
	return roundUp(v.road.leg(from, to).Duration * v.pace)
}

// visit returns the work at a customer, within the span of all its windows.
func (t *timetable) visit(v *Vehicle, from, c int32) segment {
	stop := &t.Stops[c]
	visit := segment{duration: stop.Service, first: stop.Open, last: stop.Close}
	if t.sites.uneven {
		visit.duration = max(visit.duration, t.sites.work(v, from, c))
	}
	return visit
}

// extend takes the head of a route on to a customer, in the first window that it can meet. It works on a bare segment,
// which stays in registers where a stretch would not.
func (t *timetable) extend(head segment, v *Vehicle, from, c int32) segment {
	travel, visit := t.travel(v, from, c), t.visit(v, from, c)
	for _, w := range t.windows[c] {
		if visit.first, visit.last = w.open, w.close; head.ready()+travel <= w.close {
			break
		}
	}
	return head.then(travel, visit)
}

func (t *timetable) headOf(v *Vehicle, visits []Visit) (head segment, choice bool) {
	if len(visits) == 1 {
		return t.shifts[v.index].departure, false
	}
	before := &t.before[visits[len(visits)-1].Stop]
	return before.segment, before.choice
}

func (t *timetable) refresh(v *Vehicle, visits []Visit, head, tail int) {
	last := len(visits) - 1
	sum, choice := t.headOf(v, visits[:head+1])
	for i := head + 1; i < last; i++ {
		c := visits[i].Stop
		sum, choice = t.extend(sum, v, visits[i-1].Stop, c), choice || t.windows[c] != nil
		t.before[c].segment, t.before[c].choice = sum, choice
	}
	for i := tail - 1; i > 0; i-- {
		from, to := visits[i].Stop, visits[i+1].Stop
		if sum, choice = t.shifts[v.index].end, false; i+1 < last {
			sum, choice = t.visit(v, from, to).then(0, t.after[to].segment), t.after[to].choice || t.windows[to] != nil
		}
		t.after[from].segment, t.after[from].choice = sum.behind(t.travel(v, from, to)), choice
	}
}

func (t *timetable) amend(d *draft, cost Cost) Cost {
	v := d.vehicle
	whole, choice := t.whole(d)
	duty, longest := whole.duration, t.shifts[v.index].longest
	if waits := whole.first == whole.last; waits && choice && whole.warp == 0 && (v.paysDuty || duty > longest) {
		duty = min(duty, t.shortestDuty(d))
	}
	cost.Warp += whole.warp - d.first.Warp + positive(duty-longest)
	d.duty = min(duty, neverTicks)
	cost.Distance += int64(v.duty * float64(d.duty))
	return cost
}

func (t *timetable) whole(d *draft) (sum segment, choice bool) {
	v, at := d.vehicle, d.last()
	sum, choice = t.headOf(v, d.head)
	for _, c := range d.middle {
		sum, choice, at = t.extend(sum, v, at, c), choice || t.windows[c] != nil, c
	}
	for i := range len(d.tail) - 1 {
		c := d.tail[i].Stop
		sum, choice, at = t.extend(sum, v, at, c), choice || t.windows[c] != nil, c
		if !t.after[c].choice && !t.IsReload(c) {
			return sum.then(0, t.after[c].segment), choice
		}
	}
	return sum.then(t.travel(v, at, d.end()), t.shifts[v.index].end), choice
}

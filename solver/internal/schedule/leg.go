package schedule

// mostPauses is how many ways to pause are tried on one leg.
const mostPauses = 10_000

// A visit is a call as the sweep meets it.
type visit struct {
	*Call
	index            int
	busy             float64 // the work and the travel from its start on
	starting, ending []int   // rides
	hasRow           bool
}

// advance takes the labels along a leg, with one more pause in each round, and through the work at its end.
func (w *sweep) advance(v *visit) {
	for _, l := range w.front {
		copy(l.row(there), l.row(now))
		if l.pass(there, v.Travel); w.Rest.Driving {
			l.driven += v.Travel
		}
	}
	rows, trails := len(w.priced), len(w.trails)
	for w.arrived = w.arrived[:0]; len(w.front) > 0; w.front, w.paused = w.paused, w.front {
		w.paused, w.priced = w.paused[:0], w.priced[:rows]
		for i := 0; i < len(w.front) && len(w.trails) < trails+mostPauses; i++ {
			w.pause(w.front[i], v)
		}
		if v.hasRow {
			w.priced = append(w.priced, v.Call)
		}
		for _, l := range w.front {
			w.arrive(l, v)
		}
	}
	w.front, w.arrived = w.thin(w.arrived), w.front
}

// pause adds the labels that take one more.
func (w *sweep) pause(l *label, v *visit) {
	switch k := l.pauses; {
	case k < len(w.Breaks) && !v.bars(k):
		for _, window := range orAlways(w.Breaks[k].Windows) {
			if l.earliest() <= window.Close+w.Slack && window.Open <= w.closes[v.index]+w.Slack {
				after := w.clone(l)
				after.waitUntil(window.Open)
				after.limit(zero, window.Close, w.Slack)
				w.resume(after, v, w.Breaks[k].Duration)
			}
		}
	case w.Rest.Driving && l.driven > 0 && l.driven+w.ahead > w.Rest.After:
		after := w.clone(l)
		after.driven = max(0, l.driven-w.Rest.After)
		w.resume(after, v, w.Rest.Duration)
	case w.rested != zero && w.mayTire(l, v) && l.gap(now, w.rested) <= w.Rest.After+w.Slack:
		after := w.clone(l)
		after.mark(w.resting)
		after.limit(w.rested, w.Rest.After, w.Slack)
		after.move(w.resting, w.rested, w.Rest.Duration)
		w.resume(after, v, w.Rest.Duration)
	}
}

// mayTire reports whether a further rest from duty can leave the driver any fresher at a call, and may be needed.
func (w *sweep) mayTire(l *label, v *visit) bool {
	start := max(l.earliest(), l.row(there)[zero], w.lastOpening)
	strain := max(l.gap(now, w.rested), l.gap(there, w.rested), start-w.latest(l, w.rested))
	return strain > w.Grain && (strain+v.busy > w.Rest.After || l.earliest() < w.lastOpening)
}

var anyTime = []Window{always}

func orAlways(windows []Window) []Window {
	if len(windows) == 0 {
		return anyTime
	}
	return windows
}

// resume ends a pause.
func (w *sweep) resume(l *label, v *visit, duration float64) {
	l.pass(now, duration)
	if l.pass(there, duration); max(l.earliest(), l.row(there)[zero]) > w.closes[v.index]+w.Slack {
		w.spare = append(w.spare, l)
		return
	}
	w.trails = append(w.trails, trail{v.index, l.trail})
	l.pauses, l.trail = l.pauses+1, len(w.trails)-1
	w.paused = w.unite(w.paused, l)
}

// arrive uses up a label, and adds one for each window in which it can do the work.
func (w *sweep) arrive(l *label, v *visit) {
	l.arrive()
	l.waitUntil(v.Open)
	windows := orAlways(v.Windows)
	for i, window := range windows {
		if l.driven > w.Rest.After+w.Slack || l.earliest() > window.Close+w.Slack {
			continue
		}
		served := l
		if i < len(windows)-1 {
			served = w.clone(l)
		} else {
			l = nil
		}
		if w.serve(served, v, window) {
			w.arrived = w.unite(w.arrived, served)
		} else {
			w.spare = append(w.spare, served)
		}
	}
	if l != nil {
		w.spare = append(w.spare, l)
	}
}

func (w *sweep) serve(l *label, v *visit, window Window) bool {
	l.waitUntil(window.Open)
	for _, ride := range v.starting {
		l.mark(w.boarded[ride])
	}
	if !w.meetsLimits(l, v, min(window.Close, w.closes[v.index])) {
		return false
	}
	for _, ride := range v.ending {
		l.forget(w.boarded[ride])
	}
	if start := max(l.earliest(), v.Due); v.hasRow {
		l.cells = append(l.cells, l.row(now)...)
		l.cells[len(l.cells)-l.width] = start
	} else if v.Rate > 0 {
		l.lateness += float64(v.Rate * (start - v.Due))
		l.limit(zero, start, w.Slack)
	}
	l.pass(now, v.Work)
	return l.pauses >= len(w.Breaks) ||
		v.index < len(w.Calls)-1 && l.earliest() <= lastClose(w.Breaks[l.pauses].Windows)+w.Slack
}

func lastClose(windows []Window) float64 { return orAlways(windows)[max(0, len(windows)-1)].Close }

func (w *sweep) meetsLimits(l *label, v *visit, closes float64) bool {
	meets := l.limit(zero, closes, w.Slack) && (w.MaxDuty == 0 || l.limit(w.left, w.MaxDuty-v.busy, w.Slack)) &&
		(w.rested == zero || l.limit(w.rested, w.Rest.After-v.Work, w.Slack))
	for _, ride := range v.ending {
		meets = meets && l.limit(w.boarded[ride], w.Rides[ride].Longest, w.Slack)
	}
	return meets
}

package schedule

import "math"

// A survey is what holds for a route wherever it pauses.
type survey struct {
	busy    []float64 // by call: the travel and the work before it
	driving float64
	priced  bool // whether any lateness has a price
	linked  bool // whether doing something earlier can make anything else worse
}

func (v *survey) take(r *Route) {
	v.busy, v.driving, v.priced = append(v.busy[:0], 0), 0, false
	for i := 1; i < len(r.Calls); i++ {
		c := &r.Calls[i]
		v.busy, v.priced = append(v.busy, v.busy[i-1]+r.Calls[i-1].Work+c.Travel), v.priced || c.Rate > 0
		v.driving += c.Travel
	}
	v.linked = len(r.Rides) > 0 || r.MaxDuty > 0 || r.restsFromDuty()
}

func (v *survey) allBusy() float64 { return v.busy[len(v.busy)-1] }

func (r *Route) restsFromDuty() bool { return r.Rest.After > 0 && !r.Rest.Driving }

func (r *Route) pause(k int) Break {
	if k < len(r.Breaks) {
		return r.Breaks[k]
	}
	return Break{Duration: r.Rest.Duration}
}

// placePauses sweeps the route only if a first guess at the legs is not plainly the best.
func (s *Scheduler) placePauses() {
	switch {
	case len(s.Breaks) > 0:
		if s.guessBreaks() {
			return
		}
	case s.Rest.After == 0 || s.Rest.Driving && s.survey.driving <= s.Rest.After+s.Slack:
		s.settle(nil, s.survey.allBusy())
		return
	case !s.Rest.Driving && s.survey.allBusy() <= s.Rest.After+s.Slack:
		if s.settle(nil, s.survey.allBusy()); s.unbeatable(s.survey.allBusy()) {
			return
		}
	}
	s.sweep.run(s)
}

// guessBreaks reports whether the first legs that meet every window settle the matter.
func (s *Scheduler) guessBreaks() bool {
	legs, end, found := s.guess.run(s.Route)
	if !found {
		return true
	}
	if departure := s.Calls[0].Open; !s.survey.linked && !s.survey.priced && !s.shortest {
		s.keep(legs, 0, end-departure, departure)
		return true
	}
	least := s.survey.allBusy()
	for _, b := range s.Breaks {
		least += b.Duration
	}
	s.settle(legs, least)
	return s.unbeatable(least)
}

// unbeatable reports whether no other legs can give a better timetable, for none beats that without pauses.
func (s *Scheduler) unbeatable(leastDuty float64) bool {
	if s.Lateness == 0 && (!s.shortest || s.Duty <= leastDuty+s.Grain) {
		return true
	}
	y, restless := &s.system, *s.Route
	restless.Rest = Rest{}
	if y.build(&restless, nil); !y.rise(s.Calls[0].Open) {
		return true
	}
	if y.lateness() < s.Lateness {
		return false
	}
	if s.shortest && s.Duty > leastDuty+s.Grain {
		_, leastDuty = y.shortestDuty(s.survey.allBusy(), s.Grain)
	}
	return !s.shortest || s.Duty <= leastDuty+s.Grain
}

// settle finds the best times for a choice of legs, and keeps them if they are the best so far. It reports whether
// there are any.
func (s *Scheduler) settle(legs []int, leastDuty float64) bool {
	y := &s.system
	if y.build(s.Route, legs); !y.rise(s.Calls[0].Open) {
		return false
	}
	lateness, departure, duty := y.lateness(), y.departure(), y.end()-y.departure()
	if cheaper(s.Lateness, lateness) {
		return true
	}
	if s.shortest {
		departure, duty = y.shortestDuty(leastDuty, s.Grain)
	}
	if cheaper(lateness, s.Lateness) || duty < s.Duty-s.Grain {
		s.keep(legs, lateness, duty, departure)
	}
	return true
}

// cheaper reports whether one price is less than another by more than the rounding of its sum.
func cheaper(a, b float64) bool { return a+1e-10*(1+math.Abs(a)) < b }

func (s *Scheduler) keep(legs []int, lateness, duty, departure float64) {
	s.found, s.Lateness, s.Duty = true, lateness, duty
	s.best = choice{append(s.best.legs[:0], legs...), departure}
}

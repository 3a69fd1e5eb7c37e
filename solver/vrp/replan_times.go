package vrp

import "slices"

// pinVisits holds the departure and the visits up to the last to their times, and returns their stops. A vehicle that
// is on its way home can afterwards reload only there.
func (p *replanner) pinVisits(v *VehicleType, t *Timetable, last int, homebound bool) []int {
	route, departure := t.stops(last), t.Visits[0].Departure
	v.Shift, v.Reloads = shiftFrom(departure, v.Shift), slices.Clone(v.Reloads)
	if v.Start != Nowhere && p.slack(t, 1) > Tolerance {
		v.Start = p.copyDepot(v.Start, departure)
	}
	if homebound {
		v.Reloads = []int{v.End}
	}
	for i := 1; i <= last; i++ {
		switch visit := &t.Visits[i]; {
		case !visit.Reload:
			p.pinCustomer(visit, &t.Visits[i-1])
		case p.slack(t, i+1) > Tolerance || !slices.Contains(v.Reloads, visit.Stop):
			route[i-1] = p.copyDepot(visit.Stop, visit.Start)
			v.Reloads = append(v.Reloads, route[i-1])
		}
	}
	return route
}

func (p *replanner) pinCustomer(visit, before *Visit) {
	needs := p.needs(visit.Stop)
	p.Instance.Stops[visit.Stop].Window, p.grips[visit.Stop] = &Window{visit.Start, visit.Start}, pinned
	if needs.Windows, needs.Release = nil, 0; before.Reload {
		needs.Release = max(0, before.Start)
	}
}

// slack returns how much later the vehicle could have left for a visit, and still have started it on time.
func (p *replanner) slack(t *Timetable, visit int) float64 {
	slack := t.Visits[visit].Wait()
	for _, pause := range t.Pauses {
		switch {
		case pause.Before != visit:
		case pause.Break >= 0 && p.past(pause.Start):
			slack += pause.Start - pause.Arrival
		default:
			slack += pause.End - pause.Arrival
		}
	}
	return slack
}

// copyDepot returns a new depot at the place of another, which is open only at one time. Without it, a trip that begins
// with a wait could be taken to leave later, with goods that came after it had left.
func (p *replanner) copyDepot(depot int, time float64) int {
	in, twin := p.Instance, p.day.Stops[depot]
	twin.Window = &Window{time, time}
	in.Stops, in.ExtraDepots, p.copied = append(in.Stops, twin), in.ExtraDepots+1, append(p.copied, depot)
	return len(in.Stops) - 1
}

// addCopies gives the copies of depots their places in the tables of travel.
func (p *replanner) addCopies() {
	if len(p.copied) == 0 {
		return
	}
	in, originals := p.Instance, make([]int, len(p.Instance.Stops))
	for stop := range originals {
		originals[stop] = p.original(stop)
	}
	if in.Places != nil {
		in.Places = pick(in.Places, originals)
		return
	}
	in.Distances, in.Durations, in.Profiles = in.Distances.subset(originals), in.Durations.subset(originals), nil
	for _, profile := range p.day.Profiles {
		in.Profiles = append(in.Profiles, profile.subset(originals))
	}
}

// takenBreaks returns the breaks that have begun on the way to the last visit or before, each held to its time.
func (p *replanner) takenBreaks(breaks []Break, t *Timetable, last int) (taken []Break) {
	for k, pause := range t.Pauses[:min(len(t.Pauses), len(breaks))] {
		if pause.Before <= last && p.past(pause.Start) {
			then := []Window{{pause.Start, pause.Start}}
			taken = append(taken, Break{ID: breaks[k].ID, Duration: breaks[k].Duration, Windows: then})
		}
	}
	return taken
}

// pinBreaks leaves the breaks that have not begun only the time from now on, and reports whether each has any.
func (p *replanner) pinBreaks(v *VehicleType, t *Timetable) bool {
	breaks := p.takenBreaks(v.Breaks, t, len(t.Visits))
	for _, b := range v.Breaks[len(breaks):] {
		if b.Windows = p.fromNow(b.Windows); b.Windows == nil {
			return false
		}
		breaks = append(breaks, b)
	}
	v.Breaks = breaks
	return true
}

func (p *replanner) fromNow(windows []Window) (left []Window) {
	if len(windows) == 0 {
		return []Window{*shiftFrom(p.Now, nil)}
	}
	for _, w := range windows {
		if !p.past(w.Close) {
			left = append(left, Window{min(max(w.Open, p.Now), w.Close), w.Close})
		}
	}
	return left
}

// fromDepot reports whether a customer is brought goods from a depot.
func (p *replanner) fromDepot(stop int) bool {
	s := &p.day.Stops[stop]
	named := s.needs().Goods != "" && !s.Takes() && p.ties[stop].Shipment == nil
	return s.Brings() || s.needs().Release > 0 || named
}

// holdGoods keeps what is still at the depot from leaving before now. A vehicle on its way home can then serve it only
// after a reload. From any other customer it is kept by a skill, for it would have to set out for there in the past.
func (p *replanner) holdGoods() {
	var others []int
	for stop := 1; stop <= p.day.Customers(); stop++ {
		switch grip := p.grips[stop]; {
		case grip == pinned:
		case grip == carried:
			p.needs(stop).Release = 0
		case grip == awaited || p.fromDepot(stop) && !p.ties[stop].Aboard:
			p.needs(stop).Release = max(p.needs(stop).Release, p.Now)
		default:
			others = append(others, stop)
		}
	}
	if len(p.homebound) > 0 {
		p.reserve(others, "not yet on the way home", func(t int) bool { return !p.homebound[t] })
	}
}

// reserve keeps customers for some of the types, by a new skill.
func (p *replanner) reserve(stops []int, skill string, has func(t int) bool) {
	for _, stop := range stops {
		p.needs(stop).Skills = append(slices.Clip(p.needs(stop).Skills), skill)
	}
	for t := range p.Instance.Types {
		if v := &p.Instance.Types[t]; has(t) {
			v.Skills = append(slices.Clip(v.Skills), skill)
		}
	}
}

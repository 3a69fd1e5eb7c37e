package plan

// findReleases leaves them nil if no goods are released after dawn.
func (s *Space) findReleases() {
	for c := 1; c <= s.customers; c++ {
		if needs := s.Instance.Stops[c].Needs; needs != nil && needs.Release > max(0, s.ticks.dawn) {
			if s.releases == nil {
				s.releases = make([]int64, len(s.Stops))
			}
			s.releases[c] = s.ticks.opening(needs.Release)
		}
	}
}

// releaseOf returns when all the goods are ready for the trip with which some stops begin.
func (s *Space) releaseOf(stops []int32) (ready int64) {
	for i := 0; i < len(stops) && s.releases != nil && !s.IsReload(stops[i]); i++ {
		ready = max(ready, s.releases[stops[i]])
	}
	return ready
}

// A releaseRule adds the warp that comes of waiting for goods, by the times of the first test.
type releaseRule struct {
	*Space
	sumless
}

func newReleaseRule(s *Space) rule {
	if s.releases == nil {
		return nil
	}
	return releaseRule{Space: s}
}

func (r releaseRule) fork() rule { return r }

func (r releaseRule) amend(d *draft, cost Cost) Cost {
	v, stops := d.vehicle, d.stops()
	at, leave := v.Start(), max(v.start.Leave, r.releaseOf(stops))
	warp := positive(leave - v.lastStart)
	for i, c := range stops {
		arrival := leave + r.Time(at, c)
		if r.IsReload(c) {
			arrival = max(arrival, r.releaseOf(stops[i+1:]))
		}
		var late int64
		leave, late = r.Stops[c].Serve(arrival)
		at, warp = c, warp+late
	}
	cost.Warp += positive(warp + positive(leave+r.Time(at, d.end())-v.end.Latest) - d.first.Warp)
	return cost
}

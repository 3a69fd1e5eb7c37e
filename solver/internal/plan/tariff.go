package plan

import "slices"

// newTariff returns the rule that turns a route's length into its vehicle's cost, duty aside.
func newTariff(s *Space) rule {
	switch {
	case s.metered:
		return newMeter(s)
	case slices.ContainsFunc(s.Types, func(v Vehicle) bool { return v.Fixed != 0 || v.share != 1 }):
		return flatRate{}
	default:
		return nil
	}
}

// A flatRate is the tariff of a fleet in which every vehicle pays a multiple of the length.
type flatRate struct{}

func (f flatRate) fork() rule                        { return f }
func (flatRate) refresh(*Vehicle, []Visit, int, int) {}

func (flatRate) amend(d *draft, cost Cost) Cost {
	cost.Distance = d.vehicle.Fixed + int64(d.vehicle.share*float64(cost.Distance))
	return cost
}

// A meter is the tariff of any other fleet. It adds up each vehicle's own legs, and so also keeps the limits on
// distance and on driving time.
type meter struct {
	*Space
	scale         float64   // ticks in a unit of distance, about as many as in the time that it takes
	limits        []reading // by type
	before, after []reading // by stop; a depot's are zero
}

type reading struct {
	price, distance, driving int64
}

func (r reading) plus(s reading) reading {
	return reading{r.price + s.price, r.distance + s.distance, r.driving + s.driving}
}

func newMeter(s *Space) *meter {
	s.tabulateRoads()
	m, mean := &meter{Space: s}, s.typical.road.mean
	reach := s.ticks.horizon * mean.Distance / max(mean.Duration, 1e-100)
	var farthest float64 // that a route can go
	for t := range s.Types {
		v := &s.Types[t]
		reach, farthest = max(reach, v.model.MaxDistance), max(farthest, v.road.farthest*float64(len(s.Stops)))
	}
	m.scale = fit(min(reach, 2*farthest)+leeway, horizonBits)
	for t := range s.Types {
		v := s.Types[t].model
		m.limits = append(m.limits,
			reading{distance: ceiling(v.MaxDistance, m.scale), driving: ceiling(v.MaxDriving, s.ticks.time)})
	}
	return m
}

// ceiling returns a limit in ticks, where zero means none.
func ceiling(limit, scale float64) int64 {
	if limit == 0 {
		return 1 << 62
	}
	return limitTicks(limit+leeway/2, scale)
}

func (m meter) fork() rule {
	m.before, m.after = make([]reading, len(m.Stops)), make([]reading, len(m.Stops))
	return &m
}

// read returns a leg, with the work at its end.
func (m *meter) read(v *Vehicle, from, to int32) reading {
	leg := v.road.leg(from, to)
	r := reading{legTicks(v.of(leg)), roundUp(leg.Distance * m.scale), roundUp(leg.Duration * v.pace)}
	if v.handling > 0 {
		r.price += int64(v.handling * float64(m.sites.work(v, from, to)))
	}
	return r
}

func (m *meter) refresh(v *Vehicle, visits []Visit, head, tail int) {
	last := len(visits) - 1
	for i := head + 1; i < last; i++ {
		from, to := visits[i-1].Stop, visits[i].Stop
		m.before[to] = m.before[from].plus(m.read(v, from, to))
	}
	for i := tail - 1; i > 0; i-- {
		from, to := visits[i].Stop, visits[i+1].Stop
		m.after[from] = m.after[to].plus(m.read(v, from, to))
	}
}

func (m *meter) amend(d *draft, cost Cost) Cost {
	v, at := d.vehicle, d.last()
	sum := m.before[at].plus(m.after[d.next()])
	for _, c := range d.middle {
		sum, at = sum.plus(m.read(v, at, c)), c
	}
	sum = sum.plus(m.read(v, at, d.next()))
	limit := &m.limits[v.index]
	cost.Distance = v.Fixed + sum.price
	cost.Warp += positive(sum.distance-limit.distance) + positive(sum.driving-limit.driving)
	return cost
}

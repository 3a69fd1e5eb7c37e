package testday

import (
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// A prospect is what no way through some customers to the end can beat. Each figure may come from another way.
type prospect struct {
	distance, driving, busy, price float64
	leaveBy                        float64 // to meet every window
	end                            float64 // however early the vehicle leaves
}

var hopeless = prospect{math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(1)}

func (v *vehicle) listProspects() {
	v.prospects = make([][]prospect, v.everyone+1)
	for pending := range v.everyone + 1 {
		if pending&^v.allowed != 0 {
			continue
		}
		v.prospects[pending] = make([]prospect, v.home+1)
		for _, depot := range v.Reloads {
			v.prospects[pending][depot] = v.straightOn(depot, pending)
		}
		for from := range (v.allowed &^ pending).all() {
			best := v.straightOn(from, pending)
			for _, depot := range v.Reloads {
				v.improve(&best, from, depot, &v.prospects[pending][depot])
			}
			v.prospects[pending][from] = best
		}
		v.prospects[pending][v.home] = v.straightOn(v.home, pending)
	}
}

// straightOn returns the prospect of the ways that do not begin with a reload.
func (v *vehicle) straightOn(from int, pending set) prospect {
	best := hopeless
	if pending == 0 {
		v.improve(&best, from, v.home, &prospect{leaveBy: math.Inf(1), end: math.Inf(-1)})
	}
	for to := range pending.all() {
		if rest := pending &^ setOf(to); v.bonds[to].after&rest == 0 {
			v.improve(&best, from, to, &v.prospects[rest][to])
		}
	}
	return best
}

func (v *vehicle) improve(best *prospect, from, to int, then *prospect) {
	l, j := &v.legs[from][to], &v.jobs[to]
	startBy := math.Inf(-1)
	for _, w := range j.windows {
		if w.Open <= then.leaveBy-l.work+slack {
			startBy = min(w.Close, then.leaveBy-l.work)
		}
	}
	if math.IsInf(startBy, -1) || math.IsInf(l.distance+l.driving, 1) {
		return
	}
	best.distance, best.driving = min(best.distance, l.distance+then.distance), min(best.driving, l.driving+then.driving)
	best.busy, best.price = min(best.busy, l.busy()+then.busy), min(best.price, v.priceOfLeg(*l)+then.price)
	best.leaveBy = max(best.leaveBy, startBy-l.driving)
	best.end = min(best.end, max(then.end, max(j.windows[0].Open, j.release)+l.work+then.busy))
}

// mayCarry reports whether there is room for the loads of a set, if they are shared evenly among the trips.
func (v *vehicle) mayCarry(served set) bool {
	for kind, capacity := range v.Capacities {
		var brought, taken, largest float64
		for stop := range served.all() {
			j := &v.jobs[stop]
			brought, taken = brought+j.deliver[kind], taken+j.pickUp[kind]
			largest = max(largest, j.deliver[kind]-min(0, j.ship[kind]), j.pickUp[kind]+max(0, j.ship[kind]))
		}
		if max(largest, max(brought, taken)/float64(v.MaxTrips)) > capacity+slack {
			return false
		}
	}
	return true
}

// bound returns a score that no route with this beginning beats, and whether there may be one.
func (o *offer) bound(p *progress) (vrp.Score, bool) {
	ahead, home := &o.prospects[p.pending][p.last], &o.jobs[o.home]
	distance, driving := p.distance+ahead.distance, p.driving+ahead.driving
	if p.time > ahead.leaveBy+slack || distance > o.MaxDistance+slack || driving > o.MaxDriving+slack {
		return vrp.Score{}, false
	}
	busy := p.busy() + ahead.busy
	busy += o.leastPauses(driving, busy)
	end, leaveBy := max(p.time+ahead.busy, ahead.end, o.leave.Open+busy), min(p.leaveBy, ahead.leaveBy-p.busy())
	for _, b := range o.Breaks {
		if len(b.Windows) > 0 {
			end, leaveBy = max(end, b.Windows[0].Open+b.Duration), min(leaveBy, b.Windows[len(b.Windows)-1].Close)
		}
	}
	duty, lateness := max(busy, end-leaveBy), p.lateness+home.rate*max(0, end-home.due)
	for stop := range p.pending.all() {
		lateness += o.jobs[stop].rate * max(0, p.time-o.jobs[stop].due)
	}
	cost := o.price + o.priceOfLeg(p.leg) + ahead.price + o.priceOfDuty(duty) + lateness
	return vrp.Score{Distance: distance, Cost: cost}, duty <= o.MaxDuty+slack && end <= home.closes()+slack
}

func (v *vehicle) leastPauses(driving, busy float64) (pauses float64) {
	for _, b := range v.Breaks {
		pauses += b.Duration
	}
	if r := v.Rest; r != nil {
		if r.AfterDriving > 0 {
			busy = driving
		}
		pauses = r.Duration * max(0, math.Ceil(busy/(r.AfterDriving+r.AfterDuty+slack))-1)
	}
	return pauses
}

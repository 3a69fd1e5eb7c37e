package vrp_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/vrp"
)

// A drifter changes a plan at random, in any way that breaks no rule. It has a route for each vehicle, up to a few.
type drifter struct {
	in   *vrp.Instance
	rng  *rand.Rand
	plan vrp.Solution
}

func newDrifter(in *vrp.Instance, start vrp.Solution, rng *rand.Rand) *drifter {
	d := &drifter{in, rng, start.Clone()}
	for t, v := range in.Fleet() {
		for n := min(v.Count, 2); n > 0 && !slices.Contains(start.Types, t); n-- {
			route := slices.Clone(in.Head(t))
			d.plan.Routes, d.plan.Types = append(d.plan.Routes, route), append(d.plan.Types, t)
		}
	}
	return d
}

func (d *drifter) feasible(s vrp.Solution) bool {
	_, broken := vrp.Check(d.in, s)
	return broken == nil
}

// move puts a customer, and those that go with it, somewhere else, and reports whether that keeps the rules.
func (d *drifter) move(stop int) bool {
	stops, s, r := []int{stop}, d.plan.Clone(), d.rng.IntN(len(d.plan.Routes))
	if ties := d.in.Ties(); ties != nil && ties[stop].Bundle != nil && !ties[stop].AtHead {
		stops = ties[stop].Bundle
	}
	for i := range s.Routes {
		s.Routes[i] = slices.DeleteFunc(s.Routes[i], func(other int) bool { return slices.Contains(stops, other) })
	}
	if reloads := d.in.Fleet()[s.Types[r]].Reloads; len(reloads) > 0 && d.rng.IntN(2) == 0 {
		s.Routes[r] = append(s.Routes[r], reloads[d.rng.IntN(len(reloads))], stops[0])
		stops = stops[1:]
	}
	for _, stop := range stops {
		s.Routes[r] = slices.Insert(s.Routes[r], d.rng.IntN(len(s.Routes[r])+1), stop)
	}
	if !d.feasible(s) {
		return false
	}
	d.plan = s
	return true
}

// A running is a plan that is being driven.
type running struct {
	day *vrp.Instance
	old []vrp.Timetable
	vrp.Moment
}

func (r running) before(time float64) bool { return time < r.Now-1e-5 }

// judge returns what is wrong with a solution of the day as it is planned again.
func (r running) judge(again *vrp.Replan, s vrp.Solution) error {
	for i, t := range again.Timetables(s) {
		var old vrp.Timetable
		route := again.Vehicles[s.Type(i)].Route
		if route >= 0 {
			old = r.old[route]
		}
		broken := slices.Contains(r.BrokenDown, route)
		if err := r.judgeVisits(old, t, broken); err != nil {
			return fmt.Errorf("%w\nwas %+v\nis  %+v", err, old.Visits, t.Visits)
		}
		if err := r.judgeBreaks(old, t); err != nil {
			return err
		}
		if err := r.judgeGoods(route, t); err != nil {
			return err
		}
	}
	_, violations := vrp.Check(r.day, again.Solution(s))
	for _, v := range violations {
		if v.Route < 0 || !again.Vehicles[s.Type(v.Route)].BrokenDown {
			return fmt.Errorf("by the day's own rules, %v", v)
		}
	}
	return nil
}

func (r running) judgeVisits(old, t vrp.Timetable, broken bool) error {
	if len(old.Visits) == 0 || !r.before(old.Visits[0].Departure) {
		if r.before(t.Visits[0].Departure) || broken {
			return fmt.Errorf("it leaves at %g", t.Visits[0].Departure)
		}
		return nil
	}
	for i, was := range old.Visits[:len(old.Visits)-1] {
		if r.before(was.Start) && (!broken || !was.Reload) &&
			(i >= len(t.Visits) || t.Visits[i].Stop != was.Stop || !near(t.Visits[i].Start, was.Start)) {
			return fmt.Errorf("visit %d was begun, and has moved", i)
		}
	}
	for i, visit := range t.Served() {
		planned := i+1 < len(old.Visits) && old.Visits[i+1].Stop == visit.Stop
		switch {
		case broken && !r.before(visit.Start):
			return fmt.Errorf("it has broken down, and goes on to %d", visit.Stop)
		case r.before(t.Visits[i].Departure) && !planned:
			return fmt.Errorf("it sets out for %d in the past", visit.Stop)
		case r.before(visit.Start) && (i+2 == len(old.Visits) || !near(visit.Start, old.Visits[i+1].Start)):
			return fmt.Errorf("it begins %d in the past", visit.Stop)
		}
	}
	return nil
}

func (r running) judgeBreaks(old, t vrp.Timetable) error {
	for k, pause := range t.Pauses {
		taken := k < len(old.Pauses) && r.before(old.Pauses[k].Start)
		if pause.Break >= 0 && (taken && !near(pause.Start, old.Pauses[k].Start) || !taken && r.before(pause.Start)) {
			return fmt.Errorf("the breaks were %v, and are %v", old.Pauses, t.Pauses)
		}
	}
	return nil
}

// loading returns the visit at which a timetable loads the goods of a stop, or -1.
func loading(t vrp.Timetable, stop int) int {
	at := slices.IndexFunc(t.Visits, func(v vrp.Visit) bool { return v.Stop == stop })
	for at > 0 && !t.Visits[at].Reload {
		at--
	}
	return at
}

// judgeGoods holds that just those goods are loaded in the past that were, and on the same trip of the same vehicle.
func (r running) judgeGoods(route int, t vrp.Timetable) error {
	for _, visit := range t.Served() {
		if !r.day.Stops[visit.Stop].Brings() {
			continue
		}
		at, carrier := loading(t, visit.Stop), -1
		for i, old := range r.old {
			was := loading(old, visit.Stop)
			if was >= 0 && r.before(old.Visits[was].Start) && !slices.Contains(r.BrokenDown, i) {
				if carrier = i; i != route || was != at {
					return fmt.Errorf("the goods of %d have left route %d", visit.Stop, i)
				}
			}
		}
		if carrier < 0 && r.before(t.Visits[at].Start) && !slices.Contains(r.BrokenDown, route) {
			return fmt.Errorf("the goods of %d are loaded at %g", visit.Stop, t.Visits[at].Start)
		}
	}
	return nil
}

// randomRunning leaves the last customers out of the plan, as new orders. It is false if that plan breaks a rule or
// leaves out a locked stop, which the past may then contradict.
func randomRunning(day *vrp.Instance, rng *rand.Rand) (running, bool) {
	d := newDrifter(day, vrp.Solution{}, rng)
	for range 150 {
		d.move(1 + rng.IntN(day.Customers()-3))
	}
	plan := d.plan.Compact()
	score, violations := vrp.Check(day, plan)
	r := running{day: day, old: day.Timetables(plan)}
	if violations != nil || score.Priority >= vrp.LockedPriority || len(r.old) == 0 {
		return r, false
	}
	if day.Objective == vrp.Cost {
		r.Handover = float64(rng.IntN(3))
	}
	if rng.IntN(3) == 0 {
		r.BrokenDown = []int{rng.IntN(len(r.old))}
	}
	return r, true
}

// advance moves the clock to a time on some route, which is often just that of a visit.
func (r *running) advance(rng *rand.Rand) {
	visits := r.old[rng.IntN(len(r.old))].Visits
	r.Now = max(r.Now, visits[rng.IntN(len(visits))].Start+float64(rng.IntN(2))*rng.Float64()*20)
}

// replan judges random plans of the rest of the day, and then drives the last of them.
func (r *running) replan(t *testing.T, rng *rand.Rand) (plans int) {
	again, err := r.day.Replan(r.old, r.Moment)
	if err != nil && r.BrokenDown != nil && err.Error() == "no vehicle is under way, and none can leave any more" {
		return 0
	} else if err != nil {
		t.Fatalf("at %g: %v", r.Now, err)
	}
	d := newDrifter(again.Instance, again.Start, rng)
	if _, violations := vrp.Check(again.Instance, again.Start); violations != nil {
		t.Fatalf("at %g, the old plan can no longer be driven: %v", r.Now, violations)
	}
	for step := range 100 {
		if step > 0 && !d.move(1+rng.IntN(r.day.Customers())) {
			continue
		}
		if plans++; r.judge(again, d.plan.Compact()) != nil {
			t.Fatalf("at %g: %v", r.Now, r.judge(again, d.plan.Compact()))
		}
	}
	r.old = again.Timetables(d.plan.Compact())
	return plans
}

func TestNothingNewHappensBeforeNowAndNothingLockedMoves(t *testing.T) {
	plans := 0
	for seed := range 300 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			draw := func() (*vrp.Instance, *rand.Rand) {
				rng := rand.New(rand.NewPCG(uint64(seed), 11))
				return testday.RandomTied(rng, 12), rng
			}
			day, rng := draw()
			r, ok := randomRunning(day, rng)
			for round := 0; ok && round < 2; round++ {
				r.advance(rng)
				plans += r.replan(t, rng)
				ok = r.BrokenDown == nil
			}
			if same, _ := draw(); !reflect.DeepEqual(day, same) {
				t.Error("the day itself has changed")
			}
		})
	}
	if plans < 2000 {
		t.Errorf("only %d plans were judged", plans)
	}
}

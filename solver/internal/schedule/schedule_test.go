package schedule_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/caravan/caravan/solver/internal/schedule"
)

var inf = math.Inf(1)

// dice draw whole numbers.
type dice struct{ *rand.Rand }

func newDice(seed int) dice { return dice{rand.New(rand.NewPCG(uint64(seed), 1))} }

func (d dice) between(low, high int) float64 { return float64(low + d.IntN(high-low+1)) }
func (d dice) oneIn(n int) bool              { return d.IntN(n) == 0 }

func (d dice) windows(from float64, count int) (windows []schedule.Window) {
	for range count {
		opens := from + d.between(0, 7)
		from = opens + d.between(0, 5)
		windows, from = append(windows, schedule.Window{Open: opens, Close: from}), from+1
	}
	return windows
}

func smallRoute(d dice) *schedule.Route {
	r := &schedule.Route{Calls: make([]schedule.Call, 3+d.IntN(4)), Slack: 1e-7, Grain: 1e-9}
	busy := make([]float64, len(r.Calls))
	r.Calls[0].Window = schedule.Window{Open: d.between(0, 2), Close: d.between(2, 30)}
	for i := 1; i < len(r.Calls); i++ {
		c := &r.Calls[i]
		c.Travel, c.Close = d.between(0, 4), lastTick-20
		if busy[i] = busy[i-1] + r.Calls[i-1].Work + c.Travel; i < len(r.Calls)-1 {
			c.Work = d.between(0, 3)
		}
		if d.oneIn(3) {
			c.Window = d.windows(busy[i]+float64(2*i), 1)[0]
		} else if d.oneIn(4) {
			c.Windows = d.windows(busy[i], 2+d.IntN(2))
		}
		if d.oneIn(5) {
			c.Due, c.Rate = busy[i]+d.between(0, 8), d.between(1, 3)
		}
	}
	for range d.IntN(3) {
		if from, to := 1+d.IntN(len(busy)-2), 1+d.IntN(len(busy)-2); from < to {
			r.Rides = append(r.Rides, schedule.Ride{From: from, To: to, Longest: busy[to] - busy[from] + d.between(0, 4)})
		}
	}
	if d.oneIn(4) {
		r.MaxDuty = busy[len(busy)-1] + d.between(1, 12)
	}
	d.addPauses(r)
	return r
}

func (d dice) addPauses(r *schedule.Route) {
	if d.IntN(5) < 3 {
		r.Rest = schedule.Rest{Duration: d.between(1, 4), After: d.between(2, 9), Driving: d.oneIn(3)}
		return
	}
	for k := range d.IntN(4) {
		r.Breaks = append(r.Breaks, schedule.Break{Duration: d.between(0, 4), Windows: d.windows(float64(6*k), d.IntN(3))})
		if d.oneIn(2) {
			r.Calls[1+d.IntN(len(r.Calls)-1)].Barred |= 1 << k
		}
	}
}

// solve also holds the timetable to every rule, and to the figures that the scheduler states.
func solve(t *testing.T, s *schedule.Scheduler, r *schedule.Route, shortest bool) bool {
	t.Helper()
	if !s.Solve(r, shortest) {
		return false
	}
	starts, pauses := s.Times(nil, nil)
	lateness, err := audit(r, starts, pauses)
	if err != nil || math.Abs(lateness-s.Lateness) > crumb ||
		shortest && math.Abs(starts[len(starts)-1]-starts[0]-s.Duty) > crumb {
		t.Fatalf("%+v has %v and %v, with lateness %g and duty %g: %v", *r, starts, pauses, s.Lateness, s.Duty, err)
	}
	return true
}

func TestEverySmallRouteGetsTheBestOfAllItsTimetables(t *testing.T) {
	const routes = 1000
	var s schedule.Scheduler
	feasible := 0
	for seed := range routes {
		r := smallRoute(newDice(seed))
		lateness, duty := bruteForce(r)
		for _, shortest := range []bool{false, true} {
			if solve(t, &s, r, shortest) != (duty < inf) || math.Abs(s.Lateness-lateness) > crumb ||
				shortest && math.Abs(s.Duty-duty) > crumb {
				t.Fatalf("seed %d: %+v has lateness %g and duty %g, and at best %g and %g",
					seed, *r, s.Lateness, s.Duty, lateness, duty)
			}
		}
		if duty < inf {
			feasible++
		}
	}
	if feasible < routes/3 || feasible > routes*9/10 {
		t.Errorf("%d of %d routes are feasible", feasible, routes)
	}
}

// A planting is a long route whose rules are drawn closely around a timetable.
type planting struct {
	dice
	schedule.Route
	starts                []float64
	clock, strain, priced float64
}

var kinds = []string{"breaks", "rests from driving", "rests from duty"}

func plant(seed, calls int, kind string) *planting {
	p := &planting{dice: newDice(seed), Route: schedule.Route{Slack: 1e-7, Grain: 1e-9}}
	if kind != "breaks" {
		p.Rest = schedule.Rest{Duration: p.between(15, 45), After: p.between(100, 300), Driving: kind == "rests from driving"}
	}
	p.clock = p.between(0, 60)
	p.Calls, p.starts = []schedule.Call{{Window: schedule.Window{Close: inf}}}, []float64{p.clock}
	soft, rides := p.oneIn(3), p.oneIn(2)
	for i := 1; i < calls; i++ {
		p.addCall(i == calls-1, soft)
		if from := i - 1 - p.IntN(6); rides && from > 0 && i < calls-1 && p.oneIn(3) {
			p.Rides = append(p.Rides, schedule.Ride{From: from, To: i, Longest: p.starts[i] - p.starts[from] + p.between(0, 10)})
		}
	}
	if p.oneIn(2) {
		p.MaxDuty = p.clock - p.starts[0] + p.between(0, 10)
	}
	return p
}

func (p *planting) addCall(last, soft bool) {
	c := schedule.Call{Travel: p.between(1, 25), Window: schedule.Window{Close: inf}}
	strain, wait := c.Travel, 0.0
	if !last {
		c.Work = p.between(0, 15)
	}
	if p.oneIn(6) {
		wait = p.between(0, 30)
	}
	if !p.Rest.Driving {
		strain += wait + c.Work
	}
	if p.Rest.After > 0 && (p.strain+strain > p.Rest.After || p.oneIn(40)) {
		p.clock, p.strain = p.clock+p.Rest.Duration, 0
	} else if p.Rest.After == 0 && p.oneIn(10) {
		b := schedule.Break{Duration: p.between(10, 45), Windows: []schedule.Window{p.around(p.clock, 90)}}
		p.Breaks, p.clock = append(p.Breaks, b), p.clock+b.Duration
	}
	start := p.clock + c.Travel + wait
	if p.oneIn(2) {
		c.Window = p.around(start, 60)
	} else if p.oneIn(8) {
		c.Windows = []schedule.Window{{Open: start - 200, Close: start - 70}, p.around(start, 60)}
	}
	if soft && p.oneIn(2) {
		c.Due, c.Rate = start+p.between(-40, 20), p.between(1, 3)
		p.priced += c.Rate * max(0, start-c.Due)
	}
	p.Calls, p.starts, p.clock, p.strain = append(p.Calls, c), append(p.starts, start), start+c.Work, p.strain+strain
}

func (p *planting) around(time float64, most int) schedule.Window {
	return schedule.Window{Open: time - p.between(0, most), Close: time + p.between(0, most)}
}

func TestALongRouteThatHasATimetableIsNeverRefusedAndGetsOneAsGood(t *testing.T) {
	var s schedule.Scheduler
	for seed := range 600 {
		p := plant(seed, 10+seed%110, kinds[seed%3])
		if !solve(t, &s, &p.Route, false) || !solve(t, &s, &p.Route, true) {
			t.Errorf("seed %d: %d calls with %s are refused", seed, len(p.Calls), kinds[seed%3])
		} else if duty := p.clock - p.starts[0]; s.Lateness > p.priced+crumb ||
			s.Lateness >= p.priced && s.Duty > duty+crumb {
			t.Errorf("seed %d: lateness %g and duty %g, where %g and %g are possible", seed, s.Lateness, s.Duty, p.priced, duty)
		}
	}
}

// restate changes every time and every span.
func restate(r *schedule.Route, origin, unit float64) {
	move := func(w *schedule.Window) { w.Open, w.Close = origin+unit*w.Open, origin+unit*w.Close }
	for i := range r.Calls {
		c := &r.Calls[i]
		c.Travel, c.Work, c.Due = unit*c.Travel, unit*c.Work, origin+unit*c.Due
		move(&c.Window)
		for k := range c.Windows {
			move(&c.Windows[k])
		}
	}
	for k := range r.Breaks {
		r.Breaks[k].Duration *= unit
		move(&r.Breaks[k].Windows[0])
	}
	for k := range r.Rides {
		r.Rides[k].Longest *= unit
	}
	r.Rest.Duration, r.Rest.After, r.MaxDuty = unit*r.Rest.Duration, unit*r.Rest.After, unit*r.MaxDuty
}

func TestNeitherFractionsNorUnixTimeChangeTheAnswer(t *testing.T) {
	var s schedule.Scheduler
	for seed := range 600 {
		for origin, unit := range map[float64]float64{0: 0.1, 1.8e9: 60} {
			r := &plant(seed, 25, kinds[seed%3]).Route
			s.Solve(r, true)
			lateness, duty := unit*s.Lateness, unit*s.Duty
			if restate(r, origin, unit); !solve(t, &s, r, true) || math.Abs(s.Lateness-lateness)+math.Abs(s.Duty-duty) > crumb {
				t.Errorf("seed %d, from %g: lateness %g and duty %g, for %g and %g",
					seed, origin, s.Lateness, s.Duty, lateness, duty)
			}
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, kind := range kinds {
		var routes []*schedule.Route
		for seed := range 200 {
			routes = append(routes, &plant(seed, 30, kind).Route)
		}
		for name, shortest := range map[string]bool{"any": false, "shortest": true} {
			b.Run(kind+", "+name, func(b *testing.B) {
				var s schedule.Scheduler
				for i := 0; b.Loop(); i++ {
					s.Solve(routes[i%len(routes)], shortest)
				}
			})
		}
	}
}

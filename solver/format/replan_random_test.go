package format_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/internal/build/quick"
	"github.com/caravan/caravan/solver/vrp"
)

// eventsBefore lists when a plan's visits and breaks start, as far as that is before a time.
func eventsBefore(now float64, p *format.Problem, s vrp.Solution) map[string]float64 {
	events := map[string]float64{}
	for r, timetable := range p.Timetables(s) {
		name := p.VehicleNames(s)[r]
		for i, visit := range timetable.Visits[:len(timetable.Visits)-1] {
			if visit.Start < now {
				events[fmt.Sprint(name, ", visit ", i, " to ", visit.Stop)] = visit.Start
			}
		}
		for _, pause := range timetable.Pauses {
			if pause.Break >= 0 && pause.Start < now {
				events[fmt.Sprint(name, ", break ", pause.Break)] = pause.Start
			}
		}
	}
	return events
}

func TestThePastOfAWrittenPlanStaysAsItIsThroughTheDay(t *testing.T) {
	compared := 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 5))
		day := &format.Problem{Instance: testday.RandomTied(rng, 14)}
		if day.Instance.Locks != nil {
			continue
		}
		p, s := day, quick.Complete(day.Instance, vrp.Solution{})
		s.Routes = s.Routes[:(len(s.Routes)+1)/2]
		kind := []format.Kind{format.JSON, format.CSV}[seed%2]
		for now := 10.25; now < 200; now += float64(10 + rng.IntN(60)) {
			again, err := readPlan(t, written(t, kind, p, s), day).Replan(format.Moment{Now: fmt.Sprint(now)})
			if err != nil {
				says(t, []string{fmt.Sprint(seed, kind, err)}, "none can leave")
				break
			}
			if _, violations := vrp.Check(again.Problem.Instance, again.Start); violations != nil || again.Warnings != nil {
				t.Errorf("seed %d %s at %g: %v %v", seed, kind, now, violations, again.Warnings)
				break
			}
			was := eventsBefore(now, p, s)
			p, s = again.Finish(quick.Complete(again.Problem.Instance, again.Start))
			is := eventsBefore(now+0.02, p, s)
			for event, start := range was {
				if compared++; math.Abs(is[event]-start) > 0.02 {
					t.Errorf("seed %d %s at %g: %s was at %g, and is at %g", seed, kind, now, event, start, is[event])
				}
			}
		}
	}
	if compared < 1000 {
		t.Errorf("only %d events were compared", compared)
	}
}

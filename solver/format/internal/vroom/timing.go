package vroom

import (
	"errors"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/vroom/eta"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// The most windows that a route may have in plan mode: in all, and those of its breaks.
const maxRouteWindows, maxBreakWindows = 20_000, 256

// ticksInSecond makes times whole. VROOM keeps them in the same hundredths.
const ticksInSecond = 100

func ticks(seconds float64) float64 { return math.Round(seconds * ticksInSecond) }

// A givenRoute is a vehicle's steps in plan mode, from its start to its end.
type givenRoute struct {
	van     *wire.Vehicle
	vehicle *vrp.VehicleType
	steps   []givenStep
}

// A givenStep has its times in seconds.
type givenStep struct {
	call
	vrp.Handling
	leg     vrp.Leg // that ends here; for a break, the one that it is on
	windows []wire.Window

	start  float64
	missed float64 // how late it starts, or if negative how early
}

// givenRoute spells out a vehicle's steps, which need not have its start and its end.
func (r *Reader) givenRoute(i int) *givenRoute {
	van, in := &r.request.Vehicles[i], r.Problem.Instance
	g := &givenRoute{van: van, vehicle: &in.Types[r.types[i]]}
	ends := func(kind string) givenStep {
		return givenStep{call: call{Call: wire.Call{Line: van.Line, Type: kind, Forced: wire.Unforced}}}
	}
	first, last := ends(wire.TypeStart), ends(wire.TypeEnd)
	var between []givenStep
	for _, c := range r.calls[i] {
		switch {
		case c.Type == wire.TypeStart:
			first.call = c
		case c.Type == wire.TypeEnd:
			last.call = c
		case c.pause != nil:
			work := vrp.Handling{Service: c.pause.Service}
			between = append(between, givenStep{call: c, Handling: work, windows: c.pause.Windows})
		default:
			work := in.Stops[c.stop].Handling(g.vehicle.Class)
			between = append(between, givenStep{call: c, Handling: work, windows: r.sites[c.stop].job.Windows})
		}
	}
	if first.stop, last.stop = g.vehicle.Start, g.vehicle.End; van.Window != nil && *van.Window != wire.Always {
		first.windows = []wire.Window{{Start: van.Window.Start, End: wire.Never}}
		last.windows = []wire.Window{{Start: math.Inf(-1), End: van.Window.End}}
	}
	g.steps = append(append([]givenStep{first}, between...), last)
	g.findLegs(in)
	return g
}

func (g *givenRoute) findLegs(in *vrp.Instance) {
	travel, from := in.Travel(g.vehicle), 0
	for i := 1; i < len(g.steps); i++ {
		s := &g.steps[i]
		if s.pause != nil {
			continue
		}
		if in.SamePlace(g.steps[from].stop, s.stop) {
			s.Setup = 0
		}
		for leg := travel.Leg(g.steps[from].stop, s.stop); from < i; from++ {
			g.steps[from+1].leg = leg
		}
	}
}

// chooseTimes gives each step its start, and reports whether that can be done.
func (r *Reader) chooseTimes(g *givenRoute) bool {
	if !r.canTime(g) {
		return false
	}
	steps := make([]eta.Step, len(g.steps))
	for i := range steps {
		steps[i] = g.steps[i].inTicks()
	}
	starts, err := chooseAsVROOM(steps)
	if conflict := (*eta.ConflictError)(nil); errors.As(err, &conflict) {
		s := g.steps[conflict.Step]
		r.Src.Failf(s.Line, "infeasible route for vehicle %s: %s is forced to start by %s, and cannot before %s",
			g.van.ID, s.Name(), phrase.Amount(s.Forced.End), phrase.Amount(conflict.Earliest/ticksInSecond))
		return false
	}
	for i, start := range starts {
		whole := ticks(float64(down(start / ticksInSecond))) // as it is written
		g.steps[i].start, g.steps[i].missed = start/ticksInSecond, steps[i].Miss(whole)/ticksInSecond
	}
	return true
}

// chooseAsVROOM keeps to VROOM's horizon, unless an earlier start meets every window, or forced times call for one.
func chooseAsVROOM(steps []eta.Step) ([]float64, error) {
	best, err := eta.Choose(steps)
	horizon := min(eta.Horizon(steps), steps[0].Forced.Close)
	if err != nil || best[0] >= horizon || steps[0].Forced.Open > 0 || meetsWindows(steps, best) {
		return best, err
	}
	bounded := slices.Clone(steps)
	bounded[0].Forced.Open = horizon
	if starts, err := eta.Choose(bounded); err == nil {
		return starts, nil
	}
	return best, nil
}

func meetsWindows(steps []eta.Step, starts []float64) bool {
	for i := range steps {
		if steps[i].Miss(starts[i]) != 0 {
			return false
		}
	}
	return true
}

// canTime refuses a route that lacks a road, or that has too many windows.
func (r *Reader) canTime(g *givenRoute) bool {
	all, ofBreaks := 0, 0
	for _, s := range g.steps {
		if all += len(s.windows); s.pause != nil {
			ofBreaks += len(s.windows)
		} else if math.IsInf(s.leg.Duration+s.leg.Distance, 1) {
			r.Src.Failf(s.Line, "infeasible route for vehicle %s: no road leads to %s from the step before", g.van.ID, s.Name())
			return false
		}
	}
	if all > maxRouteWindows || ofBreaks > maxBreakWindows {
		r.Src.Failf(g.van.Line, "the steps of vehicle %s have more windows than the limit of %d, or its breaks more than %d",
			g.van.ID, maxRouteWindows, maxBreakWindows)
		return false
	}
	return true
}

func (s *givenStep) inTicks() eta.Step {
	step := eta.Step{
		Break: s.pause != nil, Work: ticks(s.Setup + s.Service),
		Forced: eta.Window{Open: ticks(s.Forced.Start), Close: ticks(s.Forced.End)},
	}
	if !step.Break {
		step.Travel = ticks(s.leg.Duration)
	}
	for _, written := range s.windows {
		if w := hours(written); written != wire.Always || s.Type == wire.TypeStart {
			step.Windows = append(step.Windows, eta.Window{Open: ticks(w.Open), Close: ticks(w.Close)})
		}
	}
	return step
}

package vroom

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// nextToNothing stands for a limit of 0 seconds or metres, since to the model 0 is no limit.
const nextToNothing = 0.005

// addFleet makes one type of the vehicles that are alike.
func (r *Reader) addFleet() {
	in, wanted, types := r.Problem.Instance, r.wanted(), map[string]int{}
	lines := map[string]int{}
	r.Problem.MentionFleet(r.Src, lines)
	for i := range r.request.Vehicles {
		van := &r.request.Vehicles[i]
		if r.types = append(r.types, vrp.NoType); van.MaxTasks == 0 && !r.opts.PlanMode {
			continue
		}
		v := r.typeOf(van, wanted)
		key := likeness(v)
		if len(van.Rules.Locks) > 0 { // no other can stand in for it
			key = fmt.Sprint("vehicle ", i)
		}
		t, known := types[key]
		if !known {
			v.ID, t, types[key], lines[van.ID] = van.ID, len(in.Types), len(in.Types), van.Line
			if in.Types = append(in.Types, v); len(in.Types) > vrp.MaxTypes {
				r.Src.Stopf(van.Line, "there are more vehicles that differ than the limit of %d", vrp.MaxTypes)
				return
			}
		}
		in.Types[t].Count++
		r.types[i] = t
		r.echo.Vehicles = append(r.echo.Vehicles, Label{
			ID: van.ID, Description: van.Description, Type: t, Breaks: breakLabels(van), profile: van.Profile,
		})
	}
	if len(in.Types) == 0 {
		r.groundFleet()
	}
	if len(in.Types) > 0 && len(r.request.Vehicles[0].Capacity) < len(r.echo.Loads) {
		r.Src.Warnf(r.request.Vehicles[0].Line, `no vehicle has a "capacity", so each carries any load`)
	}
}

// wants are what the jobs ask of vehicles. In all else, a difference between two vehicles is none.
type wants struct{ skills, classes map[string]bool }

func (r *Reader) wanted() wants {
	w := wants{map[string]bool{}, map[string]bool{}}
	for _, stop := range r.Problem.Instance.Stops {
		if stop.Needs == nil {
			continue
		}
		for _, skill := range stop.Needs.Skills {
			w.skills[skill] = true
		}
		for class := range stop.Needs.ByClass {
			w.classes[class] = true
		}
	}
	return w
}

func (r *Reader) typeOf(van *wire.Vehicle, wanted wants) vrp.VehicleType {
	travel := r.profile(van.Profile)
	v := vrp.VehicleType{
		Start: r.depotAt(van.Start), End: r.depotAt(van.End), Capacities: r.kindsOf(van.Capacity),
		Skills:  slices.DeleteFunc(van.Skills, func(skill string) bool { return !wanted.skills[skill] }),
		Profile: travel.alias, Costs: r.costsOf(van, travel), MaxDriving: limit(van.MaxTravelTime),
	}
	if van.Window != nil && *van.Window != wire.Always {
		v.Shift = hours(*van.Window)
	}
	if wanted.classes[van.Type] {
		v.Class = van.Type
	}
	if hundredths := math.Round(100 / van.SpeedFactor); hundredths != 100 { // VROOM keeps time in those
		v.SpeedFactor = 100 / hundredths
	}
	if van.MaxTasks < float64(len(r.request.Jobs)) {
		v.MaxStops = int(van.MaxTasks)
	}
	if r.measures(travel) {
		v.MaxDistance = limit(van.MaxDistance) / r.metresInUnit
	} else if limit(van.MaxDistance) > 0 {
		r.warnOnce(van.Line, `"max_distance" is not used, since the profile %s has no "distances"`, phrase.Quote(van.Profile))
	}
	r.addBreaks(&v, van)
	r.addDuties(&v, van)
	return v
}

// shiftOf spells out a missing "time_window".
func shiftOf(van *wire.Vehicle) vrp.Window {
	return *hours(*cmp.Or(van.Window, &wire.Always))
}

func limit(most float64) float64 {
	if most >= wire.Never {
		return 0
	}
	return cmp.Or(most, nextToNothing)
}

func (r *Reader) costsOf(van *wire.Vehicle, travel *profile) *vrp.Costs {
	c := &vrp.Costs{Fixed: van.Costs.Fixed, Handling: van.Costs.PerTaskHour / 3600}
	switch name := van.Profile; {
	case travel.Costs != nil && van.Costs.PerHour != wire.DefaultCosts.PerHour:
		r.Src.Failf(van.Line, `vehicle %s has "per_hour", but the "costs" of the profile %s price its travel; leave one out`,
			van.ID, phrase.Quote(name))
	case travel.Costs != nil && van.Costs.PerKm > 0:
		r.warnOnce(van.Line, `"per_km" is not used, since the profile %s has "costs"`, phrase.Quote(name))
	case travel.Costs != nil:
	case van.Costs.PerKm > 0 && !r.measures(travel):
		r.Src.Failf(van.Line, `vehicle %s has "per_km", but the profile %s has no "distances"`, van.ID, phrase.Quote(name))
	default:
		c.Driving, c.Distance = van.Costs.PerHour/3600, van.Costs.PerKm*r.metresInUnit/1000
	}
	return c
}

// likeness is the same for two types if and only if their vehicles can stand in for each other.
func likeness(v vrp.VehicleType) string {
	return fmt.Sprintf("%d %d %v %v %v %q %q %v %d %v %v %v %v %v %v %v %v %d",
		v.Start, v.End, v.Shift, v.Capacities, v.Skills, v.Class, v.Profile, v.SpeedFactor, v.MaxStops, v.MaxDistance,
		v.MaxDriving, v.Costs, withoutIDs(v.Breaks), v.Rest, v.Overtime, v.Reloads, v.ReloadTime, v.MaxTrips)
}

// groundFleet says that no vehicle may take a task. An instance needs a vehicle, so the jobs get a skill that it lacks.
func (r *Reader) groundFleet() {
	in, van := r.Problem.Instance, r.request.Vehicles[0]
	r.Src.Warnf(van.Line, `every vehicle has a "max_tasks" of 0, so no job can be served`)
	in.Types = []vrp.VehicleType{{ID: van.ID, Count: 1, Costs: &vrp.Costs{Driving: 1}}}
	r.echo.Vehicles = []Label{{ID: van.ID, Description: van.Description}}
	for i := 1; i <= in.Customers(); i++ {
		in.Stops[i].Needs = cmp.Or(in.Stops[i].Needs, &vrp.Needs{})
		in.Stops[i].Needs.Skills = []string{"max_tasks above 0"}
	}
}

package native

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

var figures = slices.Concat(problem.Figures, problem.RuleFigures)

func (r *Reader) readVehicle(d source.Document) {
	v := problem.NewVehicle(0)
	v.Line = d.Object("a vehicle", func(key string) {
		switch name := phrase.Quote(key); key {
		case "id":
			v.ID = strings.TrimSpace(d.Text(name))
		case "start":
			v.From = d.Text(name)
		case "end":
			v.To = d.Text(name)
		case "open":
			v.Opens = r.time(d, name)
		case "close":
			v.Closes = r.time(d, name)
		case "capacity":
			v.Capacities = r.amounts(d, name, math.Inf(1))
		case "skills":
			v.Skills = r.words(d, name, vrp.MaxSkills)
		case "type":
			v.Class = d.Text(name)
		case "profile":
			v.Profile = d.Text(name)
		case "breaks":
			d.Array(name, func() { r.readBreak(d, &v) })
		case "reload":
			v.ReloadAt = r.words(d, name, vrp.MaxReloads)
		case "overtime_from":
			v.OvertimeFrom = r.time(d, name)
		default:
			r.readFigure(d, key, &v)
		}
	})
	if v.Class == "" {
		v.Class = v.ID
	}
	r.fleet = append(r.fleet, v)
	problem.TooManyTypes(r.Src, d.Line(), len(r.fleet))
}

func (r *Reader) readFigure(d source.Document, key string, v *problem.Vehicle) {
	name := phrase.Quote(key)
	for _, figure := range figures {
		if strings.ReplaceAll(figure.Name, " ", "_") == key {
			isNumber := d.Next() == jsonwalk.Number
			if value := d.Number(name); isNumber {
				figure.Set(r.Src, d.Line(), v, name, value, problem.Hour)
			}
			return
		}
	}
	r.stray(d, name, "a vehicle")
}

func (r *Reader) readProfile(d source.Document, name string) {
	in, profile := r.Problem.Instance, vrp.Profile{Name: name}
	if len(in.Profiles) == vrp.MaxProfiles {
		r.Src.Stopf(d.Line(), "there are more profiles than the limit of %d", vrp.MaxProfiles)
	} else if name == "" {
		r.Src.Failf(d.Line(), "a profile needs a name")
	}
	d.Object("a profile", func(key string) {
		switch key {
		case "distances":
			profile.Distances = r.matrix(d, key)
		case "durations":
			profile.Durations = r.matrix(d, key)
		case "tolls":
			profile.Tolls = r.matrix(d, key)
		default:
			r.Unknown(d.Line(), phrase.Quote(key))
			d.Skip()
		}
	})
	in.Profiles = append(in.Profiles, profile)
}

// addFleet adds the vehicles once the stops are known.
func (r *Reader) addFleet() {
	in := r.Problem.Instance
	if in.Capacity > 0 || in.Vehicles > 0 {
		r.Src.Failf(r.fleetLine, `with a "fleet", each vehicle has its own "capacity" and "count"; remove "capacity" `+
			`and "vehicles" from the top`)
	}
	problem.SetFleet(r.Src, r.Problem, r.fleet)
	for _, profile := range in.Profiles {
		if !slices.ContainsFunc(r.fleet, func(v problem.Vehicle) bool { return v.Profile == profile.Name }) {
			r.Src.Warnf(0, "no vehicle has the profile %s", phrase.Quote(profile.Name))
		}
	}
}

// checkClasses warns of times that are for no vehicle, and leaves a class only to the vehicles that have times.
func (r *Reader) checkClasses() {
	used := map[string]bool{}
	for i, v := range r.fleet {
		if used[v.Class] = true; r.classes[v.Class] == 0 {
			r.fleet[i].Class = ""
		}
	}
	for _, class := range slices.Sorted(maps.Keys(r.classes)) {
		if !used[class] {
			r.Src.Warnf(r.classes[class], "no vehicle has the type %s, so its times are not used", phrase.Quote(class))
		}
	}
}

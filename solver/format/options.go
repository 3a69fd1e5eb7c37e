package format

import (
	"cmp"
	"io/fs"
	"math"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/roads"
	"github.com/caravan/caravan/solver/vrp"
)

// Options add to what a file says, or overrule it. The zero value leaves the file as it is.
type Options struct {
	// Rounding, if set, replaces the file's: exact, or what the TYPE of a VRPLIB file implies.
	Rounding *vrp.Rounding
	// Objective, if set, replaces the file's, which unless it names one is [vrp.Cost] if it states a cost or a prize,
	// and otherwise [vrp.Fleet].
	Objective *vrp.Objective
	// Vehicles, if not zero, is the size of the fleet.
	Vehicles int
	// Capacity, if not zero, is the most that a vehicle carries.
	Capacity float64
	// Speed, if not zero, is in kilometres (or units of x and y) an hour. For latitude and longitude it defaults to 40.
	Speed float64
	// Durations and Distances are the paths of tables that give travel between stops, by id. Durations are in the
	// unit of the stops' times: minutes, beside clock times.
	Durations, Distances string
	// OSRM is the URL of an OSRM server to ask for road times and distances. It is short for [Options.Roads].
	OSRM string
	// Roads, if set, has the servers to ask for them. Without either, no server is contacted.
	Roads *Roads
	// Fleet is the path of a table of vehicles. It replaces any that the file has, and Vehicles; and Capacity too,
	// if it limits a load.
	Fleet string
	// Profiles, if set, gives travel of their own to the vehicles that name a profile.
	Profiles *ProfileTables
	// Mapping, if set, gives fields to columns of the tables of stops and of vehicles, whatever their headings say.
	Mapping *Mapping
	// Files, if set, has the files that Fleet and the tables of travel name, in place of the disk.
	Files fs.FS
	// MaxStops, if not zero, lowers the limit of [vrp.MaxStops].
	MaxStops int
	// Depot, if set, is where the vehicles of a table of stops start: "LAT,LON", or "X,Y" on a plane, or a row's id.
	Depot string
	// Geocoder, if set, finds the positions of a table's rows that have only an address, and lets Depot be an address.
	Geocoder *Geocoder
	// Inspection, if set, is filled in by [Read].
	Inspection *Inspection
}

// ProfileTables are the paths of tables like [Options.Durations] and [Options.Distances], by the name of a profile.
type ProfileTables struct {
	Durations, Distances map[string]string
}

func (t *ProfileTables) byName() map[string]roads.Tables {
	if t == nil {
		return nil
	}
	tables := map[string]roads.Tables{}
	for _, paths := range []map[string]string{t.Durations, t.Distances} {
		for name := range paths {
			tables[name] = roads.Tables{Durations: t.Durations[name], Distances: t.Distances[name]}
		}
	}
	return tables
}

func (o Options) validate() error {
	switch {
	case o.Vehicles < 0:
		return inputErrorf("", "--vehicles is %d; it must be 1 or more", o.Vehicles)
	case !(o.Capacity >= 0) || math.IsInf(o.Capacity, 1):
		return inputErrorf("", "--capacity is %g; it must be a finite number above 0", o.Capacity)
	case !(o.Speed >= 0) || math.IsInf(o.Speed, 1):
		return inputErrorf("", "--speed is %g; it must be a finite number above 0", o.Speed)
	case o.roads().givesAll() && o.givesTravel():
		return inputErrorf("", "--osrm or --valhalla gives all travel; leave out --durations, --distances and --speed")
	case len(o.Profiles.byName()) > vrp.MaxProfiles:
		return inputErrorf("", "there are tables for more profiles than the limit of %d", vrp.MaxProfiles)
	case o.Durations != "" && o.Speed != 0:
		return inputErrorf("", "--durations and --speed both give travel times; leave one out")
	}
	return o.roads().Validate()
}

func (o Options) apply(p *problem.Problem) {
	in := p.Instance
	if o.Rounding != nil {
		in.Rounding = *o.Rounding
	}
	if o.Objective != nil {
		in.Objective = *o.Objective
	} else if !p.ObjectiveGiven && in.Objective == vrp.Fleet && in.Priced() {
		in.Objective = vrp.Cost
	}
	in.Capacity = cmp.Or(o.Capacity, in.Capacity)
	if len(in.Types) == 0 {
		in.Vehicles = cmp.Or(o.Vehicles, in.Vehicles)
		return
	}
	if o.Vehicles > 0 {
		p.Warn("the fleet says how many vehicles there are, so --vehicles is not used")
	}
	switch {
	case in.Capacity == 0 || p.ShareCapacity():
	case o.Capacity > 0:
		p.Warn("the fleet says what each vehicle carries, so --capacity is not used")
	default:
		p.Warn("the fleet says what each vehicle carries, so the capacity in the file of stops is not used")
	}
}

// warnOfUnused warns of a setting that lacks what it would act on.
func warnOfUnused(p *problem.Problem, opts Options) {
	in := p.Instance
	p.WarnOfIdle()
	if !p.Carries(0) && opts.Capacity > 0 && len(in.Types) == 0 && in.Customers() > 0 {
		p.Warn("no stop has a demand, so --capacity limits nothing")
	}
	if in.Distances != nil && in.Rounding != vrp.Exact {
		in.Rounding = vrp.Exact
		p.Warn("rounding applies only to straight lines, so the distances are used as given")
	}
}

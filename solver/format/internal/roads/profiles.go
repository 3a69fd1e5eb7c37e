package roads

import (
	"cmp"
	"context"
	"io/fs"
	"maps"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// Tables are the paths of the tables of one profile. Either may be empty.
type Tables struct{ Durations, Distances string }

// readProfiles gives the instance the tables of each profile that its fleet names.
func readProfiles(ctx context.Context, p *problem.Problem, files fs.FS, profiles map[string]Tables) (err error) {
	in := p.Instance
	for _, name := range slices.Sorted(maps.Keys(profiles)) {
		if !slices.ContainsFunc(in.Types, func(v vrp.VehicleType) bool { return v.Profile == name }) {
			return source.Errorf("", "a table is given for the profile %s, but no vehicle has that", phrase.Quote(name))
		}
		profile := profileOf(in, name)
		if path := profiles[name].Durations; path != "" {
			profile.Durations, err = readMatrixFile(ctx, p, files, path, durationTable)
		}
		if path := profiles[name].Distances; path != "" && err == nil {
			profile.Distances, err = readMatrixFile(ctx, p, files, path, distanceTable)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// profileOf adds the profile if the instance lacks it.
func profileOf(in *vrp.Instance, name string) *vrp.Profile {
	i := slices.IndexFunc(in.Profiles, func(own vrp.Profile) bool { return own.Name == name })
	if i < 0 {
		i, in.Profiles = len(in.Profiles), append(in.Profiles, vrp.Profile{Name: name})
	}
	return &in.Profiles[i]
}

// clearProfile has the vehicles of a profile travel as the instance does.
func clearProfile(in *vrp.Instance, name string) {
	for t := range in.Types {
		if in.Types[t].Profile == name {
			in.Types[t].Profile = ""
		}
	}
}

func dropUnknownProfiles(p *problem.Problem) {
	in := p.Instance
	var unknown []string
	for t := range in.Types {
		if v := &in.Types[t]; in.Travel(v).Name != v.Profile {
			unknown, v.Profile = append(unknown, v.Profile), ""
		}
	}
	if slices.Sort(unknown); unknown != nil {
		p.Warnf("there is no table of travel for the profile %s, so it travels as the rest do; give one with "+
			"--durations PROFILE=FILE", phrase.QuoteAll(slices.Compact(unknown)))
	}
}

// lendFirstProfile gives a day that has no travel of its own that of a profile, if each vehicle has its own tables.
func lendFirstProfile(in *vrp.Instance) {
	if in.Geometry != vrp.NoCoordinates || in.Distances != nil || in.Durations != nil || len(in.Types) == 0 {
		return
	}
	first := in.Travel(&in.Types[0])
	for t := range in.Types {
		if own := in.Travel(&in.Types[t]); (own.Distances == nil) != (first.Distances == nil) ||
			(own.Durations == nil) != (first.Durations == nil) {
			return
		}
	}
	in.Distances, in.Durations = first.Distances, first.Durations
}

// settleOwnSpeeds turns the speeds that vehicles state into factors of the day's.
func settleOwnSpeeds(p *problem.Problem) {
	in := p.Instance
	var unused []string
	for t, speed := range p.Speeds {
		switch v := &in.Types[t]; {
		case speed == 0:
		case in.Travel(v).Durations != nil:
			unused = append(unused, v.ID)
		default:
			v.SpeedFactor = speed / problem.Hour / cmp.Or(in.Speed, 1)
		}
	}
	if unused != nil {
		p.Warnf("travel times are given, so the speed of %s is not used; give a speed factor", phrase.QuoteAll(unused))
	}
}

// leavePlaces turns a file's tables by place into tables by stop, as those of the options are.
func leavePlaces(in *vrp.Instance) {
	tables := []*vrp.Matrix{&in.Distances, &in.Durations}
	for i := range in.Profiles {
		tables = append(tables, &in.Profiles[i].Distances, &in.Profiles[i].Durations, &in.Profiles[i].Tolls)
	}
	for _, table := range tables {
		if in.Places == nil || *table == nil {
			continue
		}
		byStop := vrp.NewMatrix(len(in.Places))
		for from, row := range byStop {
			for to := range row {
				row[to] = (*table)[in.Places[from]][in.Places[to]]
			}
		}
		*table = byStop
	}
	in.Places = nil
}

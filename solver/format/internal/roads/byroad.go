package roads

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// usesServers reports whether any of a day's travel is to come from servers.
func (o Options) usesServers(p *problem.Problem) bool {
	in := p.Instance
	brought := o.givesTravel() || len(o.Profiles) > 0 ||
		in.Durations != nil || in.Distances != nil || len(in.Profiles) > 0 ||
		in.Speed > 0 || slices.ContainsFunc(p.Speeds, func(own float64) bool { return own > 0 })
	return len(o.Servers) > 0 && (!o.Fallback || in.Geometry == vrp.Sphere && !brought)
}

func (o Options) givesTravel() bool { return o.Speed > 0 || o.Durations+o.Distances != "" }

// byRoad gives a day the travel of its servers.
type byRoad struct {
	*problem.Problem
	survey Survey
	tables map[string]vrp.Profile // by the server's key
}

func askServers(ctx context.Context, p *problem.Problem, name string, opts Options) error {
	if p.Instance.Geometry != vrp.Sphere {
		return source.Errorf(name, "--osrm and --valhalla need stops with latitude and longitude")
	}
	b := &byRoad{p, Survey{Servers: opts.Servers, Cache: opts.Cache}, map[string]vrp.Profile{}}
	p.Roads.Servers = map[string]string{}
	served, others := b.sortProfiles()
	own, found := b.ownProfile(served, others, opts)
	switch {
	case found:
		if err := b.setOwn(ctx, own); err != nil {
			return err
		}
	case p.InSeconds && opts.givesTravel():
		return source.Errorf(name,
			"with VROOM's JSON, servers give all travel; leave out --durations, --distances and --speed")
	case p.InSeconds:
		return source.Errorf(name, "the profile %s has no server; name one with --osrm or --valhalla, as PROFILE=URL",
			phrase.Quote(p.OwnProfile))
	}
	for _, profile := range served {
		if err := b.setProfile(ctx, profile); err != nil {
			return err
		}
	}
	p.Notes, p.Warnings = append(p.Notes, b.survey.Notes...), append(p.Warnings, b.survey.Warnings...)
	b.warnOfOthers(others, found, opts)
	if !found {
		return readTables(ctx, p, opts)
	}
	return nil
}

// sortProfiles returns the fleet's profiles that get a server's travel, and those that get some of the instance's own.
func (b *byRoad) sortProfiles() (served, others []string) {
	for _, v := range b.Instance.Fleet() {
		switch given := b.given(v.Profile); {
		case slices.Contains(served, v.Profile) || slices.Contains(others, v.Profile):
		case given.Durations != nil && given.Distances != nil:
		case v.Profile != "" && given.Durations == nil && b.survey.Servers.For(v.Profile) != nil:
			served = append(served, v.Profile)
		default:
			others = append(others, v.Profile)
		}
	}
	return served, others
}

// given returns the tables that a profile has already.
func (b *byRoad) given(name string) vrp.Profile {
	for _, profile := range b.Instance.Profiles {
		if profile.Name == name {
			return profile
		}
	}
	return vrp.Profile{}
}

// ownProfile returns the profile whose server gives the instance's own travel.
func (b *byRoad) ownProfile(served, others []string, opts Options) (profile string, found bool) {
	switch {
	case opts.givesTravel():
		return "", false
	case len(others) == 0 && len(served) > 0:
		return served[0], true
	case opts.Servers.For(b.OwnProfile) != nil:
		return b.OwnProfile, true
	}
	return "", opts.Servers.For("") != nil
}

func (b *byRoad) setOwn(ctx context.Context, profile string) error {
	in := b.Instance
	if in.Durations != nil || in.Distances != nil {
		b.Warn("the road server replaces the file's own matrices")
	}
	tables, err := b.fetch(ctx, profile)
	in.Durations, in.Distances, b.DistanceUnit, b.Roads.Servers[""] = tables.Durations, tables.Distances, "km", profile
	if b.InSeconds {
		b.DistanceUnit = "m"
	}
	return err
}

func (b *byRoad) setProfile(ctx context.Context, name string) error {
	in, servers := b.Instance, b.survey.Servers
	own, hasOwn := b.Roads.Servers[""]
	if hasOwn && servers.For(own).Key() == servers.For(name).Key() && b.given(name).Name == "" {
		clearProfile(in, name)
		return nil
	}
	tables, err := b.fetch(ctx, name)
	profile := profileOf(in, name)
	if profile.Durations = tables.Durations; profile.Distances == nil {
		profile.Distances = tables.Distances
	}
	b.Roads.Servers[name] = name
	return err
}

// fetch returns a profile's tables in the day's units.
func (b *byRoad) fetch(ctx context.Context, profile string) (vrp.Profile, error) {
	service := b.survey.Servers.For(profile)
	if tables, known := b.tables[service.Key()]; known {
		return tables, nil
	}
	table, err := b.survey.Table(ctx, profile, b.Instance.Stops, namer(b.Problem))
	if err != nil {
		return vrp.Profile{}, err
	}
	if err := checkMoved(b.Problem, table.Moved, profile); err != nil {
		return vrp.Profile{}, failure(ctx, profile, fmt.Errorf("%s: %w", service, err))
	}
	if !b.InSeconds {
		divide(table.Seconds, 60)
		divide(table.Metres, 1000)
		b.InMinutes = true
	}
	b.tables[service.Key()] = vrp.Profile{Durations: table.Seconds, Distances: table.Metres}
	return b.tables[service.Key()], nil
}

func namer(p *problem.Problem) func(int) string {
	return func(stop int) string { return phrase.Quote(p.ID(stop)) }
}

func divide(m vrp.Matrix, by float64) {
	for _, row := range m {
		for i := range row {
			row[i] /= by
		}
	}
}

// warnOfOthers warns of vehicles that have no server, and of servers that have no vehicle.
func (b *byRoad) warnOfOthers(others []string, ownByRoad bool, opts Options) {
	var lacking []string
	for _, profile := range others {
		if name := cmp.Or(profile, b.OwnProfile); name != "" && b.given(profile).Durations == nil &&
			opts.Servers.For(name) == nil {
			lacking = append(lacking, name)
		}
		if b.given(profile).Name == "" {
			clearProfile(b.Instance, profile)
		}
	}
	if lacking != nil {
		b.Warnf("there is no server or table of times for the profile %s, so it travels as the rest do; give one with "+
			"--osrm PROFILE=URL", phrase.QuoteAll(lacking))
	}
	if !ownByRoad && len(others) > 0 && !opts.givesTravel() && b.Instance.Durations == nil {
		b.Warn("no server is given without a profile, so vehicles that have none do not travel by road")
	}
	for _, profile := range slices.Sorted(maps.Keys(opts.Servers)) {
		if _, used := b.tables[opts.Servers[profile].Key()]; !used && profile != "" && !opts.Fallback {
			b.Warnf("the server%s is not used: no vehicle without a table of times has that profile", forProfile(profile))
		}
	}
}

// Package roads gives a problem its travel: from a speed, from tables in files, or from a server.
package roads

import (
	"context"
	"io/fs"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// defaultSpeed is in kilometres an hour along a great circle.
const defaultSpeed = 40

// Options say where travel comes from, in place of the file. They mean what those of package format do.
type Options struct {
	Speed                float64
	Durations, Distances string
	Servers              Servers
	Cache                string
	Fallback             bool
	Profiles             map[string]Tables
	Files                fs.FS
}

// SetTravel settles where distances and travel times come from: the options first, then the file.
func SetTravel(ctx context.Context, p *problem.Problem, name string, opts Options) error {
	served := opts.usesServers(p)
	in, tabled := p.Instance, served || opts.Durations+opts.Distances != "" || len(opts.Profiles) > 0
	if n := in.Customers(); n > vrp.MaxMatrixStops && tabled {
		return source.Errorf(name, "%d stops are more than the limit of %d with a matrix", n, vrp.MaxMatrixStops)
	}
	if tabled {
		leavePlaces(in)
	}
	if err := readProfiles(ctx, p, opts.Files, opts.Profiles); err != nil {
		return err
	}
	defer settleOwnSpeeds(p)
	if served {
		return askServers(ctx, p, name, opts)
	}
	dropUnknownProfiles(p)
	return readTables(ctx, p, opts)
}

func readTables(ctx context.Context, p *problem.Problem, opts Options) (err error) {
	in := p.Instance
	if opts.Durations != "" {
		if in.Durations, err = readMatrixFile(ctx, p, opts.Files, opts.Durations, durationTable); err != nil {
			return err
		}
	}
	if opts.Distances != "" {
		if in.Distances, err = readMatrixFile(ctx, p, opts.Files, opts.Distances, distanceTable); err != nil {
			return err
		}
		p.DistanceUnit = ""
	}
	lendFirstProfile(in)
	settleDistances(p)
	settleSpeed(p, opts.Speed)
	return nil
}

func settleDistances(p *problem.Problem) {
	switch in := p.Instance; {
	case in.Distances != nil:
	case in.Durations != nil && (in.Geometry == vrp.NoCoordinates || p.ByTime):
		in.Distances = in.Durations
		for i, profile := range in.Profiles {
			if profile.Distances == nil {
				in.Profiles[i].Distances = profile.Durations
			}
		}
		p.Notef("travel time stands in for distance")
		if slices.ContainsFunc(in.Types, countsDistance) && !p.InSeconds {
			p.Warn("there are no distances, so the fleet's limits and costs of distance apply to travel time; " +
				"give them with --distances")
		}
		if p.InSeconds {
			p.DistanceUnit = "s"
		} else if p.Clock.Used {
			p.DistanceUnit = "min"
		}
	case in.Geometry == vrp.Sphere:
		p.DistanceUnit = "km"
	}
}

func countsDistance(v vrp.VehicleType) bool {
	return v.MaxDistance > 0 || v.Costs != nil && v.Costs.Distance > 0
}

// settleSpeed takes a speed by the hour, which is 0 if the user gave none.
func settleSpeed(p *problem.Problem, speed float64) {
	in, hour := p.Instance, 60*p.Minute()
	switch {
	case in.Durations != nil && speed > 0:
		p.Warn("the file has travel times, so --speed is not used")
	case in.Durations != nil:
	case speed > 0:
		in.Speed = speed / hour
	case in.Geometry == vrp.Sphere && in.Speed == 0:
		in.Speed = defaultSpeed / hour
	case p.Clock.Used && in.Speed == 0 && (p.Speeds == nil || slices.Contains(p.Speeds, 0)):
		p.Warn("no --speed is given, so a vehicle covers one unit of distance a minute")
	}
	p.InMinutes = p.InMinutes || !p.InSeconds && in.Speed > 0
	if in.Geometry == vrp.Sphere && in.Durations == nil {
		how := "in straight lines"
		if in.Distances != nil {
			how = "over the given distances, taken as kilometres,"
		}
		but := ""
		if len(in.Profiles) > 0 || slices.ContainsFunc(p.Speeds, func(own float64) bool { return own > 0 }) {
			but = ", for vehicles that have no speed or table of their own"
		}
		p.Notef("travel is %s at %s km/h%s", how, phrase.Amount(in.Speed*hour), but)
	}
}

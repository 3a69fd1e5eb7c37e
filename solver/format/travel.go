package format

import (
	"cmp"
	"context"

	"github.com/caravan/caravan/solver/format/internal/osrm"
	"github.com/caravan/caravan/solver/vrp"
)

const (
	// defaultSpeed is in kilometres an hour along a great circle.
	defaultSpeed = 40
	// farFromRoad is the distance from a stop to its road, in metres, that suggests a wrong position or the wrong map.
	farFromRoad = 1000
)

// setTravel settles where distances and travel times come from: the options first, then the file.
func (p *Problem) setTravel(ctx context.Context, name string, opts Options) (err error) {
	in := p.Instance
	if n := in.Customers(); n > vrp.MaxMatrixStops && opts.OSRM+opts.Durations+opts.Distances != "" {
		return inputErrorf(name, "%d stops are more than the limit of %d with a matrix", n, vrp.MaxMatrixStops)
	}
	if opts.OSRM != "" {
		return p.askOSRM(ctx, name, opts.OSRM)
	}
	if opts.Durations != "" {
		if in.Durations, err = p.readMatrixFile(ctx, opts.Durations, durationTable); err != nil {
			return err
		}
	}
	if opts.Distances != "" {
		if in.Distances, err = p.readMatrixFile(ctx, opts.Distances, distanceTable); err != nil {
			return err
		}
		p.DistanceUnit = ""
	}
	p.settleDistances()
	p.settleSpeed(opts.Speed)
	return nil
}

func (p *Problem) settleDistances() {
	switch in := p.Instance; {
	case in.Distances != nil:
	case in.Durations != nil && (in.Geometry == vrp.NoCoordinates || p.vroom != nil):
		in.Distances = in.Durations
		p.note("travel time stands in for distance")
		if p.vroom != nil {
			p.DistanceUnit = "s"
		} else if p.clock.used {
			p.DistanceUnit = "min"
		}
	case in.Geometry == vrp.Sphere:
		p.DistanceUnit = "km"
	}
}

// settleSpeed takes a speed by the hour, which is 0 if the user gave none.
func (p *Problem) settleSpeed(speed float64) {
	in, hour := p.Instance, 60*p.minute()
	switch {
	case in.Durations != nil && speed > 0:
		p.warn("the file has travel times, so --speed is not used")
	case in.Durations != nil:
	case speed > 0:
		in.Speed = speed / hour
	case in.Geometry == vrp.Sphere && in.Speed == 0:
		in.Speed = defaultSpeed / hour
	case p.clock.used && in.Speed == 0:
		p.warn("no --speed is given, so a vehicle covers one unit of distance a minute")
	}
	if in.Geometry == vrp.Sphere && in.Durations == nil {
		how := "in straight lines"
		if in.Distances != nil {
			how = "over the given distances, taken as kilometres,"
		}
		p.note("travel is %s at %s km/h", how, amount(in.Speed*hour))
	}
}

// minute returns the length of a minute in the instance's unit of time.
func (p *Problem) minute() float64 {
	if p.vroom != nil {
		return 60
	}
	return 1
}

func (p *Problem) askOSRM(ctx context.Context, name, address string) error {
	in := p.Instance
	client, err := osrm.New(address)
	if err != nil {
		return inputErrorf("", "--osrm: %v", err)
	}
	if in.Geometry != vrp.Sphere {
		return inputErrorf(name, "--osrm needs stops with latitude and longitude")
	}
	if cmp.Or(len(in.Durations), len(in.Distances)) > 0 {
		p.warn("--osrm replaces the file's own matrices")
	}
	roads, err := client.Table(ctx, in.Stops)
	if err != nil {
		return err
	}
	in.Durations, in.Distances, p.DistanceUnit = roads.Seconds, roads.Metres, "m"
	if p.vroom == nil {
		divide(in.Durations, 60)
		divide(in.Distances, 1000)
		p.DistanceUnit = "km"
	}
	p.note("travel is by road, from OSRM at %s", client.Host())
	var far []string
	for stop, metres := range roads.Snapped {
		if metres > farFromRoad {
			far = append(far, p.id(stop))
		}
	}
	p.Warnings = append(p.Warnings, remark(far, "more than 1 km from any road that the server knows")...)
	return nil
}

func divide(m vrp.Matrix, by float64) {
	for _, row := range m {
		for i := range row {
			row[i] /= by
		}
	}
}

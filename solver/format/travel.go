package format

import "context"

func (p *Problem) setTravel(_ context.Context, name string, opts Options) error {
	if opts.OSRM != "" || opts.Durations != "" || opts.Distances != "" {
		return inputErrorf(name, "travel tables are not read yet")
	}
	p.Instance.Speed = opts.Speed / 60
	return nil
}

type vroomSource struct{}

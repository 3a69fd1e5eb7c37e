package format

import (
	"context"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/roads"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// A vroomRouter gives the reader of one request its tables.
type vroomRouter struct {
	ctx    context.Context
	survey roads.Survey
}

func newVROOMRouter(ctx context.Context, r *Roads) (*vroomRouter, error) {
	var opts roads.Options
	err := r.addTo(&opts)
	return &vroomRouter{ctx, roads.Survey{Servers: opts.Servers, Cache: opts.Cache}}, err
}

func (r *vroomRouter) Serves(profile string) bool { return r.survey.Servers.For(profile) != nil }

func (r *vroomRouter) Table(profile string, places []vrp.Stop, name func(int) string) (problem.RoadTable, error) {
	return r.survey.Table(r.ctx, profile, places, name)
}

// draw gives each route its geometry.
func (r *VROOMRequest) draw(ctx context.Context, routes []wire.Route) error {
	servers, err := r.opts.Roads.servers()
	if err != nil {
		return err
	}
	places, name := r.reader.Sites()
	indexes := make(map[[2]float64]int, len(places))
	for i, place := range places {
		indexes[[2]float64{place.X, place.Y}] = i
	}
	paths := make([]roads.Path, len(routes))
	for i, route := range routes {
		paths[i].Profile = route.Profile
		for _, step := range route.Steps {
			if at := step.Location; at != nil { // a break has none
				paths[i].Stops = append(paths[i].Stops, indexes[[2]float64{at[0], at[1]}])
			}
		}
	}
	lines, err := servers.Draw(ctx, places, name, paths)
	for i, legs := range lines {
		routes[i].Geometry = roads.Polyline(legs, places[paths[i].Stops[0]])
	}
	return err
}

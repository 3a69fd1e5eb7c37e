package format

import (
	"context"
	"maps"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/roads"
	"github.com/caravan/caravan/solver/vrp"
)

// ErrRouting marks the error of a day for which a road server could not be reached, or found no road or no route.
var ErrRouting = problem.ErrRouting

// Roads are the servers that give travel by road. Nil means none, as does a value without servers. It is safe for
// concurrent use, as long as its fields are not changed.
type Roads struct {
	// OSRM and Valhalla have the URL of a server for each profile. The one under "" is for vehicles that name no
	// profile, or "car" or "driving-car"; if it is Valhalla, also for the profiles that Valhalla knows, such as "bike".
	OSRM, Valhalla map[string]string
	// Cache is a folder in which tables are kept for up to a week, so that a server is asked only for legs to and from
	// new places. Processes may share it. Without one, nothing is kept.
	Cache string
	// Fallback limits the servers to days by latitude and longitude that bring no travel of their own: no tables, and
	// no speed.
	Fallback bool
}

// Validate returns an [*InputError] if a server's URL or profile cannot be used. It contacts none.
func (r *Roads) Validate() error {
	_, err := r.servers()
	return err
}

func (r *Roads) servers() (roads.Servers, error) {
	if r == nil {
		return nil, nil
	}
	servers, err := roads.NewServers(r.OSRM, r.Valhalla)
	return servers, public(err)
}

func (r *Roads) empty() bool { return r == nil || len(r.OSRM)+len(r.Valhalla) == 0 }

// givesAll reports whether the servers leave no vehicle to travel by other means.
func (r *Roads) givesAll() bool { return !r.empty() && !r.Fallback && r.OSRM[""]+r.Valhalla[""] != "" }

func (r *Roads) addTo(travel *roads.Options) (err error) {
	if r != nil {
		travel.Cache, travel.Fallback = r.Cache, r.Fallback
		travel.Servers, err = r.servers()
	}
	return err
}

// roads returns [Options.Roads] with the server of [Options.OSRM].
func (o Options) roads() *Roads {
	if o.OSRM == "" {
		return o.Roads
	}
	var joined Roads
	if o.Roads != nil {
		joined = *o.Roads
	}
	urls := map[string]string{}
	maps.Copy(urls, joined.OSRM)
	urls[""], joined.OSRM = o.OSRM, urls
	return &joined
}

func (o Options) givesTravel() bool { return o.Durations != "" || o.Distances != "" || o.Speed != 0 }

// Draw returns a copy of a problem in which a solution's routes follow the roads, in GeoJSON and by [Problem.Lines].
// It returns p itself if there are no servers or if p's travel was not by road, and also beside an error, which may
// wrap [ErrRouting]. The solution must be one that can be driven.
func (r *Roads) Draw(ctx context.Context, p *Problem, s vrp.Solution) (*Problem, error) {
	if r.empty() || len(p.origin.Roads.Servers) == 0 {
		return p, nil
	}
	servers, err := r.servers()
	if err != nil {
		return p, err
	}
	drawn := *p
	if drawn.origin.Roads.Lines, err = servers.DrawPlan(ctx, p.inner(), s); err != nil {
		return p, err
	}
	return &drawn, nil
}

// Lines returns the road that leads to each visit of a route, as longitudes and latitudes. It is empty where the
// vehicle does not move. The result is nil unless the route is one that [Roads.Draw] has drawn.
func (p *Problem) Lines(t vrp.Timetable) [][][2]float64 { return p.origin.Roads.LinesOf(t) }

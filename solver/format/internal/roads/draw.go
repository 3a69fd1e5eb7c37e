package roads

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/roads/router"
	"github.com/caravan/caravan/solver/vrp"
)

// A Path is the stops of a route, and the profile whose server draws it.
type Path struct {
	Profile string
	Stops   []int
}

// Draw returns, for each path, the line from each stop to the next. The error wraps [problem.ErrRouting].
func (s Servers) Draw(
	ctx context.Context, stops []vrp.Stop, name func(int) string, paths []Path,
) ([][]router.Line, error) {
	byProfile := map[string][]int{}
	for i, path := range paths {
		byProfile[path.Profile] = append(byProfile[path.Profile], i)
	}
	lines := make([][]router.Line, len(paths))
	for _, profile := range slices.Sorted(maps.Keys(byProfile)) {
		service := s.For(profile)
		if service == nil {
			return nil, failure(ctx, profile, errors.New("there is no server"))
		}
		var routes [][]int
		for _, i := range byProfile[profile] {
			routes = append(routes, paths[i].Stops)
		}
		drawn, err := router.Day{Service: service, Stops: stops, Name: name}.Draw(ctx, routes)
		if err != nil {
			return nil, failure(ctx, profile, err)
		}
		for r, i := range byProfile[profile] {
			lines[i] = drawn[r]
		}
	}
	return lines, nil
}

// DrawPlan returns the legs of those routes whose times came from a server.
func (s Servers) DrawPlan(
	ctx context.Context, p *problem.Problem, plan vrp.Solution,
) (map[problem.RoadLeg]router.Line, error) {
	var paths []Path
	var types []int
	fleet := p.Instance.Fleet()
	for _, t := range p.Timetables(plan.Compact()) {
		profile, byRoad := p.Roads.Servers[fleet[t.Type].Profile]
		if !byRoad {
			continue
		}
		path := Path{Profile: profile}
		for _, visit := range t.Visits {
			if visit.Stop != vrp.Nowhere {
				path.Stops = append(path.Stops, visit.Stop)
			}
		}
		paths, types = append(paths, path), append(types, t.Type)
	}
	lines, err := s.Draw(ctx, p.Instance.Stops, namer(p), paths)
	legs := map[problem.RoadLeg]router.Line{}
	for r, route := range lines {
		for i, line := range route {
			legs[problem.RoadLeg{Type: types[r], From: paths[r].Stops[i], To: paths[r].Stops[i+1]}] = line
		}
	}
	return legs, err
}

// Polyline joins a path's lines. One that goes nowhere stays at its stop.
func Polyline(lines []router.Line, first vrp.Stop) string {
	line := slices.Compact(slices.Concat(lines...))
	if len(line) == 0 {
		line = router.Line{{first.X, first.Y}}
	}
	if len(line) == 1 {
		line = append(line, line[0])
	}
	return router.EncodeLine(line)
}

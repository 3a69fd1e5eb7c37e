package router

import (
	"context"
	"time"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A Table holds travel between a day's stops, and says how it was come by.
type Table struct {
	problem.RoadTable
	Notes, Warnings []string
}

// Measure fetches travel between all stops. The order of the stops has no bearing on it. A stop that is off the map has
// no road to or from it. The cache is a folder, or "" for none.
func (d Day) Measure(ctx context.Context, cache string) (*Table, error) {
	defer client.CloseIdleConnections()
	snaps, err := d.snap(ctx)
	if err != nil {
		return nil, d.explain(err, nil)
	}
	var places []Point
	for _, snap := range snaps {
		if snap.Metres <= problem.OffTheMap {
			places = append(places, snap.At)
		}
	}
	g, table := newGrid(distinct(places)), &Table{}
	if cache != "" && len(g.places) > fewPlaces {
		err = newCache(cache, d.Service, time.Now(), table).fill(ctx, g)
	} else if len(g.places) > 1 {
		err = g.fill(ctx, d.Service, nil)
	}
	if err != nil {
		return nil, d.explain(err, snaps)
	}
	table.RoadTable = g.byStop(snaps)
	return table, nil
}

func (g grid) byStop(snaps []Snap) problem.RoadTable {
	n := len(snaps)
	t := problem.RoadTable{Seconds: vrp.NewMatrix(n), Metres: vrp.NewMatrix(n), Moved: make([]float64, n)}
	places := make([]int, n)
	for stop, snap := range snaps {
		if t.Moved[stop], places[stop] = snap.Metres, -1; snap.Metres <= problem.OffTheMap {
			places[stop], _ = find(g.places, snap.At)
		}
	}
	for from, a := range places {
		for to, b := range places {
			switch {
			case from == to:
			case a < 0 || b < 0:
				t.Seconds[from][to], t.Metres[from][to] = NoLeg.values()
			case a != b:
				t.Seconds[from][to], t.Metres[from][to] = g.row(a)[b].values()
			}
		}
	}
	return t
}

package valhalla

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/roads/router"
)

var errShape = errors.New("the answer is not for the stops that were sent")

type located []struct {
	Edges []struct {
		Lon float64 `json:"correlated_lon"`
		Lat float64 `json:"correlated_lat"`
	}
}

// Snap implements [router.Service]. Valhalla finds each place's road without regard to the others, so the places keep
// their own positions.
func (c *Client) Snap(ctx context.Context, places []router.Point) (snaps []router.Snap, err error) {
	for batch := range slices.Chunk(places, side) {
		var reply located
		if err := c.ask(ctx, "locate", map[string]any{"locations": locations(batch)}, &reply); err != nil {
			return nil, err
		}
		more, err := reply.snaps(batch)
		if err != nil {
			return nil, err
		}
		snaps = append(snaps, more...)
	}
	return snaps, nil
}

func (l located) snaps(places []router.Point) ([]router.Snap, error) {
	if len(l) != len(places) {
		return nil, errShape
	}
	snaps := make([]router.Snap, len(places))
	for i, place := range places {
		// Beside the nearest road that leads somewhere, it lists a nearer one that does not, as on a small island.
		snaps[i].At = place
		for _, edge := range l[i].Edges {
			snaps[i].Metres = max(snaps[i].Metres, place.MetresTo(router.PointAt(edge.Lon, edge.Lat)))
		}
		if len(l[i].Edges) == 0 {
			snaps[i].Metres = math.Inf(1)
		}
	}
	return snaps, nil
}

type matrix struct {
	Rows [][]struct{ Time, Distance *float64 } `json:"sources_to_targets"`
}

// Table implements [router.Service]. A server allows a table shorter legs than a route, so a long one is asked as that.
func (c *Client) Table(ctx context.Context, from, to []router.Point) ([]router.Leg, error) {
	var reply matrix
	request := map[string]any{"sources": locations(from), "targets": locations(to), "verbose": true}
	switch err := c.ask(ctx, "sources_to_targets", request, &reply); {
	case errors.Is(err, router.ErrTooFar) && len(from)*len(to) == 1:
		route, err := c.route(ctx, slices.Concat(from, to))
		return []router.Leg{legOf(route.Trip.Summary.Time, route.Trip.Summary.Length)}, err
	case err != nil:
		return nil, err
	}
	return reply.legs(len(from), len(to))
}

func (m matrix) legs(rows, columns int) (legs []router.Leg, err error) {
	if len(m.Rows) != rows {
		return nil, errShape
	}
	for _, row := range m.Rows {
		if len(row) != columns {
			return nil, errShape
		}
		for _, cell := range row {
			legs = append(legs, legOf(cell.Time, cell.Distance))
		}
	}
	return legs, nil
}

func legOf(seconds, kilometres *float64) router.Leg {
	if kilometres == nil {
		return router.NoLeg
	}
	return router.LegOf(seconds, new(1000**kilometres))
}

type directions struct {
	Trip struct {
		Summary struct{ Time, Length *float64 }
		Legs    []struct{ Shape string }
	}
}

func (c *Client) route(ctx context.Context, places []router.Point) (reply directions, err error) {
	err = c.ask(ctx, "route", map[string]any{"locations": locations(places), "directions_type": "none"}, &reply)
	if err == nil && len(reply.Trip.Legs) != len(places)-1 {
		err = errShape
	}
	return reply, err
}

// Route implements [router.Service].
func (c *Client) Route(ctx context.Context, places []router.Point) ([]router.Line, error) {
	reply, err := c.route(ctx, places)
	if err != nil {
		return nil, err
	}
	lines := make([]router.Line, len(reply.Trip.Legs))
	for i, leg := range reply.Trip.Legs {
		if lines[i], err = router.DecodeLine(leg.Shape, 6); err != nil {
			return nil, err
		}
	}
	return lines, nil
}

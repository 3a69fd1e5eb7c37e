package osrm

import (
	"context"
	"errors"
	"math"

	"github.com/caravan/caravan/solver/format/internal/roads/router"
)

// Route implements [router.Service]. A vehicle may turn round at a stop, as the table takes it to.
func (c *Client) Route(ctx context.Context, places []router.Point) ([]router.Line, error) {
	r, err := c.ask(ctx, "route", places, "overview=full&continue_straight=false")
	if err != nil {
		return nil, err
	}
	return r.lines(places)
}

// lines cuts the route's one line at the places, which are on their roads.
func (r reply) lines(places []router.Point) (lines []router.Line, err error) {
	if len(r.Routes) == 0 {
		return nil, errors.New("the answer lacks a route")
	}
	rest, err := router.DecodeLine(r.Routes[0].Geometry, 5)
	if err != nil {
		return nil, err
	}
	for _, place := range places[1 : len(places)-1] {
		end := reaches(rest, place)
		lines, rest = append(lines, rest[:end+1:end+1]), rest[end:]
	}
	return append(lines, rest), nil
}

// reaches returns the first point of a line that is at a place, or else the nearest.
func reaches(line router.Line, place router.Point) (nearest int) {
	const rounding = 1e-5 // of the line's degrees
	lon, lat := place.Degrees()
	least := math.Inf(1)
	for i, point := range line {
		if away := max(math.Abs(point[0]-lon), math.Abs(point[1]-lat)); away < rounding {
			return i
		} else if away < least {
			nearest, least = i, away
		}
	}
	return nearest
}

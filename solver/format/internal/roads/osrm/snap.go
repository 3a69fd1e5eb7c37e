package osrm

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/roads/router"
)

// Snap implements [router.Service], with the result that one request for all the places would have.
//
// OSRM moves a place on a small network, such as an island's, to a large one, unless every place of the request is on
// the same small one. So each request here has one place in common, the anchor. If that is left on an island in some
// answers and not in others, all are asked again, with an anchor that is ashore. Hints would be of no use: newer
// servers ignore them.
func (c *Client) Snap(ctx context.Context, places []router.Point) ([]router.Snap, error) {
	snaps, anchors, err := c.snapBeside(ctx, places, nil)
	if anchors = slices.Compact(anchors); err != nil || len(anchors) < 2 {
		return snaps, err
	}
	ashore := anchors[0]
	if anchors[1].Metres > ashore.Metres {
		ashore = anchors[1]
	}
	snaps, _, err = c.snapBeside(ctx, places, []router.Point{ashore.At})
	return snaps, err
}

// snapBeside takes an anchor, or else the first place that has a road. It also returns where each answer has that.
func (c *Client) snapBeside(
	ctx context.Context, places, anchor []router.Point,
) (snaps, anchors []router.Snap, _ error) {
	snaps, rest := make([]router.Snap, len(places)), slices.Clone(places)
	indexes := make([]int, len(places)) // of the rest
	for i, place := range places {
		snaps[i], indexes[i] = router.Snap{At: place, Metres: math.Inf(1)}, i
	}
	for size := side; len(rest) > 0; {
		batch, beside := rest[:min(size, len(rest))], anchor
		if beside == nil {
			beside = []router.Point{batch[0]}
		}
		r, err := c.askTable(ctx, batch, beside)
		switch lost := r.lostPlace(); {
		case lost >= 0 && lost < len(batch):
			rest, indexes = slices.Delete(rest, lost, lost+1), slices.Delete(indexes, lost, lost+1)
		case errors.Is(err, router.ErrTooBig) && len(batch) > 1:
			size = len(batch) / 2
		case err != nil:
			return nil, nil, err
		default:
			for i, place := range batch {
				snaps[indexes[i]] = snapOf(r.Sources, i, place)
			}
			anchor, anchors = beside, append(anchors, snapOf(r.Destinations, 0, beside[0]))
			rest, indexes = rest[len(batch):], indexes[len(batch):]
		}
	}
	return snaps, anchors, nil
}

// snapOf leaves a place where it is if the answer does not have it, as with skip_waypoints in the URL.
func snapOf(waypoints []waypoint, i int, place router.Point) router.Snap {
	if i >= len(waypoints) {
		return router.Snap{At: place}
	}
	if at := waypoints[i].Location; at != nil && math.Abs(at[0]) <= 180 && math.Abs(at[1]) <= 90 {
		place = router.PointAt(at[0], at[1])
	}
	return router.Snap{At: place, Metres: waypoints[i].Distance}
}

// lostPlace returns the index in the request of a place that has no road within the server's radius, or -1.
func (r reply) lostPlace() int {
	index, err := strconv.Atoi(r.Message[strings.LastIndexByte(r.Message, ' ')+1:])
	if r.Code != "NoSegment" || err != nil {
		return -1
	}
	return index
}

package router

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twpayne/go-polyline"
	"golang.org/x/sync/errgroup"
)

// A Line is a way along roads, as longitudes and latitudes.
type Line = [][2]float64

// DecodeLine reads a polyline that has so many decimals.
func DecodeLine(text string, decimals int) (Line, error) {
	points, _, err := polyline.Codec{Dim: 2, Scale: math.Pow10(decimals)}.DecodeCoords([]byte(text))
	offTheGlobe := func(p []float64) bool { return math.Abs(p[0]) > 90 || math.Abs(p[1]) > 180 }
	if err != nil || len(points) == 0 || slices.ContainsFunc(points, offTheGlobe) {
		return nil, errors.New("the answer lacks the route's line")
	}
	line := make(Line, len(points))
	for i, p := range points {
		line[i] = [2]float64{math.Round(p[1]*1e6) / 1e6, math.Round(p[0]*1e6) / 1e6}
	}
	return line, nil
}

// EncodeLine writes a polyline of five decimals.
func EncodeLine(line Line) string {
	points := make([][]float64, len(line))
	for i, p := range line {
		points[i] = []float64{p[1], p[0]}
	}
	return string(polyline.EncodeCoords(points))
}

// Draw returns, for each list of stops, the line from each stop to the next. The stops are served where
// [Day.Measure] has them.
func (d Day) Draw(ctx context.Context, routes [][]int) ([][]Line, error) {
	defer client.CloseIdleConnections()
	snaps, err := d.snap(ctx)
	if err != nil {
		return nil, d.explain(err, nil)
	}
	lines := make([][]Line, len(routes))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	for r, stops := range routes {
		places := make([]Point, len(stops))
		for i, stop := range stops {
			places[i] = snaps[stop].At
		}
		group.Go(func() (err error) {
			lines[r], err = drawRoute(ctx, d.Service, places)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, d.explain(err, snaps)
	}
	return lines, nil
}

// drawRoute gives an empty line to a leg that ends where it starts.
func drawRoute(ctx context.Context, service Service, places []Point) (lines []Line, err error) {
	_, most := service.Limits()
	var moves []Line
	for rest := slices.Compact(slices.Clone(places)); len(rest) > 1; {
		n := min(most, len(rest))
		part, err := drawPart(ctx, service, rest[:n])
		if err != nil {
			return nil, err
		}
		moves, rest = append(moves, part...), rest[n-1:]
	}
	for i := 1; i < len(places); i++ {
		if places[i] == places[i-1] {
			lines = append(lines, Line{})
		} else {
			lines, moves = append(lines, moves[0]), moves[1:]
		}
	}
	return lines, nil
}

// drawPart asks in halves if the server will not answer the whole.
func drawPart(ctx context.Context, service Service, places []Point) ([]Line, error) {
	lines, err := service.Route(ctx, places)
	switch {
	case !divisible(err):
		return lines, err
	case len(places) == 2:
		return nil, &legError{err, places[0], places[1]}
	}
	middle := len(places) / 2
	if lines, err = drawPart(ctx, service, places[:middle+1]); err != nil {
		return nil, err
	}
	second, err := drawPart(ctx, service, places[middle:])
	return append(lines, second...), err
}

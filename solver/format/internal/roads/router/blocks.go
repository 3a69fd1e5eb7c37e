package router

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// atOnce is how many requests a server gets at a time.
const atOnce = 4

// A grid has the legs between some distinct places, row by row.
type grid struct {
	places []Point
	legs   []Leg
}

func newGrid(places []Point) grid { return grid{places, make([]Leg, len(places)*len(places))} }

func (g grid) row(from int) []Leg { return g.legs[from*len(g.places):][:len(g.places)] }

func (g grid) points(indexes []int) []Point {
	points := make([]Point, len(indexes))
	for i, index := range indexes {
		points[i] = g.places[index]
	}
	return points
}

// A block is some rows and columns of a grid.
type block struct{ from, to []int }

func (b block) size() int64 { return int64(len(b.from) * len(b.to)) }

// halves cuts a block across its longer side.
func (b block) halves() (block, block) {
	if middle := len(b.from) / 2; len(b.from) >= len(b.to) {
		return block{b.from[:middle], b.to}, block{b.from[middle:], b.to}
	}
	middle := len(b.to) / 2
	return block{b.from, b.to[:middle]}, block{b.from, b.to[middle:]}
}

// fill asks for each leg that starts or ends at a place that is not known. Nil means that none is.
func (g grid) fill(ctx context.Context, service Service, known []bool) error {
	var all, old, fresh []int
	for place := range g.places {
		if all = append(all, place); known != nil && known[place] {
			old = append(old, place)
		} else {
			fresh = append(fresh, place)
		}
	}
	f := &filler{grid: g, service: service}
	side, _ := service.Limits()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	for _, missing := range []block{{fresh, all}, {old, fresh}} {
		for from := range slices.Chunk(missing.from, side) {
			for to := range slices.Chunk(missing.to, side) {
				group.Go(func() error { return f.fill(ctx, block{from, to}) })
			}
		}
	}
	return group.Wait()
}

type filler struct {
	grid    grid
	service Service
	refused atomic.Int64 // the size of a block that the server has found too big, or 0
}

// fill fetches a block, in halves if the server will not answer it whole.
func (f *filler) fill(ctx context.Context, b block) error {
	if refused := f.refused.Load(); refused == 0 || b.size() < refused {
		switch err := f.ask(ctx, b); {
		case !divisible(err):
			return err
		case b.size() == 1 && errors.Is(err, ErrNoRoute):
			f.grid.row(b.from[0])[b.to[0]] = NoLeg
			return nil
		case b.size() == 1:
			return &legError{err, f.grid.places[b.from[0]], f.grid.places[b.to[0]]}
		case errors.Is(err, ErrTooBig):
			f.refused.Store(b.size())
		}
	}
	first, second := b.halves()
	if err := f.fill(ctx, first); err != nil {
		return err
	}
	return f.fill(ctx, second)
}

func (f *filler) ask(ctx context.Context, b block) error {
	legs, err := f.service.Table(ctx, f.grid.points(b.from), f.grid.points(b.to))
	if err != nil {
		return err
	}
	for i, from := range b.from {
		for j, to := range b.to {
			f.grid.row(from)[to] = legs[i*len(b.to)+j]
		}
	}
	return nil
}

package warehouse

import (
	"cmp"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

const (
	samples   = 6   // stops that stand for the seed
	seedDraws = 3   // routes drawn, of which the one that has waited longest is the seed
	blur      = 0.3 // the most that chance adds to a distance, so that the same seed gives varied parts
)

// neighbourhood chooses a part among the free routes: a seed, then the nearest to it while they fit in so many stops.
// To reach so many routes it takes up to three times the stops, and to reach two it takes any number. It needs no
// coordinates.
func neighbourhood(in *vrp.Instance, free []*route, stops, routes int, rng *rand.Rand) []*route {
	total := served(free)
	if total <= stops+total/max(1, len(free)) || len(free) <= 2 { // one route too many is better taken than left
		return free
	}
	seed := chooseSeed(free, rng)
	// A rough measure, of one distance a route, leaves a few times as many as are needed for the finer one.
	shortlist := 32 + 4*stops*len(free)/total
	if len(free) > shortlist {
		free = nearest(free, seed, shortlist, func(r *route) float64 { return in.Distance(seed.middle, r.middle) })
	}
	anchors := slices.Collect(sample(seed, rng))
	free = nearest(free, seed, len(free), func(r *route) float64 {
		return separation(in, anchors, r) * (1 + float64(blur*rng.Float64()))
	})
	part, size := []*route{seed}, len(seed.stops)
	for _, r := range free {
		if size += len(r.stops); size > stops && len(part) >= routes || size > 3*stops && len(part) >= 2 {
			break
		}
		part = append(part, r)
	}
	return part
}

func chooseSeed(free []*route, rng *rand.Rand) *route {
	seed := free[rng.IntN(len(free))]
	for range seedDraws - 1 {
		if rival := free[rng.IntN(len(free))]; rival.last < seed.last {
			seed = rival
		}
	}
	return seed
}

// sample yields a few stops, evenly spaced along a route.
func sample(r *route, rng *rand.Rand) iter.Seq[int] {
	return func(yield func(int) bool) {
		stride := (len(r.stops) + samples - 1) / samples
		for i := rng.IntN(stride); i < len(r.stops); i += stride {
			if !yield(r.stops[i]) {
				return
			}
		}
	}
}

// separation is the sum, over the anchors, of how close a route comes to each.
func separation(in *vrp.Instance, anchors []int, r *route) (sum float64) {
	for _, anchor := range anchors {
		least := math.Inf(1)
		for _, stop := range r.stops {
			least = min(least, in.Distance(anchor, stop))
		}
		sum += least
	}
	return sum
}

// nearest returns at most n of the routes other than the seed, the nearest first.
func nearest(routes []*route, seed *route, n int, distance func(*route) float64) []*route {
	kept, distances := make([]*route, 0, n+1), make([]float64, 0, n+1)
	for _, r := range routes {
		d := distance(r)
		if r == seed || len(kept) == n && d >= distances[n-1] {
			continue
		}
		place, _ := slices.BinarySearchFunc(distances, d, cmp.Compare)
		kept, distances = slices.Insert(kept, place, r), slices.Insert(distances, place, d)
		kept, distances = kept[:min(n, len(kept))], distances[:min(n, len(kept))]
	}
	return kept
}

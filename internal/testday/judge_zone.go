package testday

import (
	"math"
	"slices"
)

// A zone is all the timetables of a route's beginning that take the same windows, and pause on the same legs. It
// knows them by a few moments, and the most by which each can be later than each other: a difference-bound matrix.
type zone struct {
	size   int
	most   []float64
	breaks int     // that are taken
	driven float64 // since the last rest, to the end of the present leg
}

// The moments that every zone has. Those of pickups and of priced visits follow.
const (
	midnight = iota // the zero of the clock
	left            // the departure
	now             // the end of the last work or pause
	there           // the arrival, had the vehicle only driven and paused since its last work
	rested          // the end of the last rest
	moments
)

func newZone(size int) *zone {
	z := &zone{size: size, most: slices.Repeat([]float64{math.Inf(1)}, size*size)}
	for a := range size {
		*z.gap(a, a) = 0
	}
	return z
}

func (z *zone) clone() *zone { return &zone{z.size, slices.Clone(z.most), z.breaks, z.driven} }

// gap is the most that a - b can be.
func (z *zone) gap(a, b int) *float64 { return &z.most[a*z.size+b] }

func (z *zone) earliest(a int) float64 { return -*z.gap(midnight, a) }

// limit keeps the timetables in which a - b is at most so much, and reports whether there are any.
func (z *zone) limit(a, b int, most float64) bool {
	least := -*z.gap(b, a)
	if most < least-slack {
		return false
	}
	if most = max(most, least); most >= *z.gap(a, b) {
		return true
	}
	for x := range z.size {
		via := *z.gap(x, a) + most
		for y := 0; y < z.size && via <= math.MaxFloat64; y++ {
			if through := via + *z.gap(b, y); through < *z.gap(x, y) && x != y {
				*z.gap(x, y) = through
			}
		}
	}
	return true
}

func (z *zone) within(a int, opens, closes float64) bool {
	return z.limit(midnight, a, -opens) && z.limit(a, midnight, closes)
}

// assign makes a the moment so long after b, which may be a itself.
func (z *zone) assign(a, b int, after float64) {
	for x := range z.size {
		if x != a {
			*z.gap(a, x), *z.gap(x, a) = *z.gap(b, x)+after, *z.gap(x, b)-after
		}
	}
}

// orLater adds the timetables in which a moment is later, and orSooner those in which it is sooner. Where that can only
// do harm, it changes no answer, and lets one zone hold another.
func (z *zone) orLater(a int) {
	for x := range z.size {
		if x != a {
			*z.gap(a, x) = math.Inf(1)
		}
	}
}

func (z *zone) orSooner(a int) {
	for x := range z.size {
		if x != a {
			*z.gap(x, a) = math.Inf(1)
		}
	}
}

func (z *zone) holds(other *zone) bool {
	if z.breaks != other.breaks || z.driven > other.driven+noise {
		return false
	}
	for i, most := range z.most {
		if most < other.most[i]-noise {
			return false
		}
	}
	return true
}

// unite adds a zone to a list in which none holds another.
func unite(zones []*zone, z *zone) []*zone {
	if slices.ContainsFunc(zones, func(other *zone) bool { return other.holds(z) }) {
		return zones
	}
	return append(slices.DeleteFunc(zones, z.holds), z)
}

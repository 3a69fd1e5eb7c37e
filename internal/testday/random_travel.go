package testday

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

func (d *day) drawTravel() {
	if d.Rounding = vrp.Nearest; !d.whole {
		d.Rounding, d.Speed = oneOf(d.rng, vrp.Exact, vrp.Exact, vrp.DIMACS), oneOf(d.rng, 0, 0, 0.8, 1.5)
		if d.has() && d.chance(0.3) {
			d.Rounding = vrp.Thousandths
		}
	}
	if d.has() && d.chance(0.6) {
		d.numberPlaces()
	}
	if !d.has() {
		return
	}
	if d.chance(0.7) {
		d.Distances, d.Geometry = d.roads(1), oneOf(d.rng, vrp.Plane, vrp.NoCoordinates)
	}
	if d.chance(0.7) {
		d.Durations = d.roads(1)
	}
}

// numberPlaces gives stops with the same coordinates one place, in an order that is not the stops'.
func (d *day) numberPlaces() {
	places := map[[2]float64]int{}
	d.Places = make([]int, len(d.Stops))
	for _, i := range d.rng.Perm(len(d.Stops)) {
		at := [2]float64{d.Stops[i].X, d.Stops[i].Y}
		if _, known := places[at]; !known {
			places[at] = len(places)
		}
		d.Places[i] = places[at]
	}
}

// sites returns a stop for each row of a matrix.
func (d *day) sites() []vrp.Stop {
	if d.Places == nil {
		return d.Stops
	}
	sites := make([]vrp.Stop, 1+slices.Max(d.Places))
	for i, place := range d.Places {
		sites[place] = d.Stops[i]
	}
	return sites
}

// roads draws a one-way matrix. It may break the triangle inequality, lack roads, or charge for a move within a place.
func (d *day) roads(scale float64) vrp.Matrix {
	sites := d.sites()
	m, exits := vrp.NewMatrix(len(sites)), make([]float64, len(sites))
	for i := range exits {
		exits[i] = d.between(0, 4) // for leaving a site, which keeps the triangle inequality
	}
	wild, missing, yards := d.chance(0.4), oneOf(d.rng, 0, 0, 0, 0.03, 0.15), d.Places != nil && d.chance(0.2)
	for i, from := range sites {
		for j, to := range sites {
			length := scale*math.Hypot(to.X-from.X, to.Y-from.Y) + exits[i]
			switch {
			case i == j && !yards:
				length = 0
			case i != j && d.chance(missing):
				length = math.Inf(1)
			case wild:
				length *= oneOf(d.rng, 0.2, 0.7, 1, 1, 1.5, 4)
			}
			m[i][j] = d.round(length)
		}
	}
	return m
}

func (d *day) drawProfile(name string, roads, tolls bool) vrp.Profile {
	p := vrp.Profile{Name: name}
	if roads && d.chance(0.7) {
		p.Distances = d.roads(oneOf(d.rng, 0.8, 1, 1.3))
	}
	if roads && d.chance(0.7) {
		p.Durations = d.roads(oneOf(d.rng, 0.6, 1, 1.5))
	}
	if tolls {
		p.Tolls = vrp.NewMatrix(len(d.sites()))
		for i, row := range p.Tolls {
			for j := range row {
				if i != j && d.chance(0.4) {
					row[j] = d.between(0, 25)
				}
			}
		}
	}
	return p
}

package sweep_test

import (
	"math"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/build/seed/seedtest"
	"github.com/caravan/caravan/solver/internal/build/sweep"
	"github.com/caravan/caravan/solver/vrp"
)

func TestKeepsTheRulesOfEveryConstruction(t *testing.T) { seedtest.Conformance(t, sweep.Definition) }

func TestEachRouteIsASectorWithOrWithoutCoordinates(t *testing.T) {
	const customers = 12
	var points []float64
	for i := range customers { // near and far by turns, so that a sector is not a cluster
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / customers)
		radius := float64(10 + i%2*90)
		points = append(points, radius*cos, radius*sin)
	}
	plane := seedtest.Points(2, points...)
	matrix := seedtest.Points(2, make([]float64, len(points))...)
	matrix.Geometry, matrix.Distances = vrp.NoCoordinates, vrp.NewMatrix(customers+1)
	for from, row := range matrix.Distances {
		for to := range row {
			row[to] = plane.Distance(from, to)
		}
	}
	for _, in := range []*vrp.Instance{plane, matrix} {
		for _, route := range seedtest.Build(t, sweep.Definition, in).Routes {
			if apart := slices.Max(route) - slices.Min(route); apart != 1 && apart != customers-1 {
				t.Errorf("geometry %s: route %v is no sector", in.Geometry, route)
			}
		}
	}
}

package report

import (
	"testing"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/internal/testroads"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

func TestRoutesAreDrawnAlongRoads(t *testing.T) {
	roads := &format.Roads{OSRM: map[string]string{"": testroads.OSRM(t, "car")}}
	places := []testroads.Place{testroads.At(0, 0), testroads.At(10, 2), testroads.At(4, 12), testroads.At(0, 6)}
	s := vrp.Solution{Routes: [][]int{{1, 2, 3}}}
	p, err := roads.Draw(t.Context(), read(t, testroads.Table(places), format.Options{Roads: roads}), s)
	if err != nil {
		t.Fatal(err)
	}
	// The town's streets run north and east, and so must every stretch.
	want(t, open(t, p, actors.Result{Solution: s}), `page.map.lines
		.flatMap(({ tour, legs }) => [tour.getLatLngs(), ...legs.getLatLngs()])
		.map((line) => line.length > 2 &&
			line.slice(1).every((p, i) => Math.min(Math.abs(p.lat - line[i].lat), Math.abs(p.lng - line[i].lng)) < 2e-5))`,
		`[true,true,true]`)
}

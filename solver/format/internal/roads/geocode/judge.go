package geocode

import (
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// Places within so many kilometres are one, such as a house and the shops in it, or a town and its parish.
const sameSpot, sameArea = 0.25, 5

// A Verdict is what is made of the server's answer for an address.
type Verdict struct {
	// Places has the match; or, with a doubt, the candidates, if there are any.
	Places []Place
	// Doubt says why the address has no position, or is empty.
	Doubt string
}

// Rough reports whether the match is somewhere on a street, since the address names no house.
func (v Verdict) Rough() bool { return v.Doubt == "" && v.Places[0].Extent == street }

func judge(address string, areas bool, places []Place) Verdict {
	if len(places) == 0 {
		return Verdict{Doubt: "the server does not know it"}
	}
	reach := sameSpot
	if areas {
		reach = sameArea
	}
	fitting := slices.DeleteFunc(slices.Clone(places), func(p Place) bool { return misfit(address, areas, p) != "" })
	// A station that is named after a town is no better than the town.
	if len(fitting) == 0 || !areas && places[0].Extent == area && fitting[0].House == "" {
		return Verdict{apart(places, reach), misfit(address, areas, places[0])}
	}
	if fitting = apart(fitting, reach); len(fitting) > 1 {
		distance := kilometres(fitting[0].Point, fitting[1].Point)
		return Verdict{fitting, fmt.Sprintf("it fits places that lie %.1f km apart", distance)}
	}
	return Verdict{Places: fitting}
}

// misfit says why a place is not the one that an address means, or nothing. The server gives the best that it has,
// which may be the street without the house, or the same street in the next town.
func misfit(address string, areas bool, p Place) string {
	w := newWording(address)
	onRoad := w.takeRoad(p.Road)
	named := p.Extent != street && w.take(p.Name)
	coded := w.takePostcode(p.Postcode)
	housed := w.takeHouse(p.House)
	switch {
	case !areas && p.Extent == area:
		return "only a town or an area was found"
	case areas && p.Extent != area:
		return "no town or postcode was found"
	case !areas && !named && (p.Road != "" && !onRoad || p.Road == "" && !housed):
		return "the match is on another street"
	case !areas && !housed && p.House != "" && (!named || w.hasNumber()):
		return "the match has another house number"
	case !areas && !housed && w.hasNumber():
		return "the house number was not found"
	case w.hasOtherNumber(p, coded):
		return "the match has another postcode or number"
	case !w.isIn(p, coded):
		return "the match is in another town or street"
	}
	return ""
}

// apart leaves out each place that is within reach of an earlier one.
func apart(places []Place, reach float64) (kept []Place) {
	for _, p := range places {
		if !slices.ContainsFunc(kept, func(q Place) bool { return kilometres(p.Point, q.Point) <= reach }) {
			kept = append(kept, p)
		}
	}
	return kept
}

func kilometres(a, b Point) float64 {
	pair := vrp.Instance{Geometry: vrp.Sphere, Stops: []vrp.Stop{{X: a.Lon, Y: a.Lat}, {X: b.Lon, Y: b.Lat}}}
	return pair.Distance(0, 1)
}

package geocode

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"strings"
	"unicode"
)

var errNotNominatim = errors.New("the answer is not from Nominatim's search")

// An answer is what is kept of the server's reply. The best place is first.
type answer struct {
	Places []Place `json:"places"`
	Credit string  `json:"credit,omitempty"`
}

// A Place is something on the map.
type Place struct {
	Point
	Label    string `json:"label"` // with all of its address
	Extent   extent `json:"extent"`
	Name     string `json:"name,omitempty"`
	House    string `json:"house,omitempty"`
	Road     string `json:"road,omitempty"`
	Postcode string `json:"postcode,omitempty"`
}

// An extent is how large a place is.
type extent string

const (
	spot   extent = "spot" // a house, a shop or the like
	street extent = "street"
	area   extent = "area"
)

// A hit is a place as the server gives it in the format "json".
type hit struct {
	Lat, Lon    json.Number // in quotes
	Class, Name string
	Licence     string
	Label       string `json:"display_name"`
	Rank        int    `json:"place_rank"` // old servers leave it out
	Address     struct {
		House                               string `json:"house_number"`
		Road, Pedestrian, Footway, Postcode string
	}
}

func decode(body []byte) (answer, error) {
	var hits []hit
	if err := json.Unmarshal(body, &hits); err != nil || hits == nil {
		return answer{}, errNotNominatim
	}
	found := answer{Places: make([]Place, len(hits))}
	for i, h := range hits {
		lat, errLat := h.Lat.Float64()
		lon, errLon := h.Lon.Float64()
		first, _, _ := strings.Cut(h.Label, ",")
		if h.Address.House != "" && strings.TrimSpace(first) == h.Address.House {
			first = ""
		}
		found.Credit, found.Places[i] = plain(h.Licence), Place{
			Point: Point{lat, lon}, Label: plain(h.Label), Extent: h.extent(), Name: plain(cmp.Or(h.Name, first)),
			House: plain(h.Address.House), Road: plain(h.road()), Postcode: plain(h.Address.Postcode),
		}
		if errLat != nil || errLon != nil || !found.Places[i].sound() {
			return answer{}, errNotNominatim
		}
	}
	return found, nil
}

func (p Place) sound() bool {
	return math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180 && p.Label != "" &&
		(p.Extent == spot || p.Extent == street || p.Extent == area)
}

func (h hit) road() string { return cmp.Or(h.Address.Road, h.Address.Pedestrian, h.Address.Footway) }

// extent goes by Nominatim's ranks, of which 26 and 27 are streets. Bus stops count as streets, whose names they bear.
func (h hit) extent() extent {
	const firstStreet, firstSpot = 26, 28
	switch {
	case h.Address.House != "":
		return spot
	case h.Class == "highway":
		return street
	case h.Rank >= firstSpot, h.Rank == 0 && h.road() != "" && h.Class != "place" && h.Class != "boundary":
		return spot
	case h.Rank >= firstStreet:
		return street
	}
	return area
}

// plain returns the server's text on one line, and cut to a length that a message or a cell can take.
func plain(text string) string {
	const longest = 250
	isGap := func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) }
	runes := []rune(strings.Join(strings.FieldsFunc(text, isGap), " "))
	return string(runes[:min(len(runes), longest)])
}

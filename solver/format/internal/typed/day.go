package typed

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

// A span is a window, in minutes since midnight.
type span struct{ open, close int }

// A fact is a place of the known day.
type fact struct {
	name                  string
	north, east           float64 // degrees from the origin
	pieces, kilos, litres int
	minutes               int // a multiple of 3, so that two decimals of an hour say it exactly
	hours, later          span
}

var day = []fact{
	{"Hartog & Co", 0.0071, 0.0043, 0, 0, 0, 0, span{420, 1080}, span{}},
	{"Miller", 0.0613, 0.0878, 4, 120, 900, 15, span{480, 600}, span{900, 960}},
	{"Café Luna", -0.0784, -0.1105, 3, 80, 450, 12, span{510, 690}, span{}},
	{"Novak", 0.1129, -0.0342, 7, 340, 1800, 30, span{540, 720}, span{840, 1020}},
	{"Rossi", -0.0236, 0.1317, 2, 60, 300, 6, span{780, 930}, span{}},
	{"Bella Vista", 0.0457, -0.0961, 12, 1250, 4200, 90, span{450, 660}, span{}},
	{"Jansen", -0.1012, 0.0524, 5, 210, 1250, 15, span{600, 840}, span{}},
	{"Hotel Astoria", 0.0198, 0.0289, 3, 150, 700, 30, span{480, 720}, span{870, 990}},
	{"Silva", 0.0866, 0.1193, 1, 40, 150, 6, span{840, 1020}, span{}},
	{"Dupont", -0.0549, -0.0217, 9, 1000, 3100, 60, span{495, 705}, span{}},
	{"Weber", 0.0334, -0.1438, 4, 180, 1100, 15, span{660, 780}, span{}},
	{"Garcia", -0.1271, -0.0756, 6, 470, 2400, 45, span{540, 1020}, span{}},
	{"Kiosk 24", -0.0385, 0.0672, 2, 110, 250, 12, span{570, 750}, span{930, 1050}},
}

// A stop is a fact, and what one table says of it.
type stop struct {
	fact
	lat, lon float64
	pickup   bool
	loads    []float64 // in the units of the table
	windows  []vrp.Window
	service  float64
}

// chooseDay puts the day where the language is spoken, so that all four compass letters occur.
func (g *typist) chooseDay() {
	var lat, lon float64
	if _, err := fmt.Sscanf(g.word("origin"), "%f & %f", &lat, &lon); err != nil {
		panic(err)
	}
	for _, f := range day {
		g.stops = append(g.stops, stop{fact: f, lat: lat + f.north, lon: lon + f.east})
	}
}

// addNames adds the ids, and perhaps the types. One of them marks the depot, or else it is the first row.
func (g *typist) addNames() {
	ids := g.add(ID, "name", g.word("name"), func(_ int, s *stop) string { return s.name })
	if g.oneIn(3) {
		ids.label = g.word("code")
		prefix := g.pick("", "C", "SO-")
		for i := range ids.cells {
			ids.cells[i] = prefix + strconv.Itoa(1040+7*i)
		}
	}
	switch {
	case g.fancy(8):
		g.depotFirst = true
		g.doubt("unmarked depot")
	case g.oneIn(2):
		ids.cells[0] = g.cased(g.word("depot id"))
	default:
		g.addTypes()
	}
}

func (g *typist) addTypes() {
	kinds := strings.Split(g.cased(g.word("depot")+"|"+g.word("delivery")+"|"+g.word("pickup")), "|")
	if g.oneIn(5) {
		kinds[1] = ""
	}
	pickups := g.oneIn(3)
	g.add(Type, "type", g.word("type"), func(i int, s *stop) string {
		s.pickup = pickups && slices.Contains([]int{2, 6, 11}, i)
		switch {
		case i == 0:
			return kinds[0]
		case s.pickup:
			return kinds[2]
		}
		return kinds[1]
	})
}

func (g *typist) cased(text string) string {
	return g.pick(text, text, text, strings.ToLower(text), strings.ToUpper(text))
}

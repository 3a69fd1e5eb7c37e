package typed

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A measure is a column of amounts, before it is typed.
type measure struct {
	key    string
	unit   string
	needed bool // the numbers mean something else without the unit
	of     func(f fact) float64
}

// lorry is what a vehicle carries.
var lorry = fact{pieces: 20, kilos: 2500}

func (g *typist) addLoads() {
	switch {
	case g.fancy(25):
	case g.fancy(10):
		g.doubt("two loads and no limit")
		other := g.pieces()
		if !g.oneIn(3) {
			other = measure{"volume", g.pick("m3", "m³", "cbm"), false, func(f fact) float64 { return float64(f.litres) / 1e3 }}
		}
		g.addLoad(g.weight())
		g.addLoad(other)
		g.Capacity = 0
	case g.fancy(40):
		g.addMixedWeights()
	case g.fancy(150):
		g.addWeightsWithThousands()
	case g.oneIn(2):
		g.addLoad(g.weight())
	default:
		g.addLoad(g.pieces())
	}
}

func (g *typist) pieces() measure {
	m := measure{key: "count", of: func(f fact) float64 { return float64(f.pieces) }}
	if g.fancy(8) {
		m.unit = g.word("pieces")
	}
	return m
}

func (g *typist) weight() measure {
	m := measure{key: "weight", of: func(f fact) float64 { return float64(f.kilos) }}
	if g.oneIn(3) {
		m.of = func(f fact) float64 { return float64(f.kilos) / 20 }
	}
	switch {
	case g.plain:
	case g.oneIn(6):
		m.unit, m.of = g.word("tonnes"), func(f fact) float64 { return float64(f.kilos) / 1e3 }
	default:
		m.unit = g.word("kilos")
	}
	return m
}

func (g *typist) addLoad(m measure) *Column {
	for i := range g.stops {
		g.stops[i].loads = append(g.stops[i].loads, m.of(g.stops[i].fact))
	}
	g.Capacity = m.of(lorry)
	c := g.addMeasure(Load, m)
	g.loads = append(g.loads, c)
	return c
}

// addMixedWeights types most weights in kilograms, and a few in grams or tonnes.
func (g *typist) addMixedWeights() {
	g.doubt("mixed units")
	parcels := g.oneIn(2)
	m := measure{key: "weight", of: func(f fact) float64 {
		if parcels {
			return float64(f.kilos) / 100
		}
		return float64(f.kilos)
	}}
	c := g.addLoad(m)
	c.total += " kg"
	for i := 1; i < len(day); i++ {
		switch kilos := m.of(day[i]); {
		case kilos < 1:
			c.cells[i] = g.number(kilos*1e3) + " g"
		case kilos >= 1e3:
			c.cells[i] = g.number(kilos/1e3) + " t"
		default:
			c.cells[i] += " kg"
		}
	}
}

func (g *typist) addWeightsWithThousands() {
	g.doubt("thousands marks")
	c := g.addLoad(measure{key: "weight", of: func(f fact) float64 { return float64(f.kilos) }})
	mark := ","
	if g.decimalComma {
		mark = "."
	}
	for i, cell := range c.cells {
		if len(cell) == 4 {
			c.cells[i] = cell[:1] + mark + cell[1:]
		}
	}
}

func (g *typist) addService() {
	if g.fancy(14) {
		return
	}
	for i := range g.stops {
		g.stops[i].service = float64(g.stops[i].minutes)
	}
	m := measure{key: "service", of: func(f fact) float64 { return float64(f.minutes) }}
	switch {
	case g.oneIn(9):
		g.addServiceAsClock()
		return
	case g.plain:
	case g.oneIn(35):
		g.addMixedService()
		return
	case g.oneIn(8):
		m.unit, m.needed, m.of = g.word("hours"), true, func(f fact) float64 { return float64(f.minutes) / 60 }
	case g.oneIn(10):
		m.unit, m.needed, m.of = g.word("seconds"), true, func(f fact) float64 { return float64(f.minutes) * 60 }
	default:
		m.unit = g.word("minutes")
	}
	g.addMeasure(Service, m)
}

func (g *typist) addServiceAsClock() {
	form, unit, _ := strings.Cut(g.pick("%d:%02d h:mm", "%02d:%02d hh:mm", "%02d:%02d:00 hh:mm:ss"), " ")
	c := g.add(Service, "service", g.word("service"), func(_ int, s *stop) string {
		return fmt.Sprintf(form, s.minutes/60, s.minutes%60)
	})
	c.unit = unit
	if g.fancy(3) {
		c.form = "{} (" + unit + ")"
	}
}

func (g *typist) addMixedService() {
	g.doubt("mixed units")
	minutes, hours, split := g.word("minutes"), g.word("hours"), g.oneIn(2)
	g.add(Service, "service", g.word("service"), func(i int, s *stop) string {
		switch {
		case i == 0:
			return ""
		case s.minutes < 60:
			return fmt.Sprint(s.minutes, " ", minutes)
		case split && s.minutes > 60:
			return fmt.Sprint("1 ", hours, " ", s.minutes-60, " ", minutes)
		}
		return g.number(float64(s.minutes)/60) + " " + hours
	})
}

// addMeasure states the unit in the row of units, after each number, in the heading, or if it can be spared, nowhere.
func (g *typist) addMeasure(field Field, m measure) *Column {
	var after, form string
	switch {
	case m.unit == "", g.unitsRow && !g.oneIn(3), !m.needed && g.oneIn(3):
	case g.oneIn(5):
		after = g.pick(" ", " ", "") + m.unit
	default:
		in := g.word("in")
		form = fill(g.pick("{} (U)", "{} (U)", "{} (U)", "{} [U]", "{} U", "{} U", "{} "+in+" U", "{} ("+in+" U)",
			"{}, U", "{}/U", "{}(U)"), "U", m.unit)
	}
	blankDepot, sum := g.oneIn(2), 0.0
	c := g.add(field, m.key, g.freshWord(m.key), func(i int, s *stop) string {
		if i == 0 && blankDepot {
			return ""
		}
		sum += m.of(s.fact)
		return g.number(m.of(s.fact)) + after
	})
	c.form, c.unit, c.total = form, m.unit, g.number(sum)+after
	return c
}

// number has at most two decimals, so that none looks like thousands.
func (g *typist) number(x float64) string {
	return g.localised(strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64))
}

func (g *typist) localised(number string) string {
	if g.decimalComma {
		return strings.Replace(number, ".", ",", 1)
	}
	return number
}

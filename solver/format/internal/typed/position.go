package typed

import (
	"fmt"
	"math"
	"strings"
)

func (g *typist) addPositions() {
	switch {
	case g.fancy(16):
		form := g.pick("POINT(%.4f %.4f)", "POINT (%.6f %.6f)", "Point (%.4f %.4f)", "SRID=4326;POINT(%.4f %.4f)")
		g.add(Position, "position", g.word("wkt"), func(_ int, s *stop) string { return fmt.Sprintf(form, s.lon, s.lat) })
	case g.fancy(7):
		form := g.pick("%.4f, %.4f", "%.6f, %.6f", "%.14f, %.14f", "%.5f,%.5f", "(%.4f, %.4f)", "%.4f %.4f")
		g.add(Position, "position", g.word("position"), func(_ int, s *stop) string {
			return fmt.Sprintf(form, s.lat, s.lon)
		})
	case g.fancy(20):
		angle, between := g.compassStyle(), g.pick(" ", " ", ", ")
		g.add(Position, "position", g.word("position"), func(_ int, s *stop) string {
			return angle(s.lat, 0) + between + angle(s.lon, 1)
		})
	default:
		angle := g.decimalStyle()
		if g.fancy(10) {
			angle = g.compassStyle()
		}
		lat, lon := g.pair("latlon")
		g.add(Position, "lat", lat, func(_ int, s *stop) string { return angle(s.lat, 0) }).unit = "°"
		g.add(Position, "lon", lon, func(_ int, s *stop) string { return angle(s.lon, 1) }).unit = "°"
	}
}

// An angleStyle writes a latitude, on axis 0, or a longitude.
type angleStyle func(degrees float64, axis int) string

func (g *typist) decimalStyle() angleStyle {
	digits := 4 + g.rng.IntN(3)
	pasted := g.fancy(6) // from a map, with points whatever the other numbers have
	return func(degrees float64, _ int) string {
		text := fmt.Sprintf("%.*f", digits, degrees)
		if pasted {
			return text
		}
		return g.localised(text)
	}
}

func (g *typist) compassStyle() angleStyle {
	letters := []string{"N", "S", "E", "W"}
	if len(g.words["compass"]) > 0 && g.oneIn(8) {
		letters = strings.Split(g.word("compass"), " & ")
		g.doubt("O is east in some languages and west in others")
	}
	form := g.pick(`{d}°{m}'{s}"{c}`, `{d}°{m}'{s}"{c}`, `{d}° {m}' {s}" {c}`, "{d}°{m}′{s}″{c}", "{c} {d}° {m.}'",
		"{d}°{m.}'{c}", "{d.}° {c}", "{d.} {c}", "{d.}{c}", "{c}{d.}")
	return func(degrees float64, axis int) string {
		letter := letters[2*axis]
		if degrees < 0 {
			letter = letters[2*axis+1]
		}
		tenths := int(math.Round(math.Abs(degrees) * 36000)) // of a second
		return fill(form, "{c}", letter,
			"{d}", fmt.Sprint(tenths/36000), "{d.}", fmt.Sprintf("%.4f", math.Abs(degrees)),
			"{m}", fmt.Sprintf("%02d", tenths/600%60), "{m.}", fmt.Sprintf("%06.3f", float64(tenths%36000)/600),
			"{s}", fmt.Sprintf("%04.1f", float64(tenths%600)/10))
	}
}

// fill replaces each name in a form by the value after it.
func fill(form string, pairs ...string) string {
	for i := 0; i < len(pairs); i += 2 {
		form = strings.ReplaceAll(form, pairs[i], pairs[i+1])
	}
	return form
}

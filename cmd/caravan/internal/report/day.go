package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// A day is the part of the page that no plan changes.
type day struct {
	Name         string       `json:"name"`
	Geometry     vrp.Geometry `json:"geometry"`
	Capacity     float64      `json:"capacity"`
	Fleet        int          `json:"fleet"`
	DistanceUnit string       `json:"distanceUnit"`
	Clock        bool         `json:"clock"`
	Departure    string       `json:"departure"`
	Columns      []string     `json:"columns"`
	Stops        []stop       `json:"stops"`
}

type stop struct {
	ID     string   `json:"id"`
	X      float64  `json:"x"`
	Y      float64  `json:"y"`
	Demand float64  `json:"demand"`
	Open   float64  `json:"open"`
	Close  *float64 `json:"close,omitempty"`
	Window string   `json:"window,omitempty"`
	Extra  []string `json:"extra,omitempty"`
}

func newDay(p *format.Problem) day {
	in := p.Instance
	d := day{
		Name:         cmp.Or(p.Name, "Routes"),
		Geometry:     in.Geometry,
		Fleet:        in.Vehicles,
		DistanceUnit: p.DistanceUnit,
		Clock:        p.UsesClock(),
		Departure:    p.FormatTime(in.Stops[0].Hours().Open),
		Columns:      append([]string{}, p.Columns...),
		Stops:        convert(in.Stops, func(i int, s vrp.Stop) stop { return newStop(p, i, s) }),
	}
	if !math.IsInf(in.Capacity, 1) {
		d.Capacity = in.Capacity
	}
	return d
}

func newStop(p *format.Problem, index int, s vrp.Stop) stop {
	hours := s.Hours()
	drawn := stop{ID: cmp.Or(s.ID, strconv.Itoa(index)), Demand: s.Demand, Open: hours.Open}
	if p.Instance.Geometry != vrp.NoCoordinates {
		drawn.X, drawn.Y = s.X, s.Y
	}
	if !math.IsInf(hours.Close, 1) {
		drawn.Close, drawn.Window = &hours.Close, p.FormatTime(hours.Open)+" – "+p.FormatTime(hours.Close)
	} else if hours.Open > p.Instance.Stops[0].Hours().Open {
		drawn.Window = "from " + p.FormatTime(hours.Open)
	}
	if extra := p.Extra(index); slices.ContainsFunc(extra, func(value string) bool { return value != "" }) {
		drawn.Extra = extra
	}
	return drawn
}

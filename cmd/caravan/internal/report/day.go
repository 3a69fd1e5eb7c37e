package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// A Day is the part of the page that no plan changes.
type Day struct {
	Name         string        `json:"name"`
	Geometry     vrp.Geometry  `json:"geometry"`
	Objective    vrp.Objective `json:"objective"`
	Priced       bool          `json:"priced"`
	DistanceUnit string        `json:"distanceUnit"`
	Clock        bool          `json:"clock"`
	TwelveHour   bool          `json:"twelveHour"`
	Columns      []string      `json:"columns"`
	Loads        []string      `json:"loads"`
	Fleet        fleet         `json:"fleet"`
	Customers    int           `json:"customers"`
	Stops        []stop        `json:"stops"`
}

type stop struct {
	ID         string    `json:"id"`
	X          float64   `json:"x"`
	Y          float64   `json:"y"`
	Depot      bool      `json:"depot,omitempty"`
	Deliveries []float64 `json:"deliveries,omitempty"`
	Pickups    []float64 `json:"pickups,omitempty"`
	Windows    []window  `json:"windows"`
	Skills     []string  `json:"skills,omitempty"`
	Priority   int       `json:"priority,omitempty"`
	Prize      float64   `json:"prize,omitempty"`
	Extra      []string  `json:"extra,omitempty"`
	rules
}

type window struct {
	Open  float64  `json:"open"`
	Close *float64 `json:"close,omitempty"`
	Words string   `json:"words,omitempty"`
}

// NewDay returns what the pages know of a problem.
func NewDay(p *format.Problem) Day {
	in := p.Instance
	dawn := firstDeparture(in)
	stops := convert(in.Stops, func(i int, _ vrp.Stop) stop { return newStop(p, i, dawn) })
	addRules(p, stops)
	return Day{
		Name:         cmp.Or(p.Name, "Routes"),
		Geometry:     in.Geometry,
		Objective:    in.Objective,
		Priced:       in.Objective == vrp.Cost || len(in.Types) > 0 && in.Priced(),
		DistanceUnit: p.DistanceUnit,
		Clock:        p.UsesClock(),
		TwelveHour:   strings.Contains(p.FormatTime(dawn), "M"), // of AM or PM
		Columns:      append([]string{}, p.Columns...),
		Loads:        loadNames(in),
		Fleet:        newFleet(p),
		Customers:    in.Customers(),
		Stops:        stops,
	}
}

func loadNames(in *vrp.Instance) []string {
	if len(in.Loads) == 0 || slices.Equal(in.Loads, []string{"demand"}) { // which a stop has, and a vehicle has not
		return []string{"load"}
	}
	return convert(in.Loads, func(kind int, name string) string { return cmp.Or(name, "load "+strconv.Itoa(kind+1)) })
}

// newStop takes the time before which no vehicle leaves: a window that only opens by then is not worth a word.
func newStop(p *format.Problem, index int, dawn float64) stop {
	in, s := p.Instance, p.Instance.Stops[index]
	drawn := stop{
		ID: idOf(in, index), Depot: in.IsDepot(index),
		Deliveries: amounts(in, s.Delivery), Pickups: amounts(in, s.Pickup),
		Windows: convert(statedWindows(s), func(_ int, w vrp.Window) window { return newWindow(p, w, dawn) }),
		Skills:  s.Skills(), Priority: s.Priority, Prize: s.Prize,
	}
	if in.Geometry != vrp.NoCoordinates {
		drawn.X, drawn.Y = s.X, s.Y
	}
	if extra := p.Extra(index); slices.ContainsFunc(extra, func(value string) bool { return value != "" }) {
		drawn.Extra = extra
	}
	return drawn
}

// amounts returns one for each kind of load, or nothing if all are zero.
func amounts(in *vrp.Instance, of func(kind int) float64) []float64 {
	list := make([]float64, in.LoadKinds())
	for kind := range list {
		list[kind] = of(kind)
	}
	if slices.Max(list) == 0 {
		return nil
	}
	return list
}

func newWindow(p *format.Problem, w vrp.Window, dawn float64) window {
	drawn := window{Open: w.Open, Close: limit(w.Close)}
	if drawn.Close != nil {
		drawn.Words = p.FormatTime(w.Open) + " – " + p.FormatTime(w.Close)
	} else if w.Open > dawn {
		drawn.Words = "from " + p.FormatTime(w.Open)
	}
	return drawn
}

// limit returns nil for one that is endless, which JSON cannot say.
func limit(x float64) *float64 {
	if math.IsInf(x, 1) {
		return nil
	}
	return &x
}

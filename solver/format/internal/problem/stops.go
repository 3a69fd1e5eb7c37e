package problem

import (
	"math"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// huge is the least closing time that stands for none, and the bound on every other number of a stop.
const huge = 1e15

var positionFields = []string{"lat", "lon", "position", "x", "y"}

// A StopList gathers a file's stops, and holds each to the rules that all formats share.
type StopList struct {
	Src     *source.Source
	Problem *Problem
	// TimesUnder, if set, names the columns that have the stops' times.
	TimesUnder string
	lines      map[string]int // where each id was first seen
}

// NewStopList returns a list with an empty problem.
func NewStopList(src *source.Source) *StopList {
	lines := map[string]int{}
	p := &Problem{Instance: &vrp.Instance{}, mentions: mentions{stops: src, stopLines: lines}}
	return &StopList{Src: src, Problem: p, lines: lines}
}

// Add appends a stop. The first is the depot.
func (l *StopList) Add(line int, stop vrp.Stop) {
	in := l.Problem.Instance
	if l.Src.TooManyStops(line, len(in.Stops)-in.ExtraDepots) {
		return
	}
	if first, seen := l.lines[stop.ID]; seen {
		l.Src.About("id").Failf(line, "the id %s is also on line %d; give each stop its own", phrase.Quote(stop.ID), first)
	} else {
		l.lines[stop.ID] = line
	}
	if len(in.Stops) == 0 && (stop.Demand != 0 || stop.Service != 0) {
		l.Src.Warnf(line, "%s is the depot, so its demand and service time are not used", phrase.Quote(stop.ID))
		stop.Demand, stop.Service = 0, 0
	}
	in.Stops = append(in.Stops, stop)
	l.checkPosition(line, stop)
	l.checkAmount(line, stop, "demand", stop.Demand)
	l.checkAmount(line, stop, "service time", stop.Service)
	l.checkAmount(line, stop, "setup time", stop.Setup)
	l.checkAmount(line, stop, "prize", stop.Prize)
	l.checkWindow(line, stop.ID, stop.Hours())
	if stop.Needs != nil {
		l.checkNeeds(line, stop)
	}
}

func (l *StopList) checkNeeds(line int, stop vrp.Stop) {
	for _, amount := range stop.Needs.Deliveries {
		l.checkAmount(line, stop, "delivery", amount)
	}
	for _, amount := range stop.Needs.Pickups {
		l.checkAmount(line, stop, "pickup", amount)
	}
	for _, times := range stop.Needs.ByClass {
		l.checkAmount(line, stop, "service time", times.Service)
		l.checkAmount(line, stop, "setup time", times.Setup)
	}
	l.checkSkills(line, stop.ID, stop.Needs.Skills)
}

func (l *StopList) checkSkills(line int, id string, skills []string) {
	if len(skills) > vrp.MaxSkills {
		l.Src.Failf(line, "%s has more skills than the limit of %d", phrase.Quote(id), vrp.MaxSkills)
	}
}

func (l *StopList) checkPosition(line int, stop vrp.Stop) {
	x, y := math.Abs(stop.X), math.Abs(stop.Y)
	src := func() *source.Source { return l.Src.About(positionFields...) }
	switch onEarth := l.Problem.Instance.Geometry == vrp.Sphere; {
	case onEarth && y > 90 && y <= 180 && x <= 90:
		src().Failf(line, "%s has latitude %g, which is not within ±90; are lat and lon swapped?",
			phrase.Quote(stop.ID), stop.Y)
	case onEarth && (y > 90 || x > 180):
		src().Failf(line, "%s has latitude %g and longitude %g, which is not on Earth", phrase.Quote(stop.ID), stop.Y, stop.X)
	case onEarth && x == 0 && y == 0 && !l.Src.Failed():
		src().Warnf(line, "%s is at latitude 0, longitude 0, in the Atlantic; was its address found?", phrase.Quote(stop.ID))
	case max(x, y) > huge:
		src().Failf(line, "%s is at (%g, %g), which is not within ±%g", phrase.Quote(stop.ID), stop.X, stop.Y, huge)
	}
}

func (l *StopList) checkAmount(line int, stop vrp.Stop, name string, value float64) {
	if value < 0 || value > huge {
		l.Src.About(strings.TrimSuffix(name, " time")).Failf(line, "%s has a %s of %g; it must be from 0 to %g",
			phrase.Quote(stop.ID), name, value, huge)
	}
}

func (l *StopList) checkWindow(line int, id string, hours vrp.Window) {
	if math.Abs(hours.Open) > huge {
		l.Src.Failf(line, "%s opens at %g, which is not within ±%g", phrase.Quote(id), hours.Open, huge)
	} else if hours.Close < hours.Open {
		remedy := "swap the two"
		if l.Problem.Clock.Used && hours.Close < MinutesPerDay/2 && hours.Close+MinutesPerDay/2 > hours.Open {
			remedy += ", or add PM"
		}
		if l.Problem.Clock.Used {
			remedy += ", or extend the depot's hours past midnight"
		}
		closes, opens := l.Problem.formatTimes(hours.Close, hours.Open)
		l.Src.About("open", "close", "window").Failf(line, "%s closes at %s, before it opens at %s; %s%s",
			phrase.Quote(id), closes, opens, remedy, l.whereTimes())
	}
}

func (l *StopList) whereTimes() string {
	if l.TimesUnder == "" {
		return ""
	}
	return " (the times are from " + l.TimesUnder + ")"
}

// Window returns a stop's hours, with a huge closing time read as none.
func Window(opens, closes float64) *vrp.Window {
	if closes >= huge {
		closes = math.Inf(1)
	}
	return &vrp.Window{Open: opens, Close: closes}
}

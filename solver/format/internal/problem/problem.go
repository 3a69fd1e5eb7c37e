// Package problem holds what every reader builds and every writer takes: a problem, the rules that its stops share in
// all formats, its wording, and a plan as a file has it.
package problem

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/words"
	"github.com/caravan/caravan/solver/vrp"
)

// A Problem is an instance with what its file said besides. Package format shows its named fields, and describes them.
type Problem struct {
	Name         string
	Instance     *vrp.Instance
	Notes        []string
	Warnings     []string
	Columns      []string
	DistanceUnit string
	Mapping      []Column
	// LoadUnits has the unit of each kind of load, as far as it is known.
	LoadUnits []words.Unit
	// ObjectiveGiven says that the file names the objective, so that even [vrp.Fleet] is not replaced by the default.
	ObjectiveGiven bool
	// Speeds has each vehicle type's own speed by the hour, or 0, until the day's travel is settled.
	Speeds []float64
	// FairByWeight says that the instance's fairness holds weights, until [Problem.PriceFairness].
	FairByWeight bool
	// OwnProfile is the file's name for the instance's own travel, if it has one.
	OwnProfile string
	Origin

	calendar calendar
	mentions mentions
	locks    []Lock // until [Problem.SettleLocks]
}

// A Column says what a column of a table gives. Package format describes its fields.
type Column struct{ Table, Heading, Field, Unit, Doubt string }

// An Origin is what a problem keeps of its file, so that plans are written in the same way.
type Origin struct {
	Extras       [][]string // by stop, then column
	Clock        Clock
	Semicolons   bool       // the user's spreadsheet separates cells with semicolons
	DecimalComma bool       // and writes 1,5
	InSeconds    bool       // the file counts in seconds and metres, and not in minutes and kilometres
	InMinutes    bool       // a speed or a fleet counts in hours, so that even bare times are minutes
	ByTime       bool       // travel times stand in for missing distances, even where the stops have coordinates
	Numbered     bool       // plans and tables of travel may name a stop by its index, as well as by its id
	Checked      AsChecked  // empty, unless a plan is being written again as it is
	Replanned    *Replanned // nil, unless a plan was made during the day
	Roads        ByRoad     // empty, unless travel is from a server
	Echo         any        // what a format's writer needs from its own reader; no other package looks inside
}

// A Clock is the way in which the user writes times.
type Clock struct {
	Used       bool // times are minutes since midnight, and not bare numbers
	TwelveHour bool
	Seconds    bool
}

// MinutesPerDay is the length of a day on a [Clock].
const MinutesPerDay = 24 * 60

// Extra returns a stop's value in each of [Problem.Columns].
func (p *Problem) Extra(stop int) []string {
	values := make([]string, len(p.Columns))
	if stop < len(p.Extras) {
		copy(values, p.Extras[stop])
	}
	return values
}

// FormatTime writes a moment as the user does: "14:05", "2:05 PM", or a number with up to two decimals. It returns ""
// for a time that never comes.
func (p *Problem) FormatTime(t float64) string { return p.formatTime(t, p.Clock.Seconds) }

func (p *Problem) formatTime(t float64, precise bool) string {
	switch {
	case math.IsInf(t, 0):
		return ""
	case !p.Clock.Used && precise:
		return phrase.Decimal(t, 6)
	case !p.Clock.Used:
		return phrase.Decimal(t, 2)
	}
	layout, step := "04", time.Minute
	if precise {
		layout, step = "04:05", time.Second
	}
	if p.Clock.TwelveHour {
		layout = "3:" + layout + " PM"
	} else {
		layout = "15:" + layout
	}
	sinceMidnight := time.Duration(math.Mod(t, MinutesPerDay) * float64(time.Minute))
	face := time.Time{}.Add(sinceMidnight.Round(step)).Format(layout)
	if len(p.Instance.Stops) > 0 && t-p.dawn() > MinutesPerDay { // the face alone would name two moments of the shift
		return fmt.Sprintf("%s +%.0fd", face, math.Floor(t/MinutesPerDay))
	}
	return face
}

// dawn returns when the day starts: when the first depot opens or, if it has no hours, when the first shift does.
func (p *Problem) dawn() float64 {
	in := p.Instance
	if in.Stops[0].Window != nil || len(in.Types) == 0 {
		return in.Stops[0].Hours().Open
	}
	departure, _ := in.Hours(&in.Types[0])
	return departure.Open
}

// ID returns the user's name for a stop, or its index if it has none.
func (p *Problem) ID(stop int) string {
	if id := p.Instance.Stops[stop].ID; id != "" {
		return id
	}
	return strconv.Itoa(stop)
}

// IDs returns the user's names for some stops.
func (p *Problem) IDs(stops []int) []string {
	ids := make([]string, len(stops))
	for i, stop := range stops {
		ids[i] = p.ID(stop)
	}
	return ids
}

// Depots returns the stops at which routes may start or end.
func (p *Problem) Depots() []int {
	depots := []int{0}
	for stop := p.Instance.Customers() + 1; stop < len(p.Instance.Stops); stop++ {
		depots = append(depots, stop)
	}
	return depots
}

// StopsByID returns each stop's index under its id.
func (p *Problem) StopsByID() map[string]int {
	stops := make(map[string]int, len(p.Instance.Stops))
	for stop := 0; p.Numbered && stop < len(p.Instance.Stops); stop++ {
		stops[strconv.Itoa(stop)] = stop
	}
	for stop := range p.Instance.Stops {
		stops[p.ID(stop)] = stop
	}
	return stops
}

// Warn adds a warning.
func (p *Problem) Warn(warning string) { p.Warnings = append(p.Warnings, warning) }

// Warnf is [Problem.Warn] with a format.
func (p *Problem) Warnf(format string, args ...any) { p.Warn(fmt.Sprintf(format, args...)) }

// Notef adds a note.
func (p *Problem) Notef(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

// ExtraByName returns a stop's extra values that are not empty.
func (p *Problem) ExtraByName(stop int) map[string]string {
	extra := map[string]string{}
	for i, value := range p.Extra(stop) {
		if value != "" {
			extra[p.Columns[i]] = value
		}
	}
	return extra
}

// Minute returns the length of a minute in the instance's unit of time.
func (p *Problem) Minute() float64 {
	if p.InSeconds {
		return 60
	}
	return 1
}

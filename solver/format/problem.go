// Package format reads the files in which people keep a day's stops, and writes and reads back its plans.
//
// [Read] takes CSV, TSV, XLSX, Caravan's JSON, VROOM's JSON, Solomon text and VRPLIB, told apart by content. The
// [Problem] that it returns words times, broken rules and unserved stops in the user's own ids and clock.
package format

import (
	"fmt"
	"math"
	"strconv"
	"time"

	texttable "github.com/caravan/caravan/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

// A Problem is an instance with what its file said besides. One that has only an Instance is ready to use.
type Problem struct {
	Name     string
	Instance *vrp.Instance
	// Notes says, for the summary, what the reader chose: the depot, the speed, the columns that it did not use.
	Notes []string
	// Warnings says what may not be as the user meant it.
	Warnings []string
	// Columns names the file's extra columns, such as an address. [Problem.Extra] has their values.
	Columns []string
	// DistanceUnit is "km" or "m"; "min" or "s" where travel time stands in for distance; or empty if it is unknown.
	DistanceUnit string

	extra        [][]string // by stop, then column
	clock        clock
	semicolons   bool         // the user's spreadsheet separates cells with semicolons
	decimalComma bool         // and writes 1,5
	vroom        *vroomSource // set for VROOM's input
}

// A clock is the way in which the user writes times.
type clock struct {
	used       bool // times are minutes since midnight, and not bare numbers
	twelveHour bool
	seconds    bool
}

const minutesPerDay = 24 * 60

// Extra returns a stop's value in each of [Problem.Columns].
func (p *Problem) Extra(stop int) []string {
	values := make([]string, len(p.Columns))
	if stop < len(p.extra) {
		copy(values, p.extra[stop])
	}
	return values
}

// UsesClock reports whether the instance's times are minutes since the midnight before the shift.
func (p *Problem) UsesClock() bool { return p.clock.used }

// FormatTime writes a moment as the user does: "14:05", "2:05 PM", or a number with up to two decimals. It returns ""
// for a time that never comes.
func (p *Problem) FormatTime(t float64) string { return p.formatTime(t, p.clock.seconds) }

func (p *Problem) formatTime(t float64, precise bool) string {
	switch {
	case math.IsInf(t, 0):
		return ""
	case !p.clock.used && precise:
		return decimal(t, 6)
	case !p.clock.used:
		return decimal(t, 2)
	}
	layout, step := "04", time.Minute
	if precise {
		layout, step = "04:05", time.Second
	}
	if p.clock.twelveHour {
		layout = "3:" + layout + " PM"
	} else {
		layout = "15:" + layout
	}
	sinceMidnight := time.Duration(math.Mod(t, minutesPerDay) * float64(time.Minute))
	face := time.Time{}.Add(sinceMidnight.Round(step)).Format(layout)
	if t-p.Instance.Stops[0].Hours().Open > minutesPerDay { // the face alone would name two moments of the shift
		return fmt.Sprintf("%s +%.0fd", face, math.Floor(t/minutesPerDay))
	}
	return face
}

// id returns the user's name for a stop, or its index if it has none.
func (p *Problem) id(stop int) string {
	if id := p.Instance.Stops[stop].ID; id != "" {
		return id
	}
	return strconv.Itoa(stop)
}

// stopsByID returns each stop's index under its id.
func (p *Problem) stopsByID() map[string]int {
	stops := make(map[string]int, len(p.Instance.Stops))
	for stop := range p.Instance.Stops {
		stops[p.id(stop)] = stop
	}
	return stops
}

func (p *Problem) warn(warning string) { p.Warnings = append(p.Warnings, warning) }

func (p *Problem) note(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

// round rounds to a number of decimals, and never returns minus zero.
func round(x float64, decimals int) float64 {
	if math.Abs(x) >= 1e15 {
		return x
	}
	scale := math.Pow10(decimals)
	return math.Round(x*scale)/scale + 0
}

// decimal writes a number with up to so many decimals.
func decimal(x float64, decimals int) string {
	return strconv.FormatFloat(round(x, decimals), 'f', -1, 64)
}

// amount writes a load or a limit in full, less the noise of a sum.
func amount(x float64) string { return decimal(x, 6) }

// count writes "1 stop" or "2 stops".
var count = texttable.Count

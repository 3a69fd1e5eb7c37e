package report

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// A clock is a visit's times in words.
type clock struct {
	Arrival   string `json:"arrival"`
	Wait      string `json:"wait,omitempty"`
	Start     string `json:"start"`
	Setup     string `json:"setup,omitempty"`
	Departure string `json:"departure"`
	Late      string `json:"late,omitempty"`
}

func newClock(p *format.Problem, v vrp.Visit) clock {
	return clock{
		Arrival: p.FormatTime(v.Arrival), Wait: lengthIfAny(p, v.Wait()), Start: p.FormatTime(v.Start),
		Setup: lengthIfAny(p, v.Setup), Departure: p.FormatTime(v.Departure), Late: excess(p, v.Late),
	}
}

// A pause is a break or a rest in words.
type pause struct {
	clock
	Kind   string `json:"kind"`
	Name   string `json:"name,omitempty"`
	Length string `json:"length"`
	Window string `json:"window,omitempty"`
}

func newPause(p *format.Problem, vehicleType int, taken vrp.Pause) pause {
	times := vrp.Visit{Arrival: taken.Arrival, Start: taken.Start, Departure: taken.End}
	worded := pause{clock: newClock(p, times), Kind: "Rest", Length: length(p, taken.End-taken.Start)}
	if taken.Break >= 0 {
		b := p.Instance.Types[vehicleType].Breaks[taken.Break]
		spans := convert(b.Windows, func(_ int, w vrp.Window) string { return newWindow(p, w, 0).Words })
		worded.Kind, worded.Name, worded.Window = "Break", b.ID, strings.Join(spans, "\n")
	}
	return worded
}

// hours is the duty of a route or of a plan, and its parts, in words.
type hours struct {
	Duty     string `json:"duty"`
	Driving  string `json:"driving"`
	Work     string `json:"work"`
	Waiting  string `json:"waiting"`
	Resting  string `json:"resting,omitempty"`
	Overtime string `json:"overtime,omitempty"`
}

func newHours(p *format.Problem, timetables ...vrp.Timetable) *hours {
	var duty, driving, work, waiting, resting, overtime float64
	for _, t := range timetables {
		duty, driving, work, waiting = duty+t.Duty, driving+t.Driving, work+t.Handling, waiting+t.Waiting
		resting, overtime = resting+t.Resting, overtime+t.Overtime
	}
	return &hours{
		Duty: length(p, duty), Driving: length(p, driving), Work: length(p, work), Waiting: length(p, waiting),
		Resting: lengthIfAny(p, resting), Overtime: excess(p, overtime),
	}
}

// timed reports whether a route's hours say more than its distance does.
func timed(t vrp.Timetable) bool {
	return math.Abs(t.Duty-t.Distance) > vrp.Tolerance || t.Overtime > 0
}

// length words a length of time: "45 min" or "2 h 05" if its unit is known, and otherwise as a bare number.
func length(p *format.Problem, t float64) string {
	inHours, known := p.Hours(max(t, 0))
	switch minutes := math.Round(inHours * 60); {
	case !known:
		return p.FormatTime(max(t, 0))
	case minutes < 60:
		return fmt.Sprintf("%.0f min", minutes)
	default:
		return fmt.Sprintf("%.0f h %02.0f", math.Floor(minutes/60), math.Mod(minutes, 60))
	}
}

// excess words lateness or overtime, of which even the least is shown.
func excess(p *format.Problem, t float64) string {
	words := lengthIfAny(p, t)
	if _, known := p.Hours(t); t > 0 && words == "" && known {
		return "< 1 min"
	} else if t > 0 && words == "" {
		return "< 0.01"
	}
	return words
}

// Span words a length of time as the pages do, and never rounds one to nothing.
func Span(p *format.Problem, t float64) string { return cmp.Or(excess(p, t), length(p, 0)) }

// lengthIfAny returns nothing for a time too short to show.
func lengthIfAny(p *format.Problem, t float64) string {
	if t == 0 {
		return ""
	}
	if words := length(p, t); words != length(p, 0) {
		return words
	}
	return ""
}

package problem

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// Describe words a violation in the user's ids and clock.
func (p *Problem) Describe(v vrp.Violation) string {
	route, vehicle := DraftRoute{Name: strconv.Itoa(v.Route + 1)}, p.TypeID(v.Type)
	if v.Route >= 0 && v.Route < len(p.Checked.Names) {
		route.Name = p.Checked.Names[v.Route]
	}
	if v.Route >= 0 && v.Route < len(p.Checked.Vehicles) {
		vehicle = p.Checked.Vehicles[v.Route]
	}
	return p.DescribeOn(v, route.Label(), vehicle)
}

// DescribeOn words a violation on a route that has a label, and in a fleet a vehicle.
func (p *Problem) DescribeOn(v vrp.Violation, label, vehicle string) string {
	if name := phrase.Quote(vehicle); v.Type >= 0 && v.Type < len(p.Instance.Types) && label != name {
		label += " (" + name + ")"
	}
	return p.breach(v, "route "+label)
}

// breach words a violation, as a sentence with the subject given.
func (p *Problem) breach(v vrp.Violation, route string) string {
	time, due := p.formatTimes(v.Value, v.Limit)
	switch v.Rule {
	case vrp.RepeatedStop:
		return fmt.Sprintf("%s visits %s, which is already served", route, p.place(v.Stop))
	case vrp.NoRoad:
		return fmt.Sprintf("%s has no road to %s from the stop before", route, p.place(v.Stop))
	case vrp.Late:
		return fmt.Sprintf("%s is late: it reaches %s at %s, after its window closes at %s",
			route, p.place(v.Stop), time, due)
	case vrp.PastShift:
		return fmt.Sprintf("%s ends at %s, after its shift does at %s", route, time, due)
	case vrp.Overloaded:
		return fmt.Sprintf("%s is overloaded: it carries %s, more than the capacity of %s",
			route, p.aboard(v), phrase.Amount(v.Limit))
	case vrp.Unskilled:
		return fmt.Sprintf("%s lacks %s that %s needs", route, p.lacked(v), p.place(v.Stop))
	case vrp.TooManyStops:
		return fmt.Sprintf("%s has %s, more than its limit of %.0f", route, phrase.Count(int(v.Value), "stop"), v.Limit)
	case vrp.TooFar:
		return fmt.Sprintf("%s covers a distance of %s", route, excess(v, p.length))
	case vrp.TooMuchDriving:
		return fmt.Sprintf("%s drives for %s", route, excess(v, p.span))
	case vrp.DutyTooLong:
		return fmt.Sprintf("%s is on duty for %s", route, excess(v, p.span))
	case vrp.OverFleet:
		return p.overFleet(v)
	default:
		if text := p.furtherBreach(v); text != "" {
			return route + " " + text
		}
		return v.String()
	}
}

func (p *Problem) overFleet(v vrp.Violation) string {
	routes := phrase.Count(int(v.Value), "route")
	if len(p.Instance.Types) > 0 {
		routes += " for " + phrase.Quote(p.TypeID(v.Type))
	}
	return fmt.Sprintf("there are %s, but only %s", routes, phrase.Count(int(v.Limit), "vehicle"))
}

// aboard words the load of an overloaded route.
func (p *Problem) aboard(v vrp.Violation) string {
	load := phrase.Amount(v.Value)
	if p.Instance.LoadKinds() > 1 {
		load += " of " + phrase.Quote(p.LoadName(v.Load))
	}
	if v.Stop > 0 && p.Instance.IsDepot(v.Stop) {
		load += " after reloading at " + p.place(v.Stop)
	} else if v.Stop > 0 {
		load += " after " + p.place(v.Stop)
	}
	return load
}

func (p *Problem) lacked(v vrp.Violation) string {
	if fleet := p.Instance.Fleet(); v.Type >= 0 && v.Type < len(fleet) {
		if skill, lacks := fleet[v.Type].Lacks(&p.Instance.Stops[v.Stop]); lacks {
			return "the skill " + phrase.Quote(skill)
		}
	}
	return "a skill"
}

// excess words a value that is past its limit.
func excess(v vrp.Violation, word func(float64) string) string {
	if word(v.Value) == word(v.Limit) {
		return "just over its limit of " + word(v.Limit)
	}
	return fmt.Sprintf("%s, more than its limit of %s", word(v.Value), word(v.Limit))
}

func (p *Problem) length(distance float64) string {
	return strings.TrimSpace(phrase.Decimal(distance, 2) + " " + p.DistanceUnit)
}

// span words a length of time, as "6 h 5 min" if the day's unit is known.
func (p *Problem) span(t float64) string {
	hours, known := p.Hours(t)
	if !known || math.IsInf(t, 0) {
		return phrase.Decimal(t, 2)
	}
	if p.InSeconds {
		return phrase.Decimal(t, 2) + " s"
	}
	minutes := math.Round(hours * Hour)
	switch whole, rest := math.Floor(minutes/Hour), math.Mod(minutes, Hour); {
	case whole == 0:
		return fmt.Sprintf("%.0f min", rest)
	case rest == 0:
		return fmt.Sprintf("%.0f h", whole)
	default:
		return fmt.Sprintf("%.0f h %.0f min", whole, rest)
	}
}

func (p *Problem) place(stop int) string {
	switch {
	case stop == vrp.Nowhere:
		return "its end"
	case stop == 0 && p.Instance.ExtraDepots == 0:
		return "the depot"
	}
	return phrase.Quote(p.ID(stop))
}

// formatTimes writes two moments, more precisely than usual if they would look the same.
func (p *Problem) formatTimes(a, b float64) (string, string) {
	precise := p.Clock.Seconds || p.FormatTime(a) == p.FormatTime(b)
	return p.formatTime(a, precise), p.formatTime(b, precise)
}

package problem

import (
	"fmt"
	"math"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// An Unserved is a stop that a plan leaves out, and why.
type Unserved struct {
	Stop   int // index in the instance
	ID     string
	Cause  vrp.Cause
	Reason string // in the user's clock, with its numbers and without the id
}

// Unserved explains each stop that a solution leaves out.
func (p *Problem) Unserved(s vrp.Solution) []Unserved {
	var unserved []Unserved
	for _, o := range p.Instance.Explain(s) {
		unserved = append(unserved, Unserved{Stop: o.Stop, ID: p.ID(o.Stop), Cause: o.Cause, Reason: p.Reason(o)})
	}
	return unserved
}

// Reason words why a stop is left out.
func (p *Problem) Reason(o vrp.Omission) string {
	value, limit := p.formatTimes(o.Value, o.Limit)
	switch o.Cause {
	case vrp.TooHeavy:
		return fmt.Sprintf("too heavy: its demand of %s is more than the capacity of %s",
			phrase.Amount(o.Value), phrase.Amount(o.Limit))
	case vrp.NoRoadThere:
		return "no road leads there from the depot, straight or by way of stops that can be served"
	case vrp.NoRoadBack:
		return "no road leads back to the depot, straight or by way of stops that can be served"
	case vrp.ClosesTooSoon:
		return fmt.Sprintf("not reachable in time: no vehicle arrives before %s, and its window closes at %s", value, limit)
	case vrp.NoReturn:
		return p.noReturn(value, limit)
	case vrp.NoVehicle:
		return fmt.Sprintf("no vehicle left: the fleet of %s is in use, and the search found no room for %s",
			phrase.Count(int(o.Limit), "vehicle"), p.needs(o.Stop))
	case vrp.NoDetour:
		return fmt.Sprintf("no route found for %s: %s, and the search found no way round by other stops",
			p.needs(o.Stop), p.directTrip(o.Stop))
	default:
		return "not planned, though a vehicle is free and could serve it alone; give the search more time"
	}
}

func (p *Problem) noReturn(done, latest string) string {
	if closes := p.FormatTime(p.Instance.Stops[0].Hours().Close); closes != "" {
		return fmt.Sprintf("no return before the depot's window closes at %s: service cannot end before %s, "+
			"and the vehicle must leave by %s", closes, done, latest)
	}
	return fmt.Sprintf("no return in time: service cannot end before %s, and the vehicle must leave by %s "+
		"to meet the windows on the only roads back", done, latest)
}

// needs words what a stop asks of a route.
func (p *Problem) needs(index int) string {
	stop := p.Instance.Stops[index]
	needs := "its demand of " + phrase.Amount(stop.Demand)
	if hours := stop.Hours(); !math.IsInf(hours.Close, 1) {
		needs += fmt.Sprintf(" between %s and %s", p.FormatTime(hours.Open), p.FormatTime(hours.Close))
	}
	return needs
}

// directTrip words what is wrong with serving a stop alone.
func (p *Problem) directTrip(stop int) string {
	for visit := range p.Instance.Schedule([]int{stop}) {
		closes := p.Instance.Stops[visit.Stop].Hours().Close
		if math.IsInf(visit.Arrival+visit.Distance, 1) {
			break
		}
		if visit.Start > closes+vrp.Tolerance {
			return p.DescribeOn(vrp.Violation{Rule: vrp.Late, Stop: visit.Stop, Value: visit.Start, Limit: closes}, "")
		}
	}
	return "there is no direct road both ways"
}

// Describe words a violation in the user's ids and clock.
func (p *Problem) Describe(v vrp.Violation) string { return p.DescribeOn(v, strconv.Itoa(v.Route+1)) }

// DescribeOn words a violation on the named route, or on a direct trip if there is no name.
func (p *Problem) DescribeOn(v vrp.Violation, name string) string {
	route := "route " + name
	if name == "" {
		route = "a direct trip"
	}
	switch v.Rule {
	case vrp.RepeatedStop:
		return fmt.Sprintf("%s visits %s, which is already served", route, p.place(v.Stop))
	case vrp.NoRoad:
		return fmt.Sprintf("%s has no road to %s from the stop before", route, p.place(v.Stop))
	case vrp.Late:
		arrives, closes := p.formatTimes(v.Value, v.Limit)
		return fmt.Sprintf("%s is late: it reaches %s at %s, after its window closes at %s",
			route, p.place(v.Stop), arrives, closes)
	case vrp.Overloaded:
		return fmt.Sprintf("%s is overloaded: it carries %s, more than the capacity of %s",
			route, phrase.Amount(v.Value), phrase.Amount(v.Limit))
	case vrp.OverFleet:
		return fmt.Sprintf("there are %s, but only %s",
			phrase.Count(int(v.Value), "route"), phrase.Count(int(v.Limit), "vehicle"))
	default:
		return v.String()
	}
}

func (p *Problem) place(stop int) string {
	if stop == 0 && p.Instance.ExtraDepots == 0 {
		return "the depot"
	}
	return phrase.Quote(p.ID(stop))
}

// formatTimes writes two moments, more precisely than usual if they would look the same.
func (p *Problem) formatTimes(a, b float64) (string, string) {
	precise := p.Clock.Seconds || p.FormatTime(a) == p.FormatTime(b)
	return p.formatTime(a, precise), p.formatTime(b, precise)
}

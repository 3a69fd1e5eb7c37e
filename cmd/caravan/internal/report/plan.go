package report

import (
	"math"
	"strconv"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// A Plan is a solution with its timetable, as the page draws it.
type Plan struct {
	Distance float64    `json:"distance"`
	Routes   []route    `json:"routes"`
	Unserved []unserved `json:"unserved"`
}

type route struct {
	Visits []visit `json:"visits"`
}

type visit struct {
	Stop      int     `json:"stop"`
	Arrival   float64 `json:"arrival"`
	Start     float64 `json:"start"`
	Departure float64 `json:"departure"`
	Delivered float64 `json:"delivered"`
	Distance  float64 `json:"distance"`
	Clock     clock   `json:"clock"`
}

// A clock is a visit's times as the user writes them.
type clock struct {
	Arrival   string `json:"arrival"`
	Wait      string `json:"wait,omitempty"`
	Start     string `json:"start"`
	Departure string `json:"departure"`
}

type unserved struct {
	Stop   int    `json:"stop"`
	Reason string `json:"reason"`
}

// NoPlan is what the page shows before the first solution: no stop is served, and none is given up.
func NoPlan() Plan { return Plan{Routes: []route{}, Unserved: []unserved{}} }

// NewPlan takes a solution that breaks no rule.
func NewPlan(p *format.Problem, s vrp.Solution) Plan {
	plan := NoPlan()
	for _, customers := range s.Routes {
		if len(customers) == 0 {
			continue
		}
		var visits []visit
		for v := range p.Instance.Schedule(customers) {
			visits = append(visits, newVisit(p, v))
			if v.Stop == 0 {
				plan.Distance += v.Distance
			}
		}
		plan.Routes = append(plan.Routes, route{Visits: visits})
	}
	for _, u := range p.Unserved(s) {
		plan.Unserved = append(plan.Unserved, unserved{Stop: u.Stop, Reason: u.Reason})
	}
	return plan
}

func newVisit(p *format.Problem, v vrp.Visit) visit {
	return visit{
		Stop: v.Stop, Arrival: brief(v.Arrival), Start: brief(v.Start), Departure: brief(v.Departure),
		Delivered: brief(v.Delivered), Distance: brief(v.Distance),
		Clock: clock{
			Arrival: p.FormatTime(v.Arrival), Wait: wait(p, v.Wait()),
			Start: p.FormatTime(v.Start), Departure: p.FormatTime(v.Departure),
		},
	}
}

// wait returns nothing for a wait too short to show.
func wait(p *format.Problem, length float64) string {
	switch {
	case p.UsesClock() && length >= 0.5:
		return strconv.Itoa(int(math.Round(length))) + " min"
	case !p.UsesClock() && length >= 0.005:
		return p.FormatTime(length)
	default:
		return ""
	}
}

// brief drops the digits that no one will see, which would double the size of the page.
func brief(x float64) float64 { return math.Round(x*1e6) / 1e6 }

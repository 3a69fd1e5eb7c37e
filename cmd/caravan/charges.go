package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/caravan/caravan/internal/table"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// charges are what a plan pays for besides its vehicles: lateness, overtime, handovers, uneven shares and idle drivers.
type charges struct {
	problem    *format.Problem
	timetables []vrp.Timetable
	vehicles   []string
	idle       idlers
}

// idlers are the vehicles that have no route, though all were to be used.
type idlers struct {
	count int
	price float64
	types []string
}

func newCharges(p *format.Problem, s vrp.Solution) charges {
	return charges{p, p.Timetables(s), p.VehicleNames(s), findIdlers(p.Instance, s)}
}

func findIdlers(in *vrp.Instance, s vrp.Solution) (idle idlers) {
	if in.Fairness.Idle == 0 {
		return idle
	}
	s, used := s.Compact(), map[int]int{}
	for r := range s.Routes {
		used[s.Type(r)]++
	}
	for t, v := range in.Fleet() {
		left := max(0, v.Count-used[t])
		switch idle.count += left; {
		case left == 0 || v.ID == "":
		case v.Count == 1:
			idle.types = append(idle.types, strconv.Quote(v.ID))
		default:
			idle.types = append(idle.types, fmt.Sprintf("%d of %q", left, v.ID))
		}
	}
	idle.price = float64(idle.count) * in.Fairness.Idle
	return idle
}

// withoutPenalties leaves in a score only the cost that somebody pays.
func withoutPenalties(s vrp.Score, timetables []vrp.Timetable, idle float64) vrp.Score {
	for i := range timetables {
		s.Cost -= timetables[i].Charges.Penalties()
	}
	s.Cost = max(0, s.Cost-idle)
	return s
}

func (c charges) totals(s vrp.Score) string {
	return totals(withoutPenalties(s, c.timetables, c.idle.price), c.problem)
}

// remarks are lines for a summary.
func (c charges) remarks() (lines []string) {
	var sum vrp.Charges
	for _, t := range c.timetables {
		sum.Lateness += t.Charges.Lateness
		sum.Handovers += t.Charges.Handovers
		sum.Unevenness += t.Charges.Unevenness
	}
	var parts []string
	names := []string{"lateness", "handovers", "fair shares", "idle vehicles"}
	for i, penalty := range []float64{sum.Lateness, sum.Handovers, sum.Unevenness, c.idle.price} {
		if penalty > 0 {
			parts = append(parts, fmt.Sprintf("%.2f for %s", penalty, names[i]))
		}
	}
	if parts != nil {
		lines = append(lines, "Penalties, which are not in the cost: "+strings.Join(parts, ", ")+".")
	}
	if shares := spread(c.problem, c.problem.Instance.Fairness, c.timetables); shares != "" {
		lines = append(lines, "Fair shares: "+shares+".")
	}
	return lines
}

// print lists what falls short of the user's wishes. Like unserved stops, it is never kept quiet.
func (c charges) print(out *console, all bool) {
	var late, long []string
	var lateness, overtime, pay float64
	for r, t := range c.timetables {
		for _, visit := range t.Visits {
			if visit.Late > 0 {
				late = append(late, fmt.Sprintf("%q: %s late, at %s", c.problem.Instance.Stops[visit.Stop].ID,
					span(c.problem, visit.Late), c.problem.FormatTime(visit.Start)))
			}
		}
		if t.Overtime > 0 {
			long = append(long, fmt.Sprintf("%q: %s, until %s", c.vehicles[r],
				span(c.problem, t.Overtime), c.problem.FormatTime(t.Visits[len(t.Visits)-1].Start)))
		}
		lateness, overtime, pay = lateness+t.Lateness, overtime+t.Overtime, pay+t.Charges.Overtime
	}
	heading := func(layout string, args ...any) { out.printf("%s\n", out.paint(yellow, fmt.Sprintf(layout, args...))) }
	if late != nil {
		heading("%s served late, by %s in all:", table.Count(len(late), "stop"), span(c.problem, lateness))
		out.list(late, all)
	}
	if long != nil {
		heading("%s on overtime, for %s in all, which costs %.2f:",
			table.Count(len(long), "vehicle"), span(c.problem, overtime), pay)
		out.list(long, all)
	}
	if c.idle.count > 0 {
		heading("%s idle, though all were to be used.", table.Count(c.idle.count, "vehicle"))
		out.list(c.idle.types, all)
	}
}

// span words a length of time, as "1 h 5 min" if the day's unit is known.
func span(p *format.Problem, length float64) string {
	hours, known := p.Hours(length)
	switch minutes := math.Round(hours * 60); {
	case !known:
		return amount(length)
	case minutes == 0 && length > 0:
		return "under 1 min"
	case minutes < 60:
		return fmt.Sprintf("%.0f min", minutes)
	default:
		return fmt.Sprintf("%.0f h %.0f min", math.Floor(minutes/60), math.Mod(minutes, 60))
	}
}

// amount writes a number with up to two decimals.
func amount(x float64) string {
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%.2f", x), "0"), ".")
}

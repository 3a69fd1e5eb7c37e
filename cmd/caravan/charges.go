package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/caravan/caravan/cmd/caravan/internal/report"
	"github.com/caravan/caravan/internal/table"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// charges are what a plan pays for besides its vehicles: lateness, overtime, handovers, uneven shares and idle drivers.
type charges struct {
	problem    *format.Problem
	timetables []vrp.Timetable
	vehicles   []string
	bill       format.Bill
	idle       idlers
}

// idlers are the vehicles that have no route, though all were to be used.
type idlers struct {
	count int
	price float64
	types []string
}

func newCharges(p *format.Problem, s vrp.Solution) charges {
	return charges{p, p.Timetables(s), p.VehicleNames(s), p.Bill(s), findIdlers(p.Instance, s)}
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

// totals gives a score with only the cost that somebody pays.
func (c charges) totals(s vrp.Score) string {
	if c.bill != (format.Bill{}) && s.Cost > 0 {
		s.Cost = c.bill.Cost
	}
	return totals(s, c.problem)
}

// remarks are lines for a summary.
func (c charges) remarks() (lines []string) {
	var parts []string
	sum, names := c.bill.Charges, []string{"lateness", "handovers", "fair shares", "idle vehicles"}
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
	for r, t := range c.timetables {
		for _, visit := range t.Visits {
			if visit.Late > 0 {
				late = append(late, fmt.Sprintf("%q: %s late, at %s", c.problem.Instance.Stops[visit.Stop].ID,
					report.Span(c.problem, visit.Late), c.problem.FormatTime(visit.Start)))
			}
		}
		if t.Overtime > 0 {
			long = append(long, fmt.Sprintf("%q: %s, until %s", c.vehicles[r],
				report.Span(c.problem, t.Overtime), c.problem.FormatTime(t.Visits[len(t.Visits)-1].Start)))
		}
	}
	heading := func(layout string, args ...any) { out.printf("%s\n", out.paint(yellow, fmt.Sprintf(layout, args...))) }
	if late != nil {
		heading("%s served late, by %s in all:", table.Count(len(late), "stop"), report.Span(c.problem, c.bill.Lateness))
		out.list(late, all)
	}
	if long != nil {
		heading("%s on overtime, for %s in all, which costs %.2f:",
			table.Count(len(long), "vehicle"), report.Span(c.problem, c.bill.Overtime), c.bill.Charges.Overtime)
		out.list(long, all)
	}
	if c.idle.count > 0 {
		heading("%s idle, though all were to be used.", table.Count(c.idle.count, "vehicle"))
		out.list(c.idle.types, all)
	}
}

// amount writes a number with up to two decimals.
func amount(x float64) string {
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%.2f", x), "0"), ".")
}

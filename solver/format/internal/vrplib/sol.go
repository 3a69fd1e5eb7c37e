package vrplib

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

var (
	// SolSign matches the head of a solution, CVRPLIB's or SINTEF's.
	SolSign     = regexp.MustCompile(`(?im)^\s*(Route\s*#?\s*\d+\s*:|Cost[ :]+[\d.]+\s*$|Solution\s*$)`)
	solRoute    = regexp.MustCompile(`(?i)^Route\s*#?\s*(\d+)\s*:(.*)$`)
	solMistyped = regexp.MustCompile(`(?i)^Route[^a-z]`)
	solLegend   = regexp.MustCompile(`^# (\d+) (".*")$`)
)

// WriteSol writes CVRPLIB's format, which numbers the stops from 0, depots first. Where the ids do not follow from
// the numbers, comment lines give them, so that the plan can still be read after the stops have changed.
func WriteSol(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	var out bytes.Buffer
	in := p.Instance
	for _, route := range numberRoutes(in, s) {
		fmt.Fprintf(&out, "Route #%d:", route.number)
		for _, stop := range route.stops {
			fmt.Fprintf(&out, " %d", numberOf(in, stop))
		}
		out.WriteByte('\n')
	}
	if _, inOrder := numbering(p); !inOrder {
		for stop := range in.Stops {
			if !in.IsDepot(stop) || p.ReloadsAt(stop) {
				fmt.Fprintf(&out, "# %d %q\n", numberOf(in, stop), p.ID(stop))
			}
		}
	}
	fmt.Fprintf(&out, "Cost %s\n", statedCost(in, s))
	_, err := out.WriteTo(w)
	return err
}

func statedCost(in *vrp.Instance, s vrp.Solution) string {
	score, _ := vrp.Check(in, s)
	total, decimals := score.Distance, 2
	if in.Objective == vrp.Cost {
		total = score.Cost
	}
	if in.Rounding == vrp.Thousandths {
		decimals = 3
	}
	return phrase.Decimal(total, decimals)
}

// numberOf returns a stop's number in a .sol file.
func numberOf(in *vrp.Instance, stop int) int {
	switch {
	case stop == 0:
		return 0
	case in.IsDepot(stop):
		return stop - in.Customers()
	default:
		return stop + in.ExtraDepots
	}
}

// stopNumbered returns the index of the stop that has a number in a .sol file.
func stopNumbered(in *vrp.Instance, number int) int {
	switch {
	case number == 0:
		return 0
	case number <= in.ExtraDepots:
		return in.Customers() + number
	default:
		return number - in.ExtraDepots
	}
}

// numbering returns the depot's id, if all ids are numbers and the depot's is 0 (Solomon) or 1 (VRPLIB), and
// otherwise -1. It also reports whether the ids count up from there.
func numbering(p *problem.Problem) (first int, inOrder bool) {
	inOrder = true
	for number := range p.Instance.Stops {
		id := p.ID(stopNumbered(p.Instance, number))
		value, err := strconv.Atoi(id)
		if number == 0 {
			first = value
		}
		if err != nil || strconv.Itoa(value) != id || first != 0 && first != 1 {
			return -1, false
		}
		inOrder = inOrder && value == first+number
	}
	return first, inOrder
}

// ReadSol reads CVRPLIB's solutions and SINTEF's. It passes over their other lines: the cost is worked out afresh.
func ReadSol(src *source.Source, p *problem.Problem) *problem.Draft {
	d, legend, stops := &problem.Draft{}, map[string]string{}, 0
	for line, content := range src.Lines() {
		if match := solRoute.FindStringSubmatch(content); match != nil {
			route := readSolRoute(src, line, match[1], match[2])
			d.Routes = append(d.Routes, route)
			stops += max(1, len(route.Stops))
		} else if match := solLegend.FindStringSubmatch(content); match != nil {
			legend[match[1]], _ = strconv.Unquote(match[2])
		} else if solMistyped.MatchString(content) {
			src.Failf(line, `%s is not of the form "Route #1: 4 2 7"`, phrase.Quote(content))
		}
		src.PlanTooLong(line, max(stops, len(legend)))
	}
	assignTypes(p.Instance, d)
	first, _ := numbering(p)
	for _, route := range d.Routes {
		for i := range route.Stops {
			route.Stops[i].ID = idOfNumber(p, route.Stops[i].ID, first, legend)
		}
	}
	dropStays(src, p, d)
	return d
}

// dropStays passes over a reload at the depot where the vehicle already is, or where it then ends, if that takes no
// time. Some solvers write those.
func dropStays(src *source.Source, p *problem.Problem, d *problem.Draft) {
	if !p.HasReloads() {
		return
	}
	stops := p.StopsByID()
	for r, t := range d.Types(p) {
		if t < 0 || p.Instance.Types[t].ReloadTime > 0 {
			continue
		}
		v, all := &p.Instance.Types[t], d.Routes[r].Stops
		reloadAt := func(entry problem.DraftStop, place int) bool {
			stop, found := stops[entry.ID]
			return found && stop == place && p.MayReload(t, stop)
		}
		var kept []problem.DraftStop
		for i, entry := range all {
			again := i > 0 && entry.ID == all[i-1].ID && reloadAt(entry, stops[entry.ID])
			if !again && (i > 0 || !reloadAt(entry, v.Start)) {
				kept = append(kept, entry)
			}
		}
		if last := len(kept) - 1; last >= 0 && reloadAt(kept[last], v.End) {
			kept = kept[:last]
		}
		if d.Routes[r].Stops = kept; len(kept) < len(all) {
			src.Warnf(all[0].Line, "route %s has a trip without a client, which is passed over", d.Routes[r].Label())
		}
	}
}

func readSolRoute(src *source.Source, line int, name, stops string) problem.DraftRoute {
	route := problem.DraftRoute{Name: name}
	for word := range strings.FieldsSeq(stops) {
		if number, err := strconv.ParseInt(word, 10, 32); err != nil {
			src.Failf(line, "%s is not the number of a stop", phrase.Quote(word))
		} else {
			route.Stops = append(route.Stops, problem.DraftStop{ID: strconv.FormatInt(number, 10), Line: line})
		}
	}
	return route
}

func idOfNumber(p *problem.Problem, word string, first int, legend map[string]string) string {
	switch number, _ := strconv.Atoi(word); {
	case legend[word] != "":
		return legend[word]
	case first >= 0:
		return strconv.Itoa(first + number)
	case number >= 0 && number < len(p.Instance.Stops):
		return p.ID(stopNumbered(p.Instance, number))
	}
	return "#" + word
}

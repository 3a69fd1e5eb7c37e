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

// WriteSol writes CVRPLIB's format, in which a customer is its index. Where the ids do not follow from the indexes,
// comment lines give them, so that the plan can still be read after the stops have changed.
func WriteSol(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	var out bytes.Buffer
	for r, route := range s.Routes {
		fmt.Fprintf(&out, "Route #%d:", r+1)
		for _, stop := range route {
			fmt.Fprintf(&out, " %d", stop)
		}
		out.WriteByte('\n')
	}
	if _, inOrder := numbering(p); !inOrder {
		for stop := 1; stop < len(p.Instance.Stops); stop++ {
			fmt.Fprintf(&out, "# %d %q\n", stop, p.ID(stop))
		}
	}
	score, _ := vrp.Check(p.Instance, s)
	fmt.Fprintf(&out, "Cost %s\n", phrase.Decimal(score.Distance, 2))
	_, err := out.WriteTo(w)
	return err
}

// numbering returns the depot's number, if all ids are numbers and the depot's is 0 (Solomon) or 1 (VRPLIB), and
// otherwise -1. It also reports whether the ids count up from there.
func numbering(p *problem.Problem) (first int, inOrder bool) {
	inOrder = true
	for stop := range p.Instance.Stops {
		number, err := strconv.Atoi(p.ID(stop))
		if stop == 0 {
			first = number
		}
		if err != nil || strconv.Itoa(number) != p.ID(stop) || first != 0 && first != 1 {
			return -1, false
		}
		inOrder = inOrder && number == first+stop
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
	first, _ := numbering(p)
	for _, route := range d.Routes {
		for i := range route.Stops {
			route.Stops[i].ID = idOfNumber(p, route.Stops[i].ID, first, legend)
		}
	}
	return d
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
		return p.ID(number)
	}
	return "#" + word
}

package format

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

var (
	solSign     = regexp.MustCompile(`(?im)^\s*(Route\s*#?\s*\d+\s*:|Cost[ :]+[\d.]+\s*$|Solution\s*$)`)
	solRoute    = regexp.MustCompile(`(?i)^Route\s*#?\s*(\d+)\s*:(.*)$`)
	solMistyped = regexp.MustCompile(`(?i)^Route[^a-z]`)
	solLegend   = regexp.MustCompile(`^# (\d+) (".*")$`)
)

// writeSol writes CVRPLIB's format, in which a customer is its index. Where the ids do not follow from the indexes,
// comment lines give them, so that the plan can still be read after the stops have changed.
func writeSol(w io.Writer, p *Problem, s vrp.Solution) error {
	var out bytes.Buffer
	for r, route := range s.Routes {
		fmt.Fprintf(&out, "Route #%d:", r+1)
		for _, stop := range route {
			fmt.Fprintf(&out, " %d", stop)
		}
		out.WriteByte('\n')
	}
	if _, inOrder := p.numbering(); !inOrder {
		for stop := 1; stop < len(p.Instance.Stops); stop++ {
			fmt.Fprintf(&out, "# %d %q\n", stop, p.id(stop))
		}
	}
	score, _ := vrp.Check(p.Instance, s)
	fmt.Fprintf(&out, "Cost %s\n", decimal(score.Distance, 2))
	_, err := out.WriteTo(w)
	return err
}

// numbering returns the depot's number, if all ids are numbers and the depot's is 0 (Solomon) or 1 (VRPLIB), and
// otherwise -1. It also reports whether the ids count up from there.
func (p *Problem) numbering() (first int, inOrder bool) {
	inOrder = true
	for stop := range p.Instance.Stops {
		number, err := strconv.Atoi(p.id(stop))
		if stop == 0 {
			first = number
		}
		if err != nil || strconv.Itoa(number) != p.id(stop) || first != 0 && first != 1 {
			return -1, false
		}
		inOrder = inOrder && number == first+stop
	}
	return first, inOrder
}

// readSol reads CVRPLIB's solutions and SINTEF's. It passes over their other lines: the cost is worked out afresh.
func readSol(src *source, p *Problem) *draft {
	d, legend, stops := &draft{}, map[string]string{}, 0
	for line, content := range src.lines() {
		if match := solRoute.FindStringSubmatch(content); match != nil {
			route := readSolRoute(src, line, match[1], match[2])
			d.routes = append(d.routes, route)
			stops += max(1, len(route.stops))
		} else if match := solLegend.FindStringSubmatch(content); match != nil {
			legend[match[1]], _ = strconv.Unquote(match[2])
		} else if solMistyped.MatchString(content) {
			src.fail(line, `%s is not of the form "Route #1: 4 2 7"`, quote(content))
		}
		src.planTooLong(line, max(stops, len(legend)))
	}
	first, _ := p.numbering()
	for _, route := range d.routes {
		for i := range route.stops {
			route.stops[i].id = p.idOfNumber(route.stops[i].id, first, legend)
		}
	}
	return d
}

func readSolRoute(src *source, line int, name, stops string) draftRoute {
	route := draftRoute{name: name}
	for word := range strings.FieldsSeq(stops) {
		if number, err := strconv.ParseInt(word, 10, 32); err != nil {
			src.fail(line, "%s is not the number of a stop", quote(word))
		} else {
			route.stops = append(route.stops, draftStop{id: strconv.FormatInt(number, 10), line: line})
		}
	}
	return route
}

func (p *Problem) idOfNumber(word string, first int, legend map[string]string) string {
	switch number, _ := strconv.Atoi(word); {
	case legend[word] != "":
		return legend[word]
	case first >= 0:
		return strconv.Itoa(first + number)
	case number >= 0 && number < len(p.Instance.Stops):
		return p.id(number)
	}
	return "#" + word
}

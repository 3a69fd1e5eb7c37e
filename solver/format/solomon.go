package format

import (
	"regexp"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

var (
	solomonSign    = regexp.MustCompile(`(?im)^[\s;]*(VEHICLES?[\s;]+)?NUMBER[\s;]+CAPACITY[\s;]*$`)
	solomonHeading = regexp.MustCompile(`(?i)^(VEHICLE|NUMBER|CUST)`)
)

// A solomonReader reads the text of Solomon's and of Gehring and Homberger's instances: a name, the fleet under the
// heading NUMBER CAPACITY, and a row for each stop.
type solomonReader struct {
	*stopList
	inBody, hasFleet bool
}

func readSolomon(src *source) *Problem {
	r := solomonReader{stopList: newStopList(src)}
	src.stopOn(src.Limit(maxListFile))
	for line, content := range src.lines() {
		r.read(line, content)
	}
	if len(r.p.Instance.Stops) == 0 && !src.failed() {
		src.fail(0, "there are no rows under CUSTOMER; the first must be the depot")
	}
	return r.p
}

func (r *solomonReader) read(line int, content string) {
	switch {
	case !r.inBody && solomonSign.MatchString(content):
		r.inBody = true
	case !r.inBody:
		if !strings.EqualFold(content, "VEHICLE") {
			r.p.Name = content
		}
	case !startsWithNumber(content):
		if len(r.p.Instance.Stops) > 0 || !solomonHeading.MatchString(content) {
			r.src.fail(line, "%s is neither a heading nor a row of numbers", quote(content))
		}
	case !r.hasFleet:
		r.hasFleet = true
		r.readFleet(line, r.src.numbers(line, content))
	default:
		r.readStop(line, r.src.numbers(line, content))
	}
}

func (r *solomonReader) readFleet(line int, row []float64) {
	if len(row) == 2 {
		r.p.Instance.Vehicles = r.src.whole(line, "NUMBER", row[0])
		r.p.Instance.Capacity = r.src.positive(line, "CAPACITY", row[1])
	} else if row != nil {
		r.src.fail(line, "there must be 2 numbers under NUMBER and CAPACITY, not %d", len(row))
	}
}

func (r *solomonReader) readStop(line int, row []float64) {
	if len(row) == 7 {
		r.add(line, vrp.Stop{
			ID: amount(row[0]), X: row[1], Y: row[2], Demand: row[3], Window: window(row[4], row[5]), Service: row[6],
		})
	} else if row != nil {
		r.src.fail(line, "the row has %s; it needs 7: id, x, y, demand, ready time, due date and service time",
			count(len(row), "number"))
	}
}

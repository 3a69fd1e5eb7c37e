package vrplib

import (
	"regexp"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

var (
	// SolomonSign matches the head of Solomon's text.
	SolomonSign    = regexp.MustCompile(`(?im)^[\s;]*(VEHICLES?[\s;]+)?NUMBER[\s;]+CAPACITY[\s;]*$`)
	solomonHeading = regexp.MustCompile(`(?i)^(VEHICLE|NUMBER|CUST)`)
)

// A solomonReader reads the text of Solomon's and of Gehring and Homberger's instances: a name, the fleet under the
// heading NUMBER CAPACITY, and a row for each stop.
type solomonReader struct {
	*problem.StopList
	inBody, hasFleet bool
}

// ReadSolomon reads Solomon's text. What it returns means nothing if the source has failed.
func ReadSolomon(src *source.Source) *problem.Problem {
	r := solomonReader{StopList: problem.NewStopList(src)}
	src.StopOn(src.Limit(source.MaxListFile))
	for line, content := range src.Lines() {
		r.read(line, content)
	}
	if len(r.Problem.Instance.Stops) == 0 && !src.Failed() {
		src.Failf(0, "there are no rows under CUSTOMER; the first must be the depot")
	}
	return r.Problem
}

func (r *solomonReader) read(line int, content string) {
	switch {
	case !r.inBody && SolomonSign.MatchString(content):
		r.inBody = true
	case !r.inBody:
		if !strings.EqualFold(content, "VEHICLE") {
			r.Problem.Name = content
		}
	case !startsWithNumber(content):
		if len(r.Problem.Instance.Stops) > 0 || !solomonHeading.MatchString(content) {
			r.Src.Failf(line, "%s is neither a heading nor a row of numbers", phrase.Quote(content))
		}
	case !r.hasFleet:
		r.hasFleet = true
		r.readFleet(line, r.Src.Numbers(line, content))
	default:
		r.readStop(line, r.Src.Numbers(line, content))
	}
}

func (r *solomonReader) readFleet(line int, row []float64) {
	if len(row) == 2 {
		r.Problem.Instance.Vehicles = r.Src.Whole(line, "NUMBER", row[0])
		r.Problem.Instance.Capacity = r.Src.Positive(line, "CAPACITY", row[1])
	} else if row != nil {
		r.Src.Failf(line, "there must be 2 numbers under NUMBER and CAPACITY, not %d", len(row))
	}
}

func (r *solomonReader) readStop(line int, row []float64) {
	if len(row) == 7 {
		r.Add(line, vrp.Stop{
			ID: phrase.Amount(row[0]), X: row[1], Y: row[2], Demand: row[3],
			Window: problem.Window(row[4], row[5]), Service: row[6],
		})
	} else if row != nil {
		r.Src.Failf(line, "the row has %s; it needs 7: id, x, y, demand, ready time, due date and service time",
			phrase.Count(len(row), "number"))
	}
}

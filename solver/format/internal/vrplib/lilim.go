package vrplib

import (
	"regexp"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// LiLimSign matches the head of Li and Lim's text: three numbers for the fleet, and then rows of nine.
var LiLimSign = regexp.MustCompile(`\A\s*\d+([ \t]+[\d.]+){2}[ \t]*[\r\n]\s*0([ \t]+-?[\d.]+){8}[ \t]*([\r\n]|\z)`)

// A task is what a row of Li and Lim's says of its shipment. It names its pickup or its delivery, and has 0 for the
// other.
type task struct {
	line                       int
	id, load, pickup, delivery float64
}

type liLimReader struct {
	*problem.StopList
	tasks []task          // by stop
	stops map[float64]int // by id
}

// ReadLiLim reads Li and Lim's text. What it returns means nothing if the source has failed.
func ReadLiLim(src *source.Source) *problem.Problem {
	r, hasFleet := liLimReader{StopList: problem.NewStopList(src), stops: map[float64]int{}}, false
	src.StopOn(src.Limit(source.MaxListFile))
	for line, content := range src.Lines() {
		if row := src.Numbers(line, content); hasFleet {
			r.readTask(line, row)
		} else {
			r.readFleet(line, row)
		}
		hasFleet = true
	}
	if !src.Failed() {
		for stop := range r.tasks {
			r.pair(stop)
		}
	}
	return r.Problem
}

func (r *liLimReader) readFleet(line int, row []float64) {
	if len(row) != 3 { // the sign has seen three, so one of them is already reported
		return
	}
	in := r.Problem.Instance
	in.Vehicles = r.Src.Whole(line, "the number of vehicles", row[0])
	in.Capacity = r.Src.Positive(line, "the capacity", row[1])
	if speed := row[2]; speed != 0 && speed != 1 {
		r.Src.Warnf(line, "the speed of %g is not used: in Li and Lim's files, travel time equals distance", speed)
	}
}

func (r *liLimReader) readTask(line int, row []float64) {
	if len(row) == 9 {
		r.stops[row[0]], r.tasks = len(r.tasks), append(r.tasks, task{line, row[0], row[3], row[7], row[8]})
		r.Add(line, vrp.Stop{
			ID: phrase.Amount(row[0]), X: row[1], Y: row[2], Window: problem.Window(row[4], row[5]), Service: row[6],
		})
	} else if row != nil {
		r.Src.Failf(line, "the row has %s; it needs 9: id, x, y, load, earliest, latest, service time, pickup and delivery",
			phrase.Count(len(row), "number"))
	}
}

// pair holds a task to the one that it names, and adds the shipment of a pickup.
func (r *liLimReader) pair(stop int) {
	t := r.tasks[stop]
	named := t.pickup + t.delivery
	mate, found := r.stops[named]
	switch other := r.tasks[mate]; {
	case stop == 0 && (t.load != 0 || t.pickup != 0 || t.delivery != 0):
		r.Src.Failf(t.line, "the first row is the depot, and can have no load, pickup or delivery")
	case stop == 0:
	case (t.pickup == 0) == (t.delivery == 0):
		r.Src.Failf(t.line, "task %g must name either its pickup or its delivery, and have 0 for the other", t.id)
	case !found:
		r.Src.Failf(t.line, "task %g names task %g, which has no row", t.id, named)
	case t.pickup != 0 && other.delivery != t.id, t.delivery != 0 && other.pickup != t.id:
		r.Src.Failf(t.line, "task %g names task %g, which does not name it in turn on line %d", t.id, named, other.line)
	case t.pickup != 0:
	case t.load < 0 || t.load > huge:
		r.Src.Failf(t.line, "task %g picks up %g; it must be from 0 to %g", t.id, t.load, huge)
	case other.load != -t.load:
		r.Src.Failf(t.line, "task %g picks up %g, so its delivery on line %d must have a load of %g, not %g",
			t.id, t.load, other.line, 0-t.load, other.load)
	default:
		in := r.Problem.Instance
		in.Shipments = append(in.Shipments, vrp.Shipment{Pickup: stop, Delivery: mate, Amounts: []float64{t.load}})
	}
}

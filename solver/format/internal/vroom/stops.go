package vroom

import (
	"math"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

const descriptionColumn = "description"

func (r *Reader) addStops() {
	classes := map[string]bool{}
	for _, van := range r.request.Vehicles {
		classes[van.Type] = van.Type != ""
	}
	for _, s := range r.sites {
		stop, description := vrp.Stop{ID: s.id, X: s.Lon, Y: s.Lat}, ""
		if s.job != nil {
			description = s.job.Description
			r.describe(&stop, s.job, classes)
		}
		r.Add(s.line, stop)
		r.echo.Places = append(r.echo.Places, s.Place)
		if r.Problem.Extras = append(r.Problem.Extras, []string{description}); description != "" {
			r.Problem.Columns = []string{descriptionColumn}
		}
	}
}

// describe says no more of a job than it must, so that a day that asks for nothing more stays plain.
func (r *Reader) describe(stop *vrp.Stop, job *wire.Job, classes map[string]bool) {
	stop.Setup, stop.Service, stop.Priority = job.Setup, job.Service, job.Priority
	needs := vrp.Needs{Skills: job.Skills, ByClass: byClass(job, classes)}
	if !asksNothing(job.Pickup) {
		needs.Pickups = r.kindsOf(job.Pickup)
	}
	if deliveries := r.kindsOf(job.Delivery); len(deliveries) == 1 {
		stop.Demand = deliveries[0]
	} else if !asksNothing(deliveries) {
		needs.Deliveries = deliveries
	}
	if windows := r.windowsOf(job.Line, job.Name(), job.Windows); len(windows) == 1 {
		stop.Window = &windows[0]
	} else {
		needs.Windows = windows
	}
	if len(needs.Skills)+len(needs.ByClass)+len(needs.Pickups)+len(needs.Deliveries)+len(needs.Windows) > 0 {
		stop.Needs = new(needs)
	}
	r.addTerms(stop, job)
}

// byClass returns the times that differ from a job's own, for the types that some vehicle has.
func byClass(job *wire.Job, classes map[string]bool) (times map[string]vrp.Handling) {
	own := vrp.Handling{Setup: job.Setup, Service: job.Service}
	for _, perType := range []map[string]float64{job.SetupPerType, job.ServicePerType} {
		for class := range perType {
			h := own
			if setup, given := job.SetupPerType[class]; given {
				h.Setup = setup
			}
			if service, given := job.ServicePerType[class]; given {
				h.Service = service
			}
			if h == own || !classes[class] {
				continue
			}
			if times == nil {
				times = map[string]vrp.Handling{}
			}
			times[class] = h
		}
	}
	return times
}

// windowsOf takes the line and the name of what has the windows.
func (r *Reader) windowsOf(line int, name string, written []wire.Window) (windows []vrp.Window) {
	if len(written) == 0 && written != nil && r.asVROOM() {
		r.Src.Failf(line, `%s has no window in "time_windows"; leave the key out if any time will do`, name)
	}
	for _, w := range written {
		windows = append(windows, *hours(w))
	}
	return windows
}

func hours(w wire.Window) *vrp.Window {
	if w.End == wire.Never {
		w.End = math.Inf(1)
	}
	return problem.Window(w.Start, w.End)
}

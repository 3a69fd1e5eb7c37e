package wire

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

const maxPriority = 100

// A writtenJob is a job before its older key is settled.
type writtenJob struct {
	Job
	amount []float64
}

// taskKeys are those that a job shares with an end of a shipment.
var taskKeys = keys[writtenJob]{
	"id":               func(v value, j *writtenJob) { j.ID = v.id() },
	"description":      func(v value, j *writtenJob) { j.Description = v.Text(v.name()) },
	"location":         func(v value, j *writtenJob) { v.location(&j.Place) },
	"location_index":   func(v value, j *writtenJob) { v.index(&j.Place) },
	"setup":            func(v value, j *writtenJob) { j.Setup = v.amount() },
	"service":          func(v value, j *writtenJob) { j.Service = v.amount() },
	"setup_per_type":   func(v value, j *writtenJob) { j.SetupPerType = v.perType() },
	"service_per_type": func(v value, j *writtenJob) { j.ServicePerType = v.perType() },
	"time_windows":     func(v value, j *writtenJob) { j.Windows = v.windows() },
	ownKey:             func(v value, j *writtenJob) { taskRuleKeys.further(v, &j.Rules) },
}

var jobKeys = taskKeys.and(keys[writtenJob]{
	"delivery": func(v value, j *writtenJob) { j.Delivery = v.loads() },
	"pickup":   func(v value, j *writtenJob) { j.Pickup = v.loads() },
	"amount":   func(v value, j *writtenJob) { j.amount = v.loads() },
	"skills":   func(v value, j *writtenJob) { j.Skills = v.skills() },
	"priority": func(v value, j *writtenJob) { j.Priority = v.whole(maxPriority) },
	ownKey:     func(v value, j *writtenJob) { jobRuleKeys.further(v, &j.Rules) },
})

func (v value) job() {
	job := v.task(TypeJob, jobKeys)
	if job.Delivery == nil && job.Pickup == nil {
		job.Delivery = job.amount
	} else if job.amount != nil && !slices.Equal(job.amount, job.Delivery) && v.decoder.first("amount") {
		v.Src.Warnf(job.Line, `"amount" is not used beside "delivery" or "pickup"`)
	}
	v.keep(job.Job)
}

func (v value) task(kind string, known keys[writtenJob]) *writtenJob {
	job := &writtenJob{Job: Job{Type: kind}}
	if job.Line = known.read(v, "a "+kind, job); job.ID == "" && v.Err() == nil {
		v.Src.Failf(job.Line, `the %s has no "id"`, kind)
	}
	return job
}

func (v value) keep(job Job) {
	if jobs := &v.decoder.Request.Jobs; v.Err() == nil {
		*jobs = append(*jobs, job)
		v.Src.TooManyStops(job.Line, len(*jobs))
	}
}

func (v value) perType() map[string]float64 {
	times := map[string]float64{}
	if v.is(jsonwalk.Object, `an object, such as {"van": 300}`) {
		v.Object(v.name(), func(class string) {
			if times[class] = v.amount(); class == "" && times[class] > 0 {
				v.failf("has a type with no name")
			}
		})
	}
	return times
}

func (v value) windows() []Window {
	windows, formed := []Window{}, true
	v.list(vrp.MaxWindows, "windows", func() {
		w, ok := v.window()
		windows, formed = append(windows, w), formed && ok
	})
	if !formed {
		v.failf("must be a list of windows, as [[start, end]]")
		return nil
	}
	slices.SortFunc(windows, func(a, b Window) int { return cmp.Compare(a.Start, b.Start) })
	for i := 1; i < len(windows); i++ {
		if before := windows[i-1]; windows[i].Start <= before.End {
			v.failf("has a window from %s, and another that lasts until %s; join the two",
				phrase.Amount(windows[i].Start), phrase.Amount(before.End))
		}
	}
	return windows
}

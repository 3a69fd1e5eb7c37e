package wire

import "github.com/caravan/caravan/solver/vrp"

// A StepUse says how much of the vehicles' "steps" is read. The rest is passed over with a warning.
type StepUse int

// The uses of steps.
const (
	NoSteps    StepUse = iota
	StepOrder          // for a warm start
	TimedSteps         // for plan mode
)

var callKeys = keys[Call]{
	"type":           func(v value, c *Call) { c.Type = v.Text(v.name()) },
	"id":             func(v value, c *Call) { c.ID = v.id() },
	"service_at":     func(v value, c *Call) { v.force(c, true, true) },
	"service_after":  func(v value, c *Call) { v.force(c, true, false) },
	"service_before": func(v value, c *Call) { v.force(c, false, true) },
}

// force reads a time that bounds the start of a step's work from below, from above, or both.
func (v value) force(c *Call, below, above bool) {
	if v.decoder.Steps != TimedSteps {
		v.decoder.unused(v.Line(), v.key, " in a step", nil)
		v.Skip()
		return
	}
	time := v.amount()
	if below {
		c.Forced.Start = max(c.Forced.Start, time)
	}
	if above {
		c.Forced.End = min(c.Forced.End, time)
	}
}

func (v value) steps() (calls []Call) {
	if line := v.Line(); v.decoder.Steps == NoSteps {
		if empty, _ := v.Skip(); !empty {
			v.decoder.unused(line, v.key, " in a vehicle", nil)
		}
		return nil
	}
	v.list(vrp.MaxStops+vrp.MaxBreaks+2, "steps", func() {
		c := Call{Forced: Unforced}
		switch c.Line = callKeys.read(v, "a step", &c); c.Type {
		case TypeStart, TypeEnd:
		case TypeJob, TypePickup, TypeDelivery, TypeBreak:
			if c.ID == "" {
				v.failf(`has a %s with no "id"`, c.Type)
			}
		default:
			v.failf(`has a step whose "type" is not one of start, job, pickup, delivery, break and end`)
		}
		calls = append(calls, c)
	})
	return calls
}

package wire

import (
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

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
	"location":       func(v value, c *Call) { v.location(&c.Place) },
	"location_index": func(v value, c *Call) { v.index(&c.Place) },
	"service_at":     func(v value, c *Call) { v.force(c, true, true) },
	"service_after":  func(v value, c *Call) { v.force(c, true, false) },
	"service_before": func(v value, c *Call) { v.force(c, false, true) },

	"arrival": value.answered, "duration": value.answered, "distance": value.answered, "waiting_time": value.answered,
	"setup": value.answered, "service": value.answered, "load": value.answered, "violations": value.answered,
	"job": value.answered, "description": value.answered, "depot": value.answered,
}

// answered passes over a key that a step has if it is taken from an answer.
func (v value) answered(*Call) {
	if v.decoder.first("an answer's steps") {
		v.Src.Warnf(v.Line(), "%s in a step is not used, nor is the rest of what an answer says of it", v.name())
	}
	v.Skip()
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

func (v value) steps() []Call {
	if line := v.Line(); v.decoder.Steps == NoSteps {
		if empty, _ := v.Skip(); !empty {
			v.decoder.unused(line, v.key, " in a vehicle", nil)
		}
		return nil
	}
	types := []string{TypeStart, TypeJob, TypePickup, TypeDelivery, TypeBreak, TypeEnd}
	if v.decoder.Steps == StepOrder {
		types = append(types, TypeReload, TypeRest)
	}
	return v.calls(types...)
}

// calls reads steps that may have the given types.
func (v value) calls(types ...string) (calls []Call) {
	v.list(2*vrp.MaxStops, "steps", func() {
		c := Call{Forced: Unforced}
		c.Line = callKeys.read(v, "a step", &c)
		switch named := slices.Contains([]string{TypeJob, TypePickup, TypeDelivery, TypeBreak}, c.Type); {
		case !slices.Contains(types, c.Type):
			v.failf(`has a step whose "type" is not one of %s`, strings.Join(types, ", "))
		case !named:
			c.ID = ""
		case c.ID == "":
			v.failf(`has a %s with no "id"`, c.Type)
		}
		calls = append(calls, c)
	})
	return calls
}

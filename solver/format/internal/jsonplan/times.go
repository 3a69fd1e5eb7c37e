package jsonplan

import (
	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
)

// times holds the members of an item that tell when its work starts, by their keys.
type times map[string]*problem.Reading

// read passes over a value that is no time: only planning again needs any.
func (t times) read(d source.Document, key string) {
	switch d.Next() {
	case jsonwalk.Number:
		t[key] = &problem.Reading{Value: d.Walker.Number(), Step: 1e-6}
	case jsonwalk.String:
		t[key] = problem.ReadMoment(d.Text(key), cell.Mark(0))
	default:
		d.Skip()
	}
}

func (t times) start(item planItem) *problem.Reading {
	start, arrival, waiting := t["start"], t["arrival"], t["waiting_time"]
	switch {
	case start == nil && arrival != nil && waiting != nil: // VROOM's, which are cut to whole seconds
		return &problem.Reading{Value: arrival.Value + waiting.Value + 0.5 - 1e-7, Step: 1}
	case start != nil && !start.Clock && item.order > 0: // a feature's
		start.Step = 0.01
	}
	return start
}

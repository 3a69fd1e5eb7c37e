package jsonplan

import (
	"slices"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
)

// readSteps returns the stops of a route in VROOM's output.
func (r *reader) readSteps(d source.Document) (stops []problem.DraftStop) {
	d.Array(`"steps"`, func() {
		if item := r.readTask(d); !slices.Contains([]string{"start", "end", "break", "rest"}, item.kind) {
			stops = append(stops, r.identified(d, item).DraftStop)
		}
	})
	return stops
}

func (r *reader) readTask(d source.Document) planItem {
	item := r.readItem(d)
	item.ID = problem.TaskID(item.kind, item.ID)
	return item
}

package main

import (
	"fmt"
	"strings"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/internal/table"
	"github.com/caravan/caravan/subjects"
)

// describeDropped leaves out, unless all is set, the causes that every healthy run has.
func describeDropped(d subjects.Dropped, all bool) string {
	var parts []string
	add := func(count int, cause string) {
		if count > 0 {
			parts = append(parts, fmt.Sprint(count, " ", cause))
		}
	}
	add(d.Garbage, "garbled")
	add(d.Oversized, "oversized")
	if all {
		add(d.Repeated, "repeated")
		add(d.Late, "late")
	}
	add(d.Infeasible, "infeasible")
	add(d.Misstated, "misstated")
	add(d.Overflow, "for want of room")
	return strings.Join(parts, ", ")
}

func describeFaults(f actors.Faults) string {
	var parts []string
	add := func(count int, noun, rest string) {
		if count > 0 {
			parts = append(parts, table.Count(count, noun)+rest)
		}
	}
	add(f.Disconnects, "lost connection", fmt.Sprintf(" (%d regained, %.1f s offline)", f.Reconnects, f.Offline.Seconds()))
	add(f.LostMessages, "lost message", "")
	add(f.SlowConsumers, "slow consumer", "")
	add(f.ExpiredLeases, "expired lease", "")
	add(f.LackingWorkers, "worker", " without all that the run needs")
	return strings.Join(parts, ", ")
}

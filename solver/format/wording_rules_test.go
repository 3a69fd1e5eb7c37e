package format_test

import (
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

func TestCheckWordsEveryFurtherRule(t *testing.T) {
	const lock = `{"vehicle": "Ann", "stops": ["Mill"], "hold": "head"}`
	for _, c := range []struct {
		plan, want string
		edits      []string
	}{
		{"Route #2: 3", `plan:1: route 2 ("Bob") picks up at "Farm", but does not deliver to "Dairy"`, nil},
		{"Route #2: 4 3", `delivers to "Dairy", but has not picked up at "Farm" before`, nil},
		{"Route #1: 3 4", `has the shipment from "Farm" to "Dairy" aboard for 12 min, more than its limit of 5 min`,
			[]string{`"max_ride": 40`, `"max_ride": 5`}},
		{"Route #1: 1 2", "has no timetable with room for its break of 20 min, to start between 07:30 and 09:00",
			[]string{`"08:30"`, `"09:30"`}},
		{"Route #2: 3 4", "has no timetable with room for a rest of 10 h after every 15 min of driving",
			[]string{`"rest": 15`, `"rest": 600`}},
		{"Route #1: 1 0", "reloads at the depot with a trip before or after that serves no stop", nil},
		{"Route #1: 1 0 2 0 5", "makes 3 trips, more than its limit of 2", nil},
		{"Route #1: 1", `serves "Mill" without "Forge", which must be on the same vehicle`,
			[]string{`"head"`, `"vehicle"`}},
		{"Route #2: 5 6", `serves "Porch", but "Locker" of the same group is already served`, nil},
		{"Route #2: 7", `no stop of the group "Locker", "Porch" is on a route`, nil},
		{"Route #1: 2 0 1", `serves another stop before "Mill", which must be first`, nil},
		{"Route #1: 2 0 1", `does not have "Mill" as number 1, where it is locked`, nil},
		{"Route #2: 7 5", `goes on after "Tip", which must be last`, nil},
		{"Route #2: 7 5", `delivers to "Locker" after the pickup at "Tip", but deliveries must come first`, nil},
		{"Route #2: 7", `picks up at "Tip" on a trip that delivers nothing`, []string{"after-deliveries", "never-alone"}},
		{"Route #1: 1 2", `carries the "paint" of "Forge" together with the "food" of "Mill"`, nil},
		{"Route #2: 1", `serves "Mill", which is locked to "Ann"`, nil},
		{"Route #1: 2 5", `serves "Locker" after "Forge", but they are locked in the other order`,
			[]string{lock, `{"vehicle": "Ann", "stops": ["Locker", "Forge"], "hold": "order"}`}},
		{"Route #1: 1 0 2", `reloads before it serves "Forge", whose goods are already aboard`,
			[]string{lock, `{"vehicle": "Ann", "stops": ["Forge"], "hold": "aboard"}`}},
	} {
		_, faults := readPlan(t, c.plan, read(t, rulesDay(t, c.edits...))).Check()
		says(t, faults, c.want)
	}
}

func TestUnservedStopsHaveReasonsUnderFurtherRules(t *testing.T) {
	for _, c := range []struct {
		stop, want string
		edits      []string
	}{
		{"Farm", "too heavy: its load of 40 is more than the 10 of the largest vehicle",
			[]string{`"amount": 4`, `"amount": 40`}},
		{"Farm", `it must go with "Dairy", which cannot be served`, []string{`"max_ride": 40`, `"max_ride": 5`}},
		{"Dairy", `its shipment with "Farm" is aboard for 12 min, more than its limit of 5 min`,
			[]string{`"max_ride": 40`, `"max_ride": 5`}},
		{"Tip", "released too late: its goods are ready at 17:58",
			[]string{`"pickup": 2`, `"pickup": 2, "release": "17:58"`}},
		{"Porch", `only one of its group is served, and "Locker" is locked to a vehicle`,
			[]string{`["Tip"], "handover_cost": 3`, `["Locker"]`}},
		{"Tip", `too heavy: its pickup of 20 is more than the capacity of 10 (locked to "Ann")`,
			[]string{`, "handover_cost": 3`, ``, `"pickup": 2`, `"pickup": 20`}},
	} {
		reasons := map[string]string{}
		for _, u := range read(t, rulesDay(t, c.edits...)).Unserved(vrp.Solution{}) {
			reasons[u.ID] = u.Reason
		}
		says(t, []string{reasons[c.stop]}, c.want)
	}
}

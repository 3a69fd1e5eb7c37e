package problem_test

import (
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

func TestEachCauseOfAFurtherRuleHasItsReason(t *testing.T) {
	p := &problem.Problem{Origin: problem.Origin{Clock: problem.Clock{Used: true}}, Instance: &vrp.Instance{
		Stops: []vrp.Stop{{ID: "Yard"}, {ID: "Farm"}, {ID: "Dairy"}},
		Types: []vrp.VehicleType{{ID: "Ann", Breaks: []vrp.Break{{Duration: 30}}}},
	}}
	for want, o := range map[string]vrp.Omission{
		"off every vehicle":                          {Cause: vrp.LockedOut},
		`"Dairy" is locked to a vehicle`:             {Cause: vrp.GroupLocked, Other: 2},
		"ready at 10:00, and would have to leave by": {Cause: vrp.ReleasedLate, Value: 600, Limit: 540},
		"aboard for 1 h, more than its limit of 5":   {Cause: vrp.LongRide, Other: 2, Value: 60, Limit: 5},
		"room for its break of 30 min":               {Cause: vrp.NoPause, Breach: vrp.Violation{Rule: vrp.NoBreak}},
		"a pickup must follow a delivery":            {Cause: vrp.LoneBackhaul},
		`it must go with "Dairy"`:                    {Cause: vrp.TiedToOther, Other: 2},
		`break a rule: "Ann" has no road to "Dairy"`: {
			Cause: vrp.BrokenHead, Breach: vrp.Violation{Rule: vrp.NoRoad, Stop: 2},
		},
		`its load of 9 is more than the capacity of 5 (locked to "Ann", and taken with the 2 stops that must share`: {
			Cause: vrp.TooHeavy, Value: 9, Limit: 5, With: 2, Locked: true,
		},
	} {
		o.Stop = 1
		if got := p.Reason(o); !strings.Contains(got, want) {
			t.Errorf("%s reads %q, without %q", o.Cause, got, want)
		}
	}
}

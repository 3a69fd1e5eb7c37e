package format_test

import (
	"math"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

var rulesPlan = vrp.Solution{Routes: [][]int{{1, 0, 2}, {3, 4, 5, 7}}, Types: []int{0, 1}}

// rulesDay returns the sample with every further rule, after replacing some texts.
func rulesDay(t testing.TB, edits ...string) string {
	t.Helper()
	day := sample(t, "rules-v2.json")
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(day, edits[i]) {
			t.Fatalf("%q is not in the sample", edits[i])
		}
		day = strings.Replace(day, edits[i], edits[i+1], 1)
	}
	return day
}

func FuzzRulesPlan(f *testing.F) {
	p := read(f, rulesDay(f))
	for _, kind := range allKinds {
		f.Add(written(f, kind, p, rulesPlan))
	}
	f.Add("Route #1: 0 0\nRoute #2: 4 0 3")
	f.Fuzz(func(t *testing.T, content string) {
		plan, err := format.ReadPlan(t.Context(), "plan", strings.NewReader(content), p)
		if !accepted(t, err) {
			return
		}
		start, _ := plan.Start()
		_, broken := vrp.Check(p.Instance, start)
		for _, v := range broken {
			if v.Rule == vrp.UnknownStop || v.Rule == vrp.EmptyTrip {
				t.Error(v)
			}
		}
		if again, s, err := plan.AsItIs(); err == nil {
			for _, kind := range []format.Kind{format.JSON, format.GeoJSON, format.CSV, format.Sol} {
				written(t, kind, again, s)
			}
		}
	})
}

func TestJSONStatesEveryFurtherRule(t *testing.T) {
	p := read(t, rulesDay(t))
	in := p.Instance
	equal(t, "warnings", p.Warnings, nil)
	equal(t, "shipments", in.Shipments, []vrp.Shipment{{Pickup: 3, Delivery: 4, Amounts: []float64{4}, MaxRide: 40}})
	equal(t, "between stops", []any{in.Together, in.OneOf, in.Apart, in.Backhauls},
		[]any{[][]int{{1, 2}}, [][]int{{5, 6}}, [][2]string{{"food", "paint"}}, vrp.AfterDeliveries})
	equal(t, "locks", in.Locks, []vrp.Lock{{Stops: []int{1}, Hold: vrp.AtHead}, {Stops: []int{7}, Price: 3}})
	equal(t, "fairness", in.Fairness, in.FairPrices(vrp.Fairness{Stops: 0.1, Idle: 1}))
	equal(t, "first", in.Stops[1].Needs, &vrp.Needs{Position: vrp.First, Goods: "food"})
	equal(t, "released", in.Stops[2].Needs, &vrp.Needs{Release: 510, Goods: "paint", Skills: []string{"cold"}})
	equal(t, "soft", []any{in.Stops[4].Needs, in.Stops[4].Window},
		[]any{&vrp.Needs{Due: 430, LatePrice: 0.5}, &vrp.Window{Close: 490}})
	ann, bob := in.Types[0], in.Types[1]
	equal(t, "reloads", []any{ann.Reloads, ann.ReloadTime, ann.MaxTrips}, []any{[]int{0}, 15.0, 2})
	equal(t, "breaks", ann.Breaks,
		[]vrp.Break{{ID: "tea", Duration: 20, Windows: []vrp.Window{{Open: 450, Close: 540}}, MaxLoads: []float64{9}}})
	equal(t, "rest", bob.Rest, &vrp.Rest{Duration: 15, AfterDriving: 15})
	equal(t, "overtime", bob.Overtime, &vrp.Overtime{Price: 0.2, AfterDuty: 30})
}

func TestAPriceForLatenessOrFairnessAloneMakesTheObjectiveCost(t *testing.T) {
	for _, keys := range []string{
		`"stops": [{"x": 1, "y": 1, "windows": [[0, 1], [5, 9]], "late_cost": 2}]`,
		`"stops": [{"x": 1, "y": 1}], "rules": {"fair": {"duty": 1}}`,
	} {
		day := `{"depot": {"x": 0, "y": 0}, ` + keys
		in := read(t, day+"}").Instance
		equal(t, keys, in.Objective, vrp.Cost)
		if needs := in.Stops[1].Needs; needs != nil {
			equal(t, "only the last window is soft", needs.Windows, []vrp.Window{{Close: 1}, {Open: 5, Close: math.Inf(1)}})
		}
		refused(t, day+`, "objective": "distance"}`, "use the objective cost")
	}
}

func TestTimesOfFurtherRulesFallIntoANightShift(t *testing.T) {
	in := read(t, `{"depot": {"x": 0, "y": 0, "open": "22:00", "close": "06:00"},
		"stops": [{"x": 1, "y": 1, "release": "00:30"}, {"x": 1, "y": 2, "release": "21:00"}],
		"fleet": [{"id": "Owl", "overtime_from": "05:00", "overtime_cost": 6,
			"breaks": [{"duration": 30, "open": "01:00", "close": "02:00"}]}]}`).Instance
	owl := in.Types[0]
	equal(t, "releases", []float64{in.Stops[1].Needs.Release, in.Stops[2].Needs.Release}, []float64{24.5 * 60, 21 * 60})
	equal(t, "duties", []float64{owl.Breaks[0].Windows[0].Open, owl.Overtime.AfterTime}, []float64{25 * 60, 29 * 60})
}

func TestPlansKeepTheirReloadsInEveryKind(t *testing.T) {
	p := read(t, rulesDay(t))
	for _, kind := range allKinds {
		text := written(t, kind, p, rulesPlan)
		if kind == format.JSON || kind == format.GeoJSON {
			equal(t, string(kind)+" as stored", text, sample(t, "rules-plan-v1."+string(kind)))
		}
		plan := readPlan(t, text, p)
		start, changes := plan.Start()
		_, faults := plan.Check()
		equal(t, string(kind), start, rulesPlan)
		equal(t, string(kind)+" remarks", append(append(changes, faults...), plan.Warnings...), nil)
	}
}

func TestLocksHoldVehiclesOfAFleetFromAnotherFile(t *testing.T) {
	opts := format.Options{Fleet: tempFile(t, "id,skills\nBob,\nAnn,cold")}
	equal(t, "type", readWith(t, rulesDay(t), opts).Instance.Locks[0].Type, 1)
	opts.Fleet = tempFile(t, "id,skills\nBob,cold\nAnn,")
	_, err := format.Read(t.Context(), "in", strings.NewReader(rulesDay(t)), opts)
	isInputError(t, err, `in:13: stop "Forge" must go with a stop that is locked to vehicle "Ann", which lacks its skill`,
		"see also "+opts.Fleet+":3, line 22")
}

func TestFaultsOfFurtherRulesNameTheirLines(t *testing.T) {
	for _, c := range [][3]string{
		{`"to": "Dairy"`, `"to": "Moon"`, `in:21: the shipment names "Moon", which is not among the stops`},
		{`"to": "Dairy"`, `"to": "Yard"`, `in:21: the shipment names "Yard", which is a depot`},
		{`"to": "Dairy"`, `"to": "Farm"`, `in:21: the shipment names "Farm" twice`},
		{`"amount": 4`, `"amount": [4, 1]`, `in:21: "Farm" has 2 amounts for its shipment`},
		{`"amount": 4`, `"amount": -4`, `in:21: "Farm" has a shipment of -4`},
		{`"Porch"]]`, "\"Porch\"],\n[\"Tip\", \"Porch\"]]", `in:24: "Porch" is already in the group on line 23`},
		{`"Porch"]]`, `"Farm"]]`, `in:14: stop "Farm" is one of a group, and so can be neither in a shipment`},
		{`"service": 5`, `"position": "last"`,
			`in:14: stop "Farm" must be last, but its delivery, stop "Dairy", follows it; see also line 15, line 21`},
		{`"Ann", "stops": ["Tip"], "handover_cost": 3`, `"Bob", "stops": ["Mill"]`,
			`in:12: stop "Mill" is locked to vehicle "Ann" and to vehicle "Bob"; see also line 6, line 8, line 22, line 27`},
		{`"Ann", "stops": ["Tip"]`, `"Cy", "stops": ["Tip"]`, `in:28: "Tip" is locked to "Cy", which is not in the fleet`},
		{`"Ann", "stops": ["Tip"]`, `"Ann 2", "stops": ["Tip"]`, `in:28: "Tip" is locked to "Ann 2", which is one of`},
		{`["Mill"], "hold"`, `["Mill", "Yard"], "hold"`, "in:27: a reload in a lock must be between two stops"},
		{`"id": "Ann",`, `"id": "Ann", "count": 2,`, `in:6: a place on a route needs one vehicle, and there are 2 of`},
		{`"handover_cost"`, `"hold": "order", "handover_cost"`, `in:28: "Tip" is locked to "Ann" at a price`},
		{`"id": "Ann",`, `"id": "Ann", "open": "10:00",`,
			`in:6: vehicle "Ann": break "tea" must start by 09:00, but the vehicle is not free before 10:00`},
		{`"close": "09:00"`, `"close": "07:15"`, `in:6: "tea" closes at 07:15, before it opens at 07:30`},
		{`"close": "09:00"`, `"close": 9`, `in:6: "Ann" has the time 9, but line 6 has a clock time`},
		{`"max_trips": 2`, `"reload": ["Mill"]`, `in:6: "Ann" reloads at "Mill", which is a stop and not a depot`},
		{`"max_trips": 2`, `"start": "none"`, `in:6: "Ann" has no start at which to reload`},
		{`"max_trips": 2`, `"rest": 5`, `in:6: vehicle "Ann": it has both breaks in windows and a rest`},
		{`"rest": 15, `, ``, `in:8: vehicle "Bob": its rest needs a duration`},
		{`"overtime_after": 0.5, `, ``, `in:8: "Bob" has a cost for overtime; say after how many hours`},
		{`"release": "08:30"`, `"release": 8`, `in:13: "Forge" has the time 8`},
		{`"late_cost": 0.5, `, ``, `in:15: "Dairy" has a limit on lateness, but no price`},
		{`"rules": {`, `"shipments": [], "rules": {`, `in:20: in Caravan's JSON, "shipments" goes under "rules"`},
		{`"max_load": 9}`, `"max_load": 9}` + strings.Repeat(`, {"duration": 1}`, 32), "more breaks than the limit of 32"},
		{`"Porch"]]`, strings.Repeat(`1,`, 1_000_000) + `1]]`, `more lists and names under "rules" than the limit`},
	} {
		refused(t, rulesDay(t, c[0], c[1]), c[2])
	}
}

func TestFurtherRulesThatAskForNothingAreSaid(t *testing.T) {
	for _, c := range [][3]string{
		{`"close": "07:10", `, ``, `in:15: "Dairy" never closes, so its price for lateness is not used`},
		{`["Locker", "Porch"]`, `["Locker"]`, "in:23: the group has 1 stop"},
		{`"goods": "paint"`, `"goods": "Paint"`, `no stop has the goods "paint"`},
		{`"pickup": 2, `, ``, "the rule for backhauls asks for nothing"},
		{`, "overtime_cost": 12`, ``, `in:8: the overtime of "Bob" has no cost`},
		{`"rest": 15`, `"rest": 15, "max_hours": 0.5`, `in:8: "Bob" reaches its limit on hours`},
		{`"id": "Yard"`, `"id": "Yard", "position": "last"`, `in:4: "Yard" is a depot, so its release time`},
	} {
		says(t, read(t, rulesDay(t, c[0], c[1])).Warnings, c[2])
	}
}

func TestEitherEndOfAShipmentMayNameItsGoods(t *testing.T) {
	named := []string{`"max_late": 60`, `"max_late": 60, "goods": "food"`}
	equal(t, "goods", read(t, rulesDay(t, named...)).Instance.Stops[3].Needs.Goods, "food")
	refused(t, rulesDay(t, append(named, `"service": 5`, `"goods": "paint"`)...), `in:21: "Dairy" names the goods "food"`)
}

func TestAStartSaysWhichShipmentsHaveChanged(t *testing.T) {
	after := read(t, rulesDay(t, `"amount": 4`, `"amount": 5`))
	for _, kind := range []string{"json", "geojson"} {
		_, changes := readPlan(t, sample(t, "rules-plan-v1."+kind), after).Start()
		equal(t, kind, changes, []string{`2 stops changed since the plan was made: "Farm", "Dairy"`})
	}
}

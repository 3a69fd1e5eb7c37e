package vrp_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

func wantFault(t *testing.T, in *vrp.Instance, parts ...string) {
	t.Helper()
	err := in.Validate()
	for _, want := range parts {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestValidateNamesTheFaultOfAType(t *testing.T) {
	for want, v := range map[string]vrp.VehicleType{
		"count is -1":                        {Count: -1},
		"count is 100001":                    {Count: vrp.Unlimited + 1},
		"start is stop 2, which is no depot": {Start: 2},
		"end is stop 5, which is no depot":   {End: 5},
		"end is stop -2":                     {End: -2},
		"shift ends at 1, before it starts":  {Shift: &vrp.Window{Open: 2, Close: 1}},
		"shift from -Inf to 0 is not a span": {Shift: &vrp.Window{Open: -inf}},
		"1 capacities for 2 kinds":           {Capacities: []float64{1}},
		"capacities is NaN":                  {Capacities: []float64{1, math.NaN()}},
		`profile "bike" is not among`:        {Profile: "bike"},
		"speed factor is -1":                 {SpeedFactor: -1},
		"speed factor is 1001":               {SpeedFactor: 1001},
		"limit on stops is -1":               {MaxStops: -1},
		"limit on distance is +Inf":          {MaxDistance: inf},
		"limit on driving time is -1":        {MaxDriving: -1},
		"limit on duty time is NaN":          {MaxDuty: math.NaN()},
		"fixed cost is -1":                   {Costs: &vrp.Costs{Fixed: -1}},
		"cost of distance is 1e+16":          {Costs: &vrp.Costs{Distance: 1e16}},
		"cost of driving is NaN":             {Costs: &vrp.Costs{Driving: math.NaN()}},
		"cost of handling is -1":             {Costs: &vrp.Costs{Handling: -1}},
		"cost of duty is +Inf":               {Costs: &vrp.Costs{Duty: inf}},
	} {
		in := yards()
		if v.ID = "van"; v.Count == 0 {
			v.Count = 1
		}
		in.Types[1] = v
		wantFault(t, in, `vehicle "van"`, want)
	}
}

func TestValidateNamesTheFaultOfAStop(t *testing.T) {
	for want, s := range map[string]vrp.Stop{
		"position (NaN, 0)":            {X: math.NaN()},
		"service time is -1":           {Service: -1},
		"setup time is +Inf":           {Setup: inf},
		`class "van", its setup time`:  {Needs: &vrp.Needs{ByClass: map[string]vrp.Handling{"van": {Setup: -1}}}},
		"priority is -1":               {Priority: -1},
		"prize is -1":                  {Prize: -1},
		"both a Demand and Deliveries": {Demand: 1, Needs: &vrp.Needs{Deliveries: []float64{1, 1}}},
		"3 deliveries for 2 kinds":     {Needs: &vrp.Needs{Deliveries: []float64{1, 1, 1}}},
		"pickups is +Inf":              {Needs: &vrp.Needs{Pickups: []float64{1, inf}}},
		"both a Window and Windows":    {Window: &vrp.Window{}, Needs: &vrp.Needs{Windows: []vrp.Window{{}}}},
		"from 2 does not follow":       {Needs: &vrp.Needs{Windows: []vrp.Window{{0, 2}, {2, 3}}}},
		"closes at 3, before it opens": {Needs: &vrp.Needs{Windows: []vrp.Window{{0, 2}, {4, 3}}}},
		"from 0 to NaN is not a span":  {Window: &vrp.Window{Close: math.NaN()}},
	} {
		in := yards()
		in.Stops[2] = s
		in.Stops[2].ID = "shop"
		wantFault(t, in, `stop "shop"`, want)
	}
}

func TestValidateNamesTheFaultOfADay(t *testing.T) {
	type day = vrp.Instance
	withCell := func(value float64, from, to int) vrp.Matrix {
		m := vrp.NewMatrix(5)
		m[from][to] = value
		return m
	}
	profile := func(p vrp.Profile) func(*day) { return func(in *day) { in.Profiles = append(in.Profiles, p) } }
	for want, spoil := range map[string]func(*day){
		"count is 0":                   func(in *day) { in.Types[0].Count = 0 },
		"cannot have 5 extra depots":   func(in *day) { in.ExtraDepots = 5 },
		"cannot have -1 extra depots":  func(in *day) { in.ExtraDepots = -1 },
		"it is a depot":                func(in *day) { in.Stops[4].Setup = 1 },
		"no Capacity or Vehicles":      func(in *day) { in.Vehicles = 1 },
		"has -1 vehicles":              func(in *day) { in.Types, in.Vehicles = nil, -1 },
		"one Capacity cannot limit 2":  func(in *day) { in.Types, in.Capacity = nil, 1 },
		"speed is -1":                  func(in *day) { in.Speed = -1 },
		"unknown objective 3":          func(in *day) { in.Objective = 3 },
		"unknown geometry -1":          func(in *day) { in.Geometry = -1 },
		"2 places for 5 stops":         func(in *day) { in.Places = []int{0, 1} },
		"stop 4 is at place -1":        func(in *day) { in.Places = []int{0, 0, 0, 0, -1} },
		"place 2, but the distances":   func(in *day) { in.Places, in.Distances = []int{0, 1, 2, 0, 0}, vrp.NewMatrix(2) },
		"-1 from place 1 to place 1":   func(in *day) { in.Places, in.Durations = make([]int, 5), withCell(-1, 1, 1) },
		"row 4 of the distances has 0": func(in *day) { in.Distances = vrp.NewMatrix(5); in.Distances[4] = nil },
		"a name of its own":            profile(vrp.Profile{}),
		`durations of "a" have 2 rows`: profile(vrp.Profile{Name: "a", Durations: vrp.NewMatrix(2)}),
		`distances of "a" have NaN`:    profile(vrp.Profile{Name: "a", Distances: withCell(math.NaN(), 0, 1)}),
		"must be at most 1e+15":        profile(vrp.Profile{Name: "a", Tolls: withCell(inf, 0, 1)}),
	} {
		in := yards()
		spoil(in)
		wantFault(t, in, want)
	}
}

func listOf[T any](n int, item func(i int) T) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = item(i)
	}
	return list
}

func TestEachLimitIsReachedAndNotPassed(t *testing.T) {
	type day = vrp.Instance
	name := func(i int) string { return fmt.Sprint("n", i) }
	for what, c := range map[string]struct {
		limit int
		grow  func(in *day, n int)
	}{
		"stops": {vrp.MaxStops, func(in *day, n int) { in.Stops = make([]vrp.Stop, 1+n) }},
		"with a matrix": {vrp.MaxMatrixStops, func(in *day, n int) {
			in.Stops, in.Places = make([]vrp.Stop, 1+n), make([]int, 1+n)
			in.Profiles = []vrp.Profile{{Name: "a", Tolls: vrp.NewMatrix(1)}}
		}},
		"depots": {vrp.MaxDepots, func(in *day, n int) { in.Stops, in.ExtraDepots = make([]vrp.Stop, n), n-1 }},
		"vehicle types": {vrp.MaxTypes, func(in *day, n int) {
			in.Types = listOf(n, func(int) vrp.VehicleType { return vrp.VehicleType{Count: 1} })
		}},
		"profiles": {vrp.MaxProfiles, func(in *day, n int) {
			in.Profiles = listOf(n, func(i int) vrp.Profile { return vrp.Profile{Name: name(i)} })
		}},
		"kinds of load": {vrp.MaxLoads, func(in *day, n int) { in.Loads = listOf(n, name) }},
		"windows": {vrp.MaxWindows, func(in *day, n int) {
			in.Stops[1].Needs.Windows = listOf(n, func(i int) vrp.Window { return vrp.Window{float64(i), float64(i)} })
		}},
		"classes": {vrp.MaxTypes, func(in *day, n int) {
			in.Stops[1].Needs.ByClass = map[string]vrp.Handling{}
			for i := range n {
				in.Stops[1].Needs.ByClass[name(i)] = vrp.Handling{}
			}
		}},
		"stop 1": {vrp.MaxSkills, func(in *day, n int) { in.Stops[1].Needs.Skills = listOf(n, name) }},
		"vehicle 0": {vrp.MaxSkills, func(in *day, n int) {
			in.Types = []vrp.VehicleType{{Count: 1, Skills: listOf(n, name)}}
		}},
		"priority": {vrp.MaxPriority, func(in *day, n int) { in.Stops[1].Priority = n }},
	} {
		in := &day{Stops: []vrp.Stop{{}, {Needs: &vrp.Needs{}}}}
		c.grow(in, c.limit)
		valid(t, in)
		c.grow(in, c.limit+1)
		wantFault(t, in, what, fmt.Sprint(c.limit), fmt.Sprint(c.limit+1))
	}
}

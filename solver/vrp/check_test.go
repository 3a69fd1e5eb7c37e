package vrp_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

// line has its depot at 0, and customers at 3, 7 and 10.
func line() *vrp.Instance {
	return &vrp.Instance{Capacity: 10, Vehicles: 2, Stops: []vrp.Stop{
		{Window: &vrp.Window{Open: 1, Close: 30}},
		{X: 3, Demand: 4, Service: 2, Window: &vrp.Window{Open: 5, Close: 5}},
		{X: 7, Demand: 6, Service: 1},
		{X: 10, Demand: 1, Service: 9},
	}}
}

func TestCheckNamesEachBrokenRule(t *testing.T) {
	for name, c := range map[string]struct {
		routes [][]int
		want   []vrp.Violation
	}{
		"none":       {[][]int{{1, 2}, {}, {3}}, nil},
		"late":       {[][]int{{2, 1}}, []vrp.Violation{{Rule: vrp.Late, Stop: 1, Value: 13, Limit: 5}}},
		"late home":  {[][]int{{1}, {2, 3}}, []vrp.Violation{{Rule: vrp.Late, Route: 1, Value: 31, Limit: 30}}},
		"repeated":   {[][]int{{1}, {1}}, []vrp.Violation{{Rule: vrp.RepeatedStop, Route: 1, Stop: 1}}},
		"unknown":    {[][]int{{0, 4}}, []vrp.Violation{{Rule: vrp.UnknownStop}, {Rule: vrp.UnknownStop, Stop: 4}}},
		"over fleet": {[][]int{{1}, {2}, {3}}, []vrp.Violation{{Rule: vrp.OverFleet, Route: -1, Value: 3, Limit: 2}}},
		"two at once": {[][]int{{1, 2, 3}}, []vrp.Violation{
			{Rule: vrp.Late, Value: 34, Limit: 30}, {Rule: vrp.Overloaded, Value: 11, Limit: 10},
		}},
	} {
		if _, got := vrp.Check(line(), vrp.Solution{Routes: c.routes}); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestAMissingRoadIsReportedOnceAndNotAsLateness(t *testing.T) {
	in := line()
	in.Durations = vrp.NewMatrix(4)
	in.Durations[0][2] = math.Inf(1)
	want := []vrp.Violation{{Rule: vrp.NoRoad, Stop: 2}}
	if _, got := vrp.Check(in, vrp.Solution{Routes: [][]int{{2, 1}}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAnUnservedStopCountsInTheScore(t *testing.T) {
	s := vrp.Solution{Routes: [][]int{{}, {1, 2}}}
	score, _ := vrp.Check(line(), s)
	if score != (vrp.Score{Unserved: 1, Vehicles: 1, Distance: 14}) || !slices.Equal(line().Unserved(s), []int{3}) {
		t.Errorf("got %v, with %v unserved", score, line().Unserved(s))
	}
}

func TestAScheduleWaitsServesAndReturns(t *testing.T) {
	want := []vrp.Visit{
		{Stop: 1, Arrival: 4, Start: 5, Departure: 7, Delivered: 4, Distance: 3},
		{Stop: 0, Arrival: 10, Start: 10, Departure: 10, Delivered: 4, Distance: 6},
	}
	if got := slices.Collect(line().Schedule([]int{1})); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestObjectivesDifferOnlyInVehicles(t *testing.T) {
	small, short := vrp.Score{Vehicles: 1, Distance: 9}, vrp.Score{Vehicles: 2, Distance: 8}
	if vrp.Fleet.Compare(small, short) >= 0 || vrp.Distance.Compare(small, short) <= 0 {
		t.Error("the objectives are mixed up")
	}
	if idle := (vrp.Score{Unserved: 1}); vrp.Fleet.Compare(idle, short) <= 0 || vrp.Distance.Compare(idle, short) <= 0 {
		t.Error("leaving a stop out pays")
	}
}

func TestDistancesFollowGeometryAndRounding(t *testing.T) {
	for _, c := range []struct {
		in   vrp.Instance
		to   vrp.Stop
		want float64
	}{
		{vrp.Instance{}, vrp.Stop{X: 1.5, Y: 2}, 2.5},
		{vrp.Instance{Rounding: vrp.Nearest}, vrp.Stop{X: 1.5, Y: 2}, 3},
		{vrp.Instance{Rounding: vrp.DIMACS}, vrp.Stop{X: 2, Y: 2}, 2.8},
		{vrp.Instance{Geometry: vrp.Sphere}, vrp.Stop{Y: 90}, 10007.557},
	} {
		c.in.Stops, c.in.Speed = []vrp.Stop{{}, c.to}, 2
		if got := c.in.Distance(0, 1); math.Abs(got-c.want) > 1e-3 || c.in.Duration(1, 0) != got/2 {
			t.Errorf("%v, %v: got %v, want %v", c.in.Geometry, c.in.Rounding, got, c.want)
		}
	}
}

func TestASubsetKeepsItsLegs(t *testing.T) {
	in := line()
	in.Distances = vrp.NewMatrix(4)
	in.Distances[3][1], in.Distances[0][3] = 31, 3
	if sub := in.Subset([]int{3, 1}); sub.Distance(1, 2) != 31 || sub.Distance(0, 1) != 3 || sub.Stops[1].X != 10 {
		t.Errorf("got %+v", sub)
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	if err := line().Validate(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*vrp.Instance){
		"no depot":            func(in *vrp.Instance) { in.Stops = nil },
		"limit of 100000":     func(in *vrp.Instance) { in.Stops = make([]vrp.Stop, vrp.MaxStops+2) },
		"capacity is NaN":     func(in *vrp.Instance) { in.Capacity = math.NaN() },
		"neither coordinates": func(in *vrp.Instance) { in.Geometry = vrp.NoCoordinates },
		"is the depot":        func(in *vrp.Instance) { in.Stops[0].Demand = 1 },
		"unknown rounding":    func(in *vrp.Instance) { in.Rounding = 9 },
		"demand is -1":        func(in *vrp.Instance) { in.Stops[2].Demand = -1 },
		"not on Earth":        func(in *vrp.Instance) { in.Geometry, in.Stops[1].Y = vrp.Sphere, 91 },
		"before it opens":     func(in *vrp.Instance) { in.Stops[1].Window.Close = 4 },
		"3 rows for 4 stops":  func(in *vrp.Instance) { in.Durations = vrp.NewMatrix(3) },
		"from stop 1 to stop 2": func(in *vrp.Instance) {
			in.Distances = vrp.NewMatrix(4)
			in.Distances[1][2] = -1
		},
	} {
		in := line()
		spoil(in)
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

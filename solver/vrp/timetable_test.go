package vrp_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

func TestATimetableListsTimesAndLoads(t *testing.T) {
	in := yards()
	in.Stops[1].Window, in.Stops[3].Window = &vrp.Window{Close: 33}, &vrp.Window{Open: 50, Close: 60}
	got := in.Timetables(across())
	visits := []vrp.Visit{
		{Stop: 0, Arrival: 30, Start: 30, Departure: 30},
		{Stop: 1, Arrival: 33, Start: 33, Departure: 35, Delivered: 4, Distance: 3},
		{Stop: 2, Arrival: 39, Start: 39, Departure: 40, Delivered: 4, Distance: 7, Setup: 1},
		{Stop: 3, Arrival: 43, Start: 50, Departure: 50, Delivered: 7, Distance: 10},
		{Stop: 4, Arrival: 60, Start: 60, Departure: 60, Delivered: 7, Distance: 20},
	}
	if r := got[1]; got[0].Visits != nil || r.Type != 1 || !slices.Equal(r.Visits, visits) ||
		!reflect.DeepEqual(r.Aboard, [][]float64{{7, 3, 5, 2, 2}, {1, 0, 5, 5, 5}}) ||
		[...]float64{r.Distance, r.Duty, r.Driving, r.Handling, r.Waiting, r.Cost} != [...]float64{20, 30, 20, 3, 7, 20} {
		t.Errorf("got %+v", got)
	}
}

func TestAnOpenRouteBeginsAndEndsWithItsWork(t *testing.T) {
	in := yards()
	in.Types[0].Start, in.Types[0].End = vrp.Nowhere, vrp.Nowhere
	in.Stops[0].Window, in.Stops[2].Window = &vrp.Window{Close: 1}, &vrp.Window{Open: 40, Close: 50}
	want := []vrp.Visit{
		{Stop: vrp.Nowhere, Arrival: 40, Start: 40, Departure: 40},
		{Stop: 2, Arrival: 40, Start: 40, Departure: 41, Setup: 1},
		{Stop: 1, Arrival: 45, Start: 45, Departure: 47, Delivered: 4, Distance: 4},
		{Stop: vrp.Nowhere, Arrival: 47, Start: 47, Departure: 47, Delivered: 4, Distance: 4},
	}
	s := vrp.Solution{Routes: [][]int{{2, 1}}}
	if _, broken := vrp.Check(in, s); broken != nil || !slices.Equal(in.Timetables(s)[0].Visits, want) {
		t.Errorf("got %+v and %v", in.Timetables(s), broken)
	}
}

func TestSetupIsSavedOnlyAfterAStopAtTheSamePlace(t *testing.T) {
	stops := []vrp.Stop{{}, {Setup: 1}, {X: 1, Setup: 10}, {X: 1, Setup: 100}}
	for want, in := range map[float64]vrp.Instance{
		10:  {},
		101: {Places: []int{0, 1, 1, 2}},
		111: {Geometry: vrp.NoCoordinates, Distances: vrp.NewMatrix(4)},
	} {
		in.Stops = stops
		if got := in.Timetables(vrp.Solution{Routes: [][]int{{1, 2, 3}}})[0].Handling; got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestNoCrumbIsLeftAboard(t *testing.T) {
	in := &vrp.Instance{Stops: []vrp.Stop{{}, {Demand: 0.1}, {Demand: 0.2}}}
	if aboard := in.Timetables(vrp.Solution{Routes: [][]int{{1, 2}}})[0].Aboard[0]; aboard[2] != 0 || aboard[3] != 0 {
		t.Errorf("got %v", aboard)
	}
}

// windowedRoute draws one route along a line, in whole numbers, whose stops have up to four windows.
func windowedRoute(rng *rand.Rand) (*vrp.Instance, vrp.Solution) {
	upTo := func(n int) float64 { return float64(rng.IntN(n + 1)) }
	in := &vrp.Instance{Stops: []vrp.Stop{{Window: &vrp.Window{Open: upTo(5), Close: 5 + upTo(90)}}}, ExtraDepots: 1}
	var route []int
	for stop := range 1 + rng.IntN(6) {
		needs, opens := &vrp.Needs{}, upTo(10+10*stop)
		for range rng.IntN(5) {
			closes := opens + upTo(12)
			needs.Windows, opens = append(needs.Windows, vrp.Window{opens, closes}), closes+1+upTo(25)
		}
		in.Stops, route = append(in.Stops, vrp.Stop{X: upTo(6), Service: upTo(3), Needs: needs}), append(route, stop+1)
	}
	in.Stops = append(in.Stops, vrp.Stop{Window: &vrp.Window{Open: upTo(60), Close: 60 + upTo(100)}})
	v := vrp.VehicleType{Count: 1, Start: -rng.IntN(2), End: []int{vrp.Nowhere, 0, len(route) + 1}[rng.IntN(3)]}
	v.Shift = &vrp.Window{Open: upTo(10), Close: 50 + upTo(150)}
	in.Types = []vrp.VehicleType{v}
	return in, vrp.Solution{Routes: [][]int{route}}
}

func TestARouteLeavesAtTheFirstTimeThatMakesItsDutyShortestAndIsNoLater(t *testing.T) {
	rng, tarried, late := rand.New(rand.NewPCG(5, 6)), 0, 0
	for day := range 1000 {
		in, s := windowedRoute(rng)
		got, shift := valid(t, in).Timetables(s)[0], in.Types[0].Shift
		hours, _ := in.Hours(&in.Types[0])
		_, broken := vrp.Check(in, s)

		// A shift that opens later forces each departure in turn. It counts if Check finds no more, nor worse.
		best, shortest := 0.0, inf
		for shift.Open = hours.Open; shift.Open < 250; shift.Open++ {
			visits := slices.Collect(in.Schedule(s.Routes[0]))
			_, faults := vrp.Check(in, s)
			if duty := visits[len(visits)-1].Start - shift.Open; duty < shortest && slices.Equal(faults, broken) {
				best, shortest = shift.Open, duty
			}
		}
		if got.Visits[0].Departure != best || got.Duty != shortest || got.Duty != got.Driving+got.Handling+got.Waiting {
			t.Fatalf("day %d: want a duty of %v from %v, got %+v", day, shortest, best, got)
		}
		if best > hours.Open && broken != nil {
			late++
		} else if best > hours.Open {
			tarried++
		}
	}
	if tarried < 150 || late < 50 {
		t.Errorf("only %d routes in time and %d late ones left after they could", tarried, late)
	}
}

func TestTheLatestDepartureIsInTimeOnAClockAsLargeAsUnixTime(t *testing.T) {
	const dawn, stops = 1.8e9, 60
	for tenths := 1.0; tenths < 10; tenths++ {
		in := &vrp.Instance{
			Stops: slices.Repeat([]vrp.Stop{{Service: tenths / 10}}, 1+stops),
			Types: []vrp.VehicleType{{Count: 1, Costs: &vrp.Costs{Duty: 1}}},
		}
		in.Stops[0] = vrp.Stop{Window: &vrp.Window{Open: dawn, Close: inf}}
		in.Stops[stops].Window = &vrp.Window{Open: dawn + 1000, Close: dawn + 1000}
		for i := range in.Stops {
			in.Stops[i].X = float64(i) * tenths / 7
		}
		s := vrp.Solution{Routes: [][]int{listOf(stops, func(i int) int { return i + 1 })}}
		if _, broken := vrp.Check(in, s); broken != nil || in.Timetables(s)[0].Waiting > 0.001 {
			t.Errorf("with %v tenths: %v, and a wait of %v", tenths, broken, in.Timetables(s)[0].Waiting)
		}
	}
}

func TestAScheduleIsTheTimetableOfARouteThatCannotTarry(t *testing.T) {
	for seed := range 300 {
		in, _ := randomDay(seed, 4)
		hours, _ := in.Hours(&in.Fleet()[0])
		if start := in.Fleet()[0].Start; start != vrp.Nowhere {
			in.Stops[start].Window = &vrp.Window{Open: hours.Open, Close: hours.Open}
			route := []int{3, 1, 4}
			want := in.Timetables(vrp.Solution{Routes: [][]int{route}})[0].Visits[1:]
			if got := slices.Collect(in.Schedule(route)); !slices.Equal(got, want) {
				t.Fatalf("seed %d: got %v, want %v", seed, got, want)
			}
		}
	}
}

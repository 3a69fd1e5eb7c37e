package vrp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

func TestExplainGivesEachCauseWithItsNumbers(t *testing.T) {
	none := math.Inf(1)
	in := &vrp.Instance{
		Capacity: 10,
		Stops: []vrp.Stop{
			{Window: &vrp.Window{Close: 100}},
			{Service: 1},
			{Demand: 11},
			{Window: &vrp.Window{Close: 5}},
			{Window: &vrp.Window{Close: 6}},
			{Window: &vrp.Window{Open: 95, Close: 99}, Service: 2},
			{},
			{},
		},
		Distances: vrp.Matrix{
			{0, 2, 1, 50, 50, 1, none, 1},
			{2, 0, none, 3, 3, none, none, none},
			{1, none, 0, 1, none, none, 1, none}, // these short ways pass a stop that is too heavy
			{1, none, none, 0, none, none, none, none},
			{1, none, none, none, 0, none, none, none},
			{50, 1, none, none, none, 0, none, none},
			{1, none, none, none, none, none, 0, none},
			{none, none, none, none, none, none, none, 0},
		},
	}
	want := []vrp.Omission{
		{Stop: 1, Cause: vrp.NotPlanned},
		{Stop: 2, Cause: vrp.TooHeavy, Value: 11, Limit: 10},
		{Stop: 3, Cause: vrp.ClosesTooSoon, Value: 6, Limit: 5},
		{Stop: 4, Cause: vrp.NoDetour},
		{Stop: 5, Cause: vrp.NoReturn, Value: 97, Limit: 96},
		{Stop: 6, Cause: vrp.NoRoadThere},
		{Stop: 7, Cause: vrp.NoRoadBack},
	}
	if got := in.Explain(vrp.Solution{}); !slices.Equal(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

// tightDay draws a few stops whose windows are hard to meet, with a one-way matrix or with rounded coordinates.
func tightDay(rng *rand.Rand) *vrp.Instance {
	const n = 6
	in := &vrp.Instance{Stops: make([]vrp.Stop, n), Capacity: 5, Rounding: vrp.Rounding(rng.IntN(3))}
	in.Stops[0].Window = &vrp.Window{Close: 7}
	for i := 1; i < n; i++ {
		opens := float64(rng.IntN(4))
		in.Stops[i] = vrp.Stop{
			X: 4 * rng.Float64(), Y: rng.Float64(), Demand: float64(rng.IntN(7) / 3 * 3), Service: float64(rng.IntN(4) / 3),
			Window: &vrp.Window{Open: opens, Close: opens + float64(rng.IntN(3))},
		}
	}
	if rng.IntN(2) == 0 {
		in.Durations = vrp.NewMatrix(n)
		for i := range n * n {
			in.Durations[i/n][i%n] = []float64{0, 1, 2, 6, math.Inf(1)}[rng.IntN(5)]
		}
	}
	return in
}

// markServable marks the stops of every feasible route that starts with the given one.
func markServable(in *vrp.Instance, route []int, servable []bool) {
	if _, broken := vrp.Check(in, vrp.Solution{Routes: [][]int{route}}); len(broken) == 0 {
		for _, stop := range route {
			servable[stop] = true
		}
	}
	for stop := 1; stop < len(in.Stops); stop++ {
		if !slices.Contains(route, stop) {
			markServable(in, append(route, stop), servable)
		}
	}
}

func TestExplainNeverCallsAServableStopImpossible(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	proved, byDetour := 0, 0
	for range 500 {
		in := tightDay(rng)
		servable := make([]bool, len(in.Stops))
		markServable(in, nil, servable)
		for _, o := range in.Explain(vrp.Solution{}) {
			switch {
			case o.Cause.Proved() && servable[o.Stop]:
				t.Fatalf("%+v, but a route serves it in %+v", o, in)
			case o.Cause.Proved():
				proved++
			case o.Cause == vrp.NoDetour && servable[o.Stop]:
				byDetour++
			}
		}
	}
	if proved < 100 || byDetour < 20 {
		t.Errorf("only %d proofs and %d stops that need a detour were tried", proved, byDetour)
	}
}

// farFlungDay has stops along a line, with rounded distances. The last closes before a direct trip can reach it.
func farFlungDay(n int, service float64) *vrp.Instance {
	in := &vrp.Instance{Stops: make([]vrp.Stop, n+1), Rounding: vrp.Nearest}
	for i := 1; i <= n; i++ {
		in.Stops[i] = vrp.Stop{X: 1.4 * float64(i), Service: service}
	}
	in.Stops[n].Window = &vrp.Window{Close: float64(n)}
	return in
}

func TestExplainStaysSoundWhereItCannotTryEveryDetour(t *testing.T) {
	const n = 20_000
	// Without service, each step of 1.4 rounds to 1, and the stops on the way lead to the last just in time.
	for service, want := range map[float64]vrp.Cause{0: vrp.NoDetour, 1: vrp.ClosesTooSoon} {
		if got := farFlungDay(n, service).Explain(vrp.Solution{})[n-1]; got.Cause != want {
			t.Errorf("with service %v: got %+v, want %s", service, got, want)
		}
	}
}

func BenchmarkExplain(b *testing.B) {
	in := farFlungDay(vrp.MaxStops, 1)
	for b.Loop() {
		in.Explain(vrp.Solution{})
	}
}

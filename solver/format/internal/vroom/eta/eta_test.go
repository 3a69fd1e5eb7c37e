package eta

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const horizon = 26 // no best timetable of a random route ends later

func randomRoute(rng *rand.Rand) []Step {
	draw := func(n int) float64 { return float64(rng.IntN(n)) }
	steps := make([]Step, 2+rng.IntN(4))
	for i := range steps {
		s := &steps[i]
		s.Break, s.Work, s.Forced.Close = i > 0 && i < len(steps)-1 && rng.IntN(2) == 0, draw(2), math.Inf(1)
		if i > 0 && !s.Break {
			s.Travel = draw(4)
		}
		for opens := draw(12); opens < 10; opens += 2 + draw(12) {
			s.Windows = append(s.Windows, Window{opens, opens + draw(2)})
		}
		switch rng.IntN(8) {
		case 0:
			s.Forced.Open = draw(10)
		case 1:
			s.Forced.Close = draw(12)
		}
	}
	return steps
}

// timetables visits every way to time a route.
func timetables(steps []Step, starts []float64, arrival float64, visit func([]float64)) {
	i := len(starts)
	if i == len(steps) {
		visit(starts)
		return
	}
	s, earliest := steps[i], steps[i].Forced.Open
	if i > 0 {
		earliest = max(earliest, starts[i-1]+steps[i-1].Work)
	}
	if !s.Break {
		earliest = max(earliest, arrival+s.Travel)
	}
	for start := earliest; start <= min(horizon, s.Forced.Close); start++ {
		next := start + s.Work
		if s.Break {
			next = arrival + s.Work
		}
		timetables(steps, append(starts, start), next, visit)
	}
}

func judge(steps []Step, starts []float64) [3]float64 {
	score := [3]float64{1: starts[len(starts)-1] - starts[0]}
	for i, start := range starts {
		var missed float64
		for k, w := range steps[i].Windows {
			if by := max(0, w.Open-start, start-w.Close); k == 0 || by < missed {
				missed = by
			}
		}
		score[0], score[2] = score[0]+missed, score[2]+start
	}
	return score
}

func TestTheTimesAreTheBestOfAll(t *testing.T) {
	rng, conflicts := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		steps := randomRoute(rng)
		got, err := Choose(steps)
		best, possible := [3]float64{math.Inf(1)}, false
		timetables(steps, make([]float64, 0, len(steps)), 0, func(starts []float64) {
			if score := judge(steps, starts); slices.Compare(score[:], best[:]) < 0 {
				best = score
			}
			possible = possible || slices.Equal(starts, got)
		})
		if err != nil && math.IsInf(best[0], 1) {
			conflicts++
		} else if !possible || judge(steps, got) != best {
			t.Fatalf("%+v starts at %v with the error %v, and the best score is %v", steps, got, err, best)
		}
	}
	if conflicts == 0 {
		t.Error("no route had a conflict")
	}
}

func TestAMissIsForTheNearestWindow(t *testing.T) {
	s := Step{Windows: []Window{{10, 20}, {30, 40}}}
	for start, want := range map[float64]float64{7: -3, 10: 0, 22: 2, 29: -1, 40: 0, 45: 5} {
		if got := s.Miss(start); got != want {
			t.Errorf("a start at %g misses by %g, want %g", start, got, want)
		}
	}
}

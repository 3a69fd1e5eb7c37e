package warehouse

import (
	"iter"
	"math"
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

// A solution has passed the check. Its routes are never changed, so that solutions and the shared plan can share them.
type solution struct {
	vrp.Solution // with no empty route, and with Types just if the instance has some
	score        vrp.Score
	cost         float64 // what ranks it; set when it comes to the pool
	sender       *actor
	at           time.Duration
	kept         bool // its sender has had the credit
}

// credit counts the solution as kept, once, though it may enter the pool both as it came and polished.
func (s *solution) credit() {
	if !s.kept {
		s.kept = true
		s.sender.Kept++
	}
}

// check returns the routes as a solution, or nil if they break a rule.
func (w *Warehouse) check(routes [][]int, types []int, sender *actor) *solution {
	s := vrp.Solution{Routes: routes}
	if len(w.in.Types) > 0 {
		s.Types = append([]int{}, types...)
	}
	score, violations := vrp.Check(w.in, s)
	if len(violations) > 0 {
		w.dropped.Infeasible++
		return nil
	}
	return &solution{Solution: s.Compact(), score: score, sender: sender, at: w.clock.at}
}

// An arc is a [vrp.Arc] in one word, which makes a faster key. The first of a route holds its vehicle type too, so that
// the same routes on other vehicles are another solution.
type arc uint64

const fromShift, typeShift = 32, 52

func (a arc) unpack() vrp.Arc {
	return vrp.Arc{From: int(a % (1 << typeShift) >> fromShift), To: int(a & math.MaxUint32)}
}

func (s *solution) arcs() iter.Seq[arc] {
	return func(yield func(arc) bool) {
		for r, route := range s.Routes {
			from := arc(s.Type(r)) << typeShift
			for _, to := range route {
				if !yield(from | arc(to)) {
					return
				}
				from = arc(to) << fromShift
			}
			if !yield(from) {
				return
			}
		}
	}
}

// fingerprint is the same for the same routes in any order. Their arcs would not do: those are the same whichever
// vehicle makes a trip.
func (s *solution) fingerprint() (sum uint64) {
	for r, route := range s.Routes {
		x := mix(uint64(s.Type(r)))
		for _, stop := range route {
			x = mix(x ^ uint64(stop))
		}
		sum += x
	}
	return sum
}

// mix is a step of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// soft returns the part of a score that an annealing may worsen.
func soft(o vrp.Objective, score *vrp.Score) *float64 {
	if o == vrp.Cost {
		return &score.Cost
	}
	return &score.Distance
}

// compareFirm is the objective's order by what comes before the soft part of a score.
func compareFirm(o vrp.Objective, a, b vrp.Score) int {
	if a.Distance = b.Distance; o == vrp.Cost {
		a.Cost, a.Vehicles = b.Cost, b.Vehicles
	}
	return o.Compare(a, b)
}

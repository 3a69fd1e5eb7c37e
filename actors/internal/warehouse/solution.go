package warehouse

import (
	"math"
	"slices"
	"time"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
)

// A solution has passed the check. Its routes are never changed, so that solutions and the shared plan can share them.
type solution struct {
	routes [][]int
	score  vrp.Score
	cost   float64 // what ranks it; set when it comes to the pool
	sender *actor
	at     time.Duration
	kept   bool // its sender has had the credit
}

// credit counts the solution as kept, once, though it may enter the pool both as it came and polished.
func (s *solution) credit() {
	if !s.kept {
		s.kept = true
		s.sender.Kept++
	}
}

// check returns the routes as a solution, or nil if they break a rule.
func (w *Warehouse) check(routes [][]int, sender *actor) *solution {
	score, violations := vrp.Check(w.in, vrp.Solution{Routes: routes})
	if len(violations) > 0 {
		w.dropped.Infeasible++
		return nil
	}
	routes = slices.DeleteFunc(routes, func(route []int) bool { return len(route) == 0 })
	return &solution{routes: routes, score: score, sender: sender, at: w.clock.at}
}

// An arc is a [vrp.Arc] in one word, which makes a faster key.
type arc uint64

func packArc(a vrp.Arc) arc   { return arc(a.From)<<32 | arc(a.To) }
func (a arc) unpack() vrp.Arc { return vrp.Arc{From: int(a >> 32), To: int(a & math.MaxUint32)} }

func (s *solution) appendArcs(arcs []arc) []arc {
	for a := range (vrp.Solution{Routes: s.routes}).Arcs() {
		arcs = append(arcs, packArc(a))
	}
	return arcs
}

// fingerprint is the same for the same routes in any order.
func (s *solution) fingerprint() (sum uint64) {
	for a := range (vrp.Solution{Routes: s.routes}).Arcs() {
		x := uint64(packArc(a)) // mixed as by SplitMix64
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		sum += x ^ x>>31
	}
	return sum
}

// weigh returns the weighted sum of a solution's time on the road, distance, waiting and slack. A customer who never
// closes adds no slack.
func weigh(in *vrp.Instance, s *solution, w configs.Weights) float64 {
	if w == (configs.Weights{Distance: w.Distance}) {
		return w.Distance * s.score.Distance
	}
	var driving, wait, slack float64
	for _, route := range s.routes {
		left := in.Stops[0].Hours().Open
		for visit := range in.Schedule(route) {
			driving, wait, left = driving+visit.Arrival-left, wait+visit.Wait(), visit.Departure
			if closes := in.Stops[visit.Stop].Hours().Close; visit.Stop != 0 && !math.IsInf(closes, 1) {
				slack += closes - visit.Start
			}
		}
	}
	// The conversions forbid fused multiply-adds, so that a recording replays on any processor.
	return float64(w.Time*driving) + float64(w.Distance*s.score.Distance) + float64(w.Wait*wait) + float64(w.Slack*slack)
}

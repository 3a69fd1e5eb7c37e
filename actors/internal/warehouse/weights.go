package warehouse

import (
	"math"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
)

// weigh returns the weighted sum of a solution's time on the road, distance, waiting and slack. Under the objective
// cost, the cost stands for the distance.
func (p *pool) weigh(s *solution) float64 {
	w, distance := p.weights, *soft(p.in.Objective, &s.score)
	if w == (configs.Weights{Distance: w.Distance}) {
		return w.Distance * distance
	}
	times := earliestTimes
	if p.rich {
		times = timetabledTimes
	}
	driving, wait, slack := times(p.in, s.Solution)
	// The conversions forbid fused multiply-adds, so that a recording replays on any processor.
	return float64(w.Time*driving) + float64(w.Distance*distance) + float64(w.Wait*wait) + float64(w.Slack*slack)
}

// earliestTimes sums over routes that leave when the depot opens, as the paper's do.
func earliestTimes(in *vrp.Instance, s vrp.Solution) (driving, wait, slack float64) {
	for _, route := range s.Routes {
		left := in.Stops[0].Hours().Open
		for visit := range in.Schedule(route) {
			driving, wait, left = driving+visit.Arrival-left, wait+visit.Wait(), visit.Departure
			if visit.Stop != 0 {
				slack += slackAt(in, visit)
			}
		}
	}
	return driving, wait, slack
}

func timetabledTimes(in *vrp.Instance, s vrp.Solution) (driving, wait, slack float64) {
	for _, t := range in.Timetables(s) {
		driving, wait = driving+t.Driving, wait+t.Waiting
		for _, visit := range t.Served() {
			slack += slackAt(in, visit)
		}
	}
	return driving, wait, slack
}

// slackAt is zero for a customer who never closes.
func slackAt(in *vrp.Instance, visit vrp.Visit) float64 {
	if closes := in.Stops[visit.Stop].WindowAt(visit.Start).Close; !math.IsInf(closes, 1) {
		return closes - visit.Start
	}
	return 0
}

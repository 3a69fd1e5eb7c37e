package vrp

import "fmt"

// MaxPriority is the highest priority of a stop.
const MaxPriority = 1_000_000

// Optional reports whether the stop has a prize, and so may be left out.
func (s Stop) Optional() bool { return s.Prize > 0 }

// mustPay reports whether the stop is worth serving only for its prize.
func (s *Stop) mustPay() bool { return s.Prize > 0 && s.Priority == 0 }

// Forgone returns the part of a solution's score that does not come from its routes: that of the customers that it
// leaves out, and of its idle vehicles.
func (in *Instance) Forgone(s Solution) Score {
	t := Timetable{ties: in.Ties()}
	return t.forgone(in, in.served(s), len(s.Compact().Routes))
}

func (t *Timetable) forgone(in *Instance, served []bool, vehicles int) (score Score) {
	for stop := 1; stop < len(served); stop++ {
		if tie := t.tie(stop); !served[stop] && (tie.Group == nil || tie.Group[0] == stop) && t.missed(stop, served) {
			score.forgo(&in.Stops[stop], tie)
		}
	}
	score.Cost += in.idleCost(vehicles)
	return score
}

// forgo counts a customer that is left out.
func (score *Score) forgo(s *Stop, tie *Tie) {
	if score.Priority += s.Priority; tie.Urgent() {
		score.Priority += LockedPriority
	}
	if s.Prize > 0 {
		score.Cost += s.Prize
	} else {
		score.Unserved++
	}
}

var worthRule = rule{
	name:   "priorities or prizes",
	inStop: func(s *Stop) bool { return s.Priority != 0 || s.Prize != 0 },
	validStop: func(_ *Instance, s *Stop) error {
		if s.Priority < 0 || s.Priority > MaxPriority {
			return fmt.Errorf("its priority is %d; it must be from 0 to %d", s.Priority, MaxPriority)
		}
		return validateCost("prize", s.Prize)
	},
}

package plan

import (
	"cmp"

	"github.com/caravan/caravan/solver/vrp"
)

// A Loss is what is given up by leaving customers out.
type Loss struct {
	Priority, Required int
	Prize              float64 // in ticks; zero unless the objective is cost
}

// Plus returns the sum of two losses.
func (l Loss) Plus(m Loss) Loss {
	return Loss{l.Priority + m.Priority, l.Required + m.Required, l.Prize + m.Prize}
}

// Minus returns the change from m to l.
func (l Loss) Minus(m Loss) Loss {
	return Loss{l.Priority - m.Priority, l.Required - m.Required, l.Prize - m.Prize}
}

// Rank returns the sign of what in a loss no saving can make up for.
func (l Loss) Rank() int { return cmp.Or(cmp.Compare(l.Priority, 0), cmp.Compare(l.Required, 0)) }

// Compare orders losses as the objective does.
func (l Loss) Compare(m Loss) int { return cmp.Or(l.Minus(m).Rank(), cmp.Compare(l.Prize, m.Prize)) }

// Worth returns the loss of a customer's order.
func (s *Space) Worth(c int32) Loss {
	if s.worth == nil {
		return Loss{Required: 1}
	}
	return s.worth[c]
}

// Optional reports whether a customer is served only if its prize pays.
func (s *Space) Optional(c int32) bool { return s.worth != nil && s.worth[c].Rank() == 0 }

// Afford returns the most that serving a customer may cost.
func (s *Space) Afford(c int32) int64 {
	if s.Optional(c) {
		return int64(min(s.worth[c].Prize, Unlimited))
	}
	return Unlimited
}

// Selective reports whether any customer has a priority or a prize.
func (s *Space) Selective() bool { return s.selective }

func (s *Space) appraise() {
	worth := make([]Loss, len(s.Stops))
	for c := int32(1); int(c) <= s.customers; c++ {
		lead, own := s.Lead(c), s.lossOf(c)
		if lead == c || lead != 0 && s.orders[c].shape != (group{}) {
			worth[lead] = worth[lead].Plus(own)
		}
		s.selective = s.selective || own != Loss{Required: 1}
	}
	for c := int32(1); int(c) <= s.customers; c++ {
		worth[c] = worth[s.Lead(c)]
	}
	if s.selective || s.orders != nil {
		s.worth = worth
	}
}

func (s *Space) lossOf(c int32) (loss Loss) {
	stop := &s.Instance.Stops[c]
	switch loss.Priority = stop.Priority; {
	case !stop.Optional():
		loss.Required = 1
	case s.Instance.Objective == vrp.Cost:
		loss.Prize = stop.Prize * s.ticks.distance
	}
	if s.ties != nil && s.ties[c].Urgent() {
		loss.Priority += vrp.LockedPriority
	}
	return loss
}

// Score returns the plan's score, for comparison under the instance's objective: under cost, the distance is not known.
// It says nothing of feasibility.
func (p *Plan) Score() vrp.Score {
	var loss Loss
	if p.worth == nil {
		loss.Required = p.Unserved()
	} else {
		worth, alone := p.worth[1:], p.orders == nil
		for i, at := range p.places[1 : 1+p.customers] {
			if at.route == Absent && (alone || p.Missed(int32(i+1))) {
				loss = loss.Plus(worth[i])
			}
		}
	}
	score := p.ScoreOf(p.cost, loss)
	if p.Instance.Objective == vrp.Cost {
		score.Cost += p.allIdle()
	}
	return score
}

// ScoreOf returns what a cost and a loss add to a score.
func (s *Space) ScoreOf(cost Cost, loss Loss) vrp.Score {
	score := vrp.Score{Priority: loss.Priority, Unserved: loss.Required, Vehicles: int(cost.Vehicles)}
	if s.Instance.Objective == vrp.Cost {
		score.Cost = s.Length(cost.Distance) + loss.Prize/s.ticks.distance
	} else {
		score.Distance = s.Length(cost.Distance)
	}
	return score
}

// Gain returns the worth of the unserved orders that a splice serves.
func (p *Plan) Gain(s Splice) (gain Loss) {
	for _, c := range s.Middle {
		if p.IsCustomer(c) && !p.Served(c) && (p.Lead(c) == c || p.orders[c].shape == group{}) {
			gain = gain.Plus(p.Worth(c))
		}
	}
	return gain
}

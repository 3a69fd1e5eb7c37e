package problem

import "github.com/caravan/caravan/solver/vrp"

// Paid returns what the route really costs: overtime is in it, and penalties are not.
func (r *Route) Paid() float64 { return r.Cost - r.Charges.Penalties() }

// A Bill takes the cost of a plan apart.
type Bill struct {
	// Paid is what the routes really cost, overtime included, and Forgone the prizes of the stops that are left out.
	Paid, Forgone float64
	// Charges are summed over the routes. Idle is the penalty for the vehicles that are not used.
	Charges vrp.Charges
	Idle    float64
	// Lateness and Overtime are lengths of time, and LateStops counts the stops that are served after they are due.
	Lateness, Overtime float64
	LateStops          int
}

// Bill sums a solution's [Problem.Routes].
func (p *Problem) Bill(s vrp.Solution, routes []Route) Bill {
	b := Bill{Forgone: p.Forgone(s)}
	if p.Instance.Fairness.Idle > 0 {
		b.Idle = p.Instance.Forgone(s).Cost - b.Forgone
	}
	for i := range routes {
		b.add(&routes[i])
	}
	return b
}

func (b *Bill) add(r *Route) {
	b.Paid += r.Paid()
	b.Lateness += r.Lateness
	b.Overtime += r.Overtime
	b.Charges.Overtime += r.Charges.Overtime
	b.Charges.Lateness += r.Charges.Lateness
	b.Charges.Handovers += r.Charges.Handovers
	b.Charges.Unevenness += r.Charges.Unevenness
	for _, v := range r.Visits {
		if v.Late > 0 {
			b.LateStops++
		}
	}
}

// Cost returns the money: what is paid, and what is forgone.
func (b Bill) Cost() float64 { return b.Paid + b.Forgone }

// Penalties returns what steered the search, and what nobody is paid. With the cost, it makes [vrp.Score.Cost].
func (b Bill) Penalties() float64 { return b.Charges.Penalties() + b.Idle }

// Forgone returns the sum of the prizes of the stops that a solution leaves out. A group's counts once.
func (p *Problem) Forgone(s vrp.Solution) float64 {
	in := *p.Instance
	in.Fairness.Idle = 0
	return in.Forgone(s).Cost
}

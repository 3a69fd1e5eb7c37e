package plan

// A Cost describes a route or a plan, or the change that a move makes to one.
type Cost struct {
	Distance int64 // or, under the objective cost, what the vehicles cost
	Overload int64 // load beyond the capacity, and the breaches of other rules on what a vehicle takes
	Warp     int64 // lateness, and whatever else a route has too much of by being too long
	Vehicles int64 // routes that are not empty
}

// Plus returns the sum of two costs.
func (c Cost) Plus(d Cost) Cost {
	return Cost{c.Distance + d.Distance, c.Overload + d.Overload, c.Warp + d.Warp, c.Vehicles + d.Vehicles}
}

// Minus returns the change from d to c.
func (c Cost) Minus(d Cost) Cost {
	return Cost{c.Distance - d.Distance, c.Overload - d.Overload, c.Warp - d.Warp, c.Vehicles - d.Vehicles}
}

// Feasible reports whether nothing is overloaded or late; of a change, whether it adds to neither.
func (c Cost) Feasible() bool { return c.Overload <= 0 && c.Warp <= 0 }

// Weights put a price, in ticks of distance, on a tick of overload and on a tick of warp.
type Weights struct {
	Overload, Warp float64
}

// Strict returns weights under which no distance makes up for the least breach.
func Strict() Weights { return Weights{Overload: 2 * Unlimited, Warp: 2 * Unlimited} }

// Unlimited is more than any distance, and less than any breach under [Strict] weights.
const Unlimited = 1 << 56

// Of returns the distance of a cost plus its penalties.
func (w Weights) Of(c Cost) float64 { return float64(c.Distance) + w.Penalty(c) }

// Penalty returns the price of a cost's overload and warp.
func (w Weights) Penalty(c Cost) float64 {
	return w.Overload*float64(c.Overload) + w.Warp*float64(c.Warp)
}

// A rate prices a breach without a branch, and cannot overflow.
type rate struct {
	weight  float64
	ceiling int64 // a breach whose price is beyond every limit
}

func (r *rate) set(weight float64) {
	if weight != r.weight {
		r.weight = min(weight, 2*Unlimited)
		r.ceiling = int64(min(2*Unlimited/r.weight, 1<<62))
	}
}

func (r *rate) of(breach int64) int64 { return int64(r.weight * float64(min(breach, r.ceiling))) }

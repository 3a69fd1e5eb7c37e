package plan

// A draft is a route that a move would make. It serves at least one customer. Its head never ends with a reload, nor
// does its tail begin with one.
type draft struct {
	vehicle *Vehicle
	head    []Visit // from the start
	middle  []int32
	tail    []Visit // to the end
	first   Cost    // by the first test

	findings
	spelt []int32
}

// findings are what is known of a draft besides its stops.
type findings struct {
	bundled   bool // its bundles are whole and in order
	partial   bool // the rest of its bundles may be added
	open      bool // more may follow its last stop
	banned    bool // a rule has forbidden it
	duty      int64
	uncharged int64 // its cost before the rules that charge
}

// last returns the stop at which the head ends, and next the one at which the tail begins.
func (d *draft) last() int32 { return d.head[len(d.head)-1].Stop }
func (d *draft) next() int32 { return d.tail[0].Stop }
func (d *draft) end() int32  { return d.tail[len(d.tail)-1].Stop }

// stops returns the customers and reloads in order, for a rule that walks the route.
func (d *draft) stops() []int32 {
	if len(d.spelt) == 0 {
		d.spelt = appendStops(append(appendStops(d.spelt, d.head[1:]), d.middle...), d.tail[:len(d.tail)-1])
	}
	return d.spelt
}

// forbid adds the price of so many breaches of a rule that no search may bend.
func (d *draft) forbid(cost Cost, breaches int64) Cost {
	cost.Distance, cost.Overload = cost.Distance+breaches*forbidden, cost.Overload+breaches
	d.banned = d.banned || breaches > 0
	return cost
}

func (p *Plan) draft(v *Vehicle, head []Visit, middle []int32, tail []Visit, first Cost) *draft {
	d := &p.scratch.draft
	d.vehicle, d.head, d.middle, d.tail, d.first = v, head, middle, tail, first
	d.findings, d.spelt = findings{partial: p.partial}, d.spelt[:0]
	if p.docks != nil {
		p.widen(d)
	}
	return d
}

func appendStops(list []int32, visits []Visit) []int32 {
	for i := range visits {
		list = append(list, visits[i].Stop)
	}
	return list
}

package plan

// affordableLegs is the most legs worth working out, with no table, to try every absent customer at every place.
const affordableLegs = 10_000_000

// Place puts an absent customer's order at its cheapest feasible place on a route in use, or failing that on a spare
// route. It reports whether there was any; for an optional customer, any that its prize pays for. With no table it
// looks beside the customer's neighbours, and further only if it can afford to.
func (p *Plan) Place(c int32) bool {
	if p.Met(c) { // another order may have brought it along
		return true
	}
	var s Insertion
	s.Begin(p, c, Strict(), p.Afford(c))
	if p.Tabled() {
		s.Everywhere()
	} else {
		s.Nearby()
	}
	if !s.Found() || p.Rich && !p.FleetFirst() {
		s.Alone()
	}
	if !s.Found() && !p.Tabled() && !p.Optional(c) && p.Unserved()*p.Customers() <= affordableLegs {
		s.Everywhere()
	}
	return s.Apply()
}

package postopt

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// near is how many neighbours a customer may displace, or end a chain beside.
const near = 10

// A chain is an ejection chain for distance (Glover, 1996). A customer leaves its route and takes the place of a
// neighbour on another, who does the same, until one finds room beside a neighbour or in the gap that the first left.
// Every link is on a route of its own, so each is priced against the plan as it stands.
type chain struct {
	depth int

	plan  *plan.Plan
	meter *search.Meter
	links []link // the first is the gap
}

// A link puts a customer, or nobody, in the place of the visits between two positions.
type link struct {
	route, after, from int
	guest              [1]int32
}

func (l *link) splice() plan.Splice {
	s := plan.Splice{Route: l.route, After: l.after, Tail: l.route, From: l.from}
	if l.guest[0] != 0 {
		s.Middle = l.guest[:]
	}
	return s
}

// improve starts a chain from each customer, makes those that shorten the plan, and reports whether any did.
func (ch *chain) improve(p *plan.Plan, meter *search.Meter) (improved bool) {
	ch.plan, ch.meter = p, meter
	for c := int32(1); int(c) <= p.Customers() && meter.Charge(1); c++ {
		r, at := p.Where(c)
		if r == plan.Absent || p.Pinned(c) {
			continue
		}
		ch.links = append(ch.links[:0], link{route: r, after: at - 1, from: at + 1})
		if change, ok := ch.price(&ch.links[0]); ok && ch.extend(c, change) {
			ch.apply()
			improved = true
		}
	}
	return improved
}

// apply makes the links in order, so that each guest has left its place before it takes the next. Only the guest of
// the gap, who comes from the last link, is put in out of turn.
func (ch *chain) apply() {
	p, gap := ch.plan, &ch.links[0]
	last := gap.guest[0]
	gap.guest[0] = 0
	for i := range ch.links {
		p.Apply(ch.links[i].splice())
	}
	if last != 0 {
		p.Insert(last, gap.route, gap.after)
	}
	p.Commit()
}

// extend looks for an end to a chain that has ejected c and changed the distance by so much. It follows only links
// after which the chain still gains, and on success leaves the chain in links.
func (ch *chain) extend(c int32, change int64) bool {
	if !ch.meter.Charge(8 * near) {
		return false
	}
	if len(ch.links) > 1 && ch.closeGap(c, change) {
		return true
	}
	neighbours := ch.plan.Near(c)
	for _, v := range neighbours[:min(near, len(neighbours))] {
		r, at := ch.plan.Where(v)
		if r == plan.Absent || slices.ContainsFunc(ch.links, func(l link) bool { return l.route == r }) {
			continue
		}
		guest, mayEject := [1]int32{c}, len(ch.links) <= ch.depth && !ch.plan.Pinned(v)
		if ch.follow(link{r, at - 1, at, guest}, 0, change) || ch.follow(link{r, at, at + 1, guest}, 0, change) ||
			mayEject && ch.follow(link{r, at - 1, at + 1, guest}, v, change) {
			return true
		}
	}
	return false
}

// follow adds a link that ejects a customer, or nobody, and keeps it if it leads to a shorter plan.
func (ch *chain) follow(l link, ejected int32, change int64) bool {
	ch.links = append(ch.links, l)
	added, ok := ch.price(&ch.links[len(ch.links)-1])
	if ok && change+added < 0 && (ejected == 0 || ch.extend(ejected, change+added)) {
		return true
	}
	ch.links = ch.links[:len(ch.links)-1]
	return false
}

// closeGap ends the chain by putting c where the first customer was, if that makes the plan shorter.
func (ch *chain) closeGap(c int32, change int64) bool {
	gap := &ch.links[0]
	empty, _ := ch.price(gap)
	gap.guest[0] = c
	if filled, ok := ch.price(gap); ok && change-empty+filled < 0 {
		return true
	}
	gap.guest[0] = 0
	return false
}

// price returns the distance that a link adds, and whether it is feasible and allowed.
func (ch *chain) price(l *link) (int64, bool) {
	move := l.splice()
	price := ch.plan.Price(move)
	return price.Distance, price.Feasible() && ch.plan.Allows(move)
}

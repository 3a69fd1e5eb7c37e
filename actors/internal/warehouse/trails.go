package warehouse

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

const (
	// mostTrails is how many successors of a customer are remembered.
	mostTrails = 12
	// largestLed is the most stops of a part that gets leads. It bounds a reply, at mostTrails arcs a stop.
	largestLed = 2000
	// fresh is the weight that an arc gains when it is driven, and one in fading of its weight goes at each new look.
	fresh, fading = 1 << 12, 32
)

// trails remember which customers have followed each one in the parts that came back. A searcher sees one part for one
// turn; the trails know what all have found worth driving, be it near or far.
type trails struct {
	from [][]trail // by customer, the heaviest first; nil in an unguided run
}

type trail struct {
	to, weight int32
}

// note takes in the arcs between the customers of some routes.
func (t *trails) note(routes [][]int) {
	for _, stops := range routes {
		for i := 1; i < len(stops); i++ {
			if from, to := stops[i-1], stops[i]; max(from, to) < len(t.from) && min(from, to) > 0 {
				t.from[from] = tread(t.from[from], int32(to))
			}
		}
	}
}

// tread fades a customer's trails, and deepens one. A new one takes the place of the faintest, if it must.
func tread(list []trail, to int32) []trail {
	for i := range list {
		list[i].weight -= list[i].weight / fading
	}
	at := slices.IndexFunc(list, func(t trail) bool { return t.to == to })
	if at < 0 {
		at = min(len(list), mostTrails-1)
		list = append(list[:at], trail{to: to})
	}
	for list[at].weight += fresh; at > 0 && list[at-1].weight < list[at].weight; at-- {
		list[at-1], list[at] = list[at], list[at-1]
	}
	return list
}

// leads lists the trails inside a part: each customer's heaviest, then each one's second, and so on.
func (t *trails) leads(l *lease) (arcs []vrp.Arc) {
	if t.from == nil || served(l.routes) > largestLed {
		return nil
	}
	for rank := range mostTrails {
		for _, r := range l.routes {
			for _, from := range r.stops {
				if from < len(t.from) && rank < len(t.from[from]) && l.holds(int(t.from[from][rank].to)) {
					arcs = append(arcs, vrp.Arc{From: from, To: int(t.from[from][rank].to)})
				}
			}
		}
	}
	return arcs
}

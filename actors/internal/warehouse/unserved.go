package warehouse

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// takeUnserved takes free unserved customers at random.
func (p *sharedPlan) takeUnserved(most int, rng *rand.Rand) (taken []int) {
	for len(taken) < most && len(p.unserved) > 0 {
		i, last := rng.IntN(len(p.unserved)), len(p.unserved)-1
		taken = append(taken, p.unserved[i])
		p.unserved[i] = p.unserved[last]
		p.unserved = p.unserved[:last]
	}
	return taken
}

// takeUnservedNear takes free unserved customers. Most are near the anchors. The rest are round one that is drawn from
// anywhere, where a new route may pay though none is near; with no anchors, all are.
func (p *sharedPlan) takeUnservedNear(anchors []int, most int, rng *rand.Rand) (taken []int) {
	const elsewhere = 4 // one in so many
	if len(p.unserved) <= most {
		taken, p.unserved = p.unserved, nil
		return taken
	}
	if len(anchors) > 0 {
		taken = p.takeNearest(anchors, most-shareOf(most, elsewhere), rng)
	}
	return append(taken, p.takeNearest([]int{p.drawUnserved(rng)}, most-len(taken), rng)...)
}

// drawUnserved returns the most urgent of a few.
func (p *sharedPlan) drawUnserved(rng *rand.Rand) int {
	drawn := p.unserved[rng.IntN(len(p.unserved))]
	for range seedDraws - 1 {
		if rival := p.unserved[rng.IntN(len(p.unserved))]; p.urgency(rival) > p.urgency(drawn) {
			drawn = rival
		}
	}
	return drawn
}

// urgency is how many times nearer than it is a customer seems.
func (p *sharedPlan) urgency(customer int) float64 {
	stop, urgency := &p.in.Stops[customer], 1.0
	if !stop.Optional() {
		urgency *= 4
	}
	if stop.Priority > 0 {
		urgency *= 2 + float64(4*stop.Priority)/float64(stop.Priority+10) // from 2 to 6
	}
	return urgency
}

// takeNearest takes so many of the free unserved customers, of which there must be enough.
func (p *sharedPlan) takeNearest(anchors []int, n int, rng *rand.Rand) []int {
	const shortlist = 8 // times as many as are needed
	remoteness := func(anchors []int) func(int) float64 {
		return func(customer int) float64 {
			return gap(p.in, anchors, customer) * (1 + rng.Float64()) / p.urgency(customer)
		}
	}
	candidates := p.unserved
	if len(candidates) > 2*shortlist*n {
		candidates = roughlyLeast(candidates, shortlist*n, remoteness(anchors[:1]))
	}
	taken := sortedBy(candidates, remoteness(anchors))[:n]
	isTaken := make([]bool, len(p.in.Stops))
	for _, customer := range taken {
		isTaken[customer] = true
	}
	p.unserved = slices.DeleteFunc(p.unserved, func(customer int) bool { return isTaken[customer] })
	return taken
}

// anchorsOf returns some stops that stand for the routes, those of the first route first.
func anchorsOf(routes []*route, rng *rand.Rand) (anchors []int) {
	const most = 48
	stops := slices.Concat(stopsOf(routes)...)
	if len(stops) == 0 {
		return nil
	}
	stride := shareOf(len(stops), most)
	for i := rng.IntN(stride); i < len(stops); i += stride {
		anchors = append(anchors, stops[i])
	}
	return anchors
}

// gap is the distance to a stop from the nearest anchor.
func gap(in *vrp.Instance, anchors []int, stop int) float64 {
	least := math.Inf(1)
	for _, anchor := range anchors {
		least = min(least, in.Distance(anchor, stop))
	}
	return least
}

type keyed struct {
	item int
	key  float64
}

// sortedBy returns the items by rising key, with ties in the order that they had. It asks for each key once.
func sortedBy(items []int, key func(int) float64) []int {
	order := make([]keyed, len(items))
	for i, item := range items {
		order[i] = keyed{i, key(item)}
	}
	slices.SortFunc(order, func(a, b keyed) int { return cmp.Or(cmp.Compare(a.key, b.key), a.item-b.item) })
	sorted := make([]int, len(items))
	for i, k := range order {
		sorted[i] = items[k.item]
	}
	return sorted
}

// roughlyLeast returns about n of the items, and at least an eighth of that, with the least keys. Of the keys,
// it sorts only a sample.
func roughlyLeast(items []int, n int, key func(int) float64) (least []int) {
	const stride = 8
	keys := make([]float64, len(items))
	var sample []float64
	for i, item := range items {
		if keys[i] = key(item); i%stride == 0 {
			sample = append(sample, keys[i])
		}
	}
	slices.Sort(sample)
	for i, item := range items {
		if keys[i] <= sample[n/stride] {
			least = append(least, item)
		}
	}
	return least
}

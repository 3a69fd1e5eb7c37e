package bench

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A mean is an average in the making, with the least and the most of its values.
type mean struct {
	count            int
	sum, least, most float64
}

func (m *mean) add(x float64) {
	if m.count == 0 {
		m.least, m.most = x, x
	}
	m.count, m.sum, m.least, m.most = m.count+1, m.sum+x, min(m.least, x), max(m.most, x)
}

func (m mean) value() float64 { return m.sum / float64(m.count) }

// figures say how one configuration did on a group of instances.
type figures struct {
	// These have a value for each seed: the group's sum, or a class's mean. The extra vehicles are always a sum.
	vehicles, distance, cost, unserved, extra, seedGap mean
	// These have a value for each run. A shared gap is of a run in which every configuration has one.
	gap, sharedGap, seconds mean
}

// A group is a row of a table.
type group struct {
	kind, name string
	instances  []*instance
}

// The kinds of group.
const (
	oneInstance = "instance"
	oneClass    = "class"
	total       = "total"
)

// divisor turns a class's sums into means, as the paper gives them.
func (g group) divisor() float64 {
	if g.kind == oneClass {
		return float64(len(g.instances))
	}
	return 1
}

// byCost reports whether every instance of the group is planned for cost. Only then does the group have one.
func (g group) byCost() bool {
	return !slices.ContainsFunc(g.instances, func(in *instance) bool { return !in.byCost() })
}

// bestKnown returns the group's best-known values, if every instance has them.
func (g group) bestKnown() (vehicles, distance, cost mean) {
	var sum vrp.Score
	for _, in := range g.instances {
		if in.best == nil {
			return vehicles, distance, cost
		}
		sum.Vehicles, sum.Distance = sum.Vehicles+in.best.Vehicles, sum.Distance+in.best.Distance
		sum.Cost += in.best.Cost
	}
	vehicles.add(float64(sum.Vehicles) / g.divisor())
	distance.add(sum.Distance / g.divisor())
	if g.byCost() {
		cost.add(sum.Cost / g.divisor())
	}
	return vehicles, distance, cost
}

func (b *benchmark) figures(g group, c *config) (f figures) {
	for _, seed := range b.Seeds {
		var sum vrp.Score
		var extra, gaps mean
		for _, in := range g.instances {
			r := b.result(in, c, seed)
			sum.Unserved, sum.Vehicles = sum.Unserved+r.Unserved, sum.Vehicles+r.Vehicles
			sum.Distance, sum.Cost = sum.Distance+r.Distance, sum.Cost+r.Cost
			f.seconds.add(r.Seconds)
			if in.best != nil && in.objective == vrp.Fleet && r.Unserved == 0 {
				extra.add(float64(r.Vehicles - in.best.Vehicles))
			}
			if gap, ok := in.gap(r.score()); ok {
				gaps.add(gap)
				f.gap.add(gap)
				if b.allHaveGaps(in, seed) {
					f.sharedGap.add(gap)
				}
			}
		}
		f.vehicles.add(float64(sum.Vehicles) / g.divisor())
		f.distance.add(sum.Distance / g.divisor())
		f.unserved.add(float64(sum.Unserved) / g.divisor())
		if g.byCost() {
			f.cost.add(sum.Cost / g.divisor())
		}
		if extra.count > 0 {
			f.extra.add(extra.sum)
		}
		if gaps.count > 0 {
			f.seedGap.add(gaps.value())
		}
	}
	return f
}

func (b *benchmark) allHaveGaps(in *instance, seed uint64) bool {
	return !slices.ContainsFunc(b.configs, func(c *config) bool {
		_, ok := in.gap(b.result(in, c, seed).score())
		return !ok
	})
}

// gap returns how far a distance, or a cost where that is the objective, is above the best known, in percent. Where
// vehicles come first, distances compare only between equal fleets.
func (in *instance) gap(s vrp.Score) (percent float64, ok bool) {
	best := in.best
	if best == nil || in.measure(*best) == 0 || s.Unserved > 0 ||
		in.objective == vrp.Fleet && s.Vehicles != best.Vehicles {
		return 0, false
	}
	return 100 * (in.measure(s)/in.measure(*best) - 1), true
}

func (in *instance) byCost() bool { return in.objective == vrp.Cost }

// measure returns the figure of which the gap is taken.
func (in *instance) measure(s vrp.Score) float64 {
	if in.byCost() {
		return s.Cost
	}
	return s.Distance
}

func (b *benchmark) instanceGroups() []group {
	groups := make([]group, len(b.instances))
	for i, in := range b.instances {
		groups[i] = group{oneInstance, in.name, b.instances[i : i+1]}
	}
	return groups
}

// classGroups lists the classes, then the total. With sets of several sizes, each set has a total of its own too.
func (b *benchmark) classGroups() []group {
	sorted := slices.SortedStableFunc(slices.Values(b.instances), func(x, y *instance) int {
		return cmp.Or(cmp.Compare(x.set, y.set), cmp.Compare(x.class, y.class))
	})
	var groups []group
	sets := splitBy(sorted, func(in *instance) int { return in.set })
	for _, set := range sets {
		size := ""
		if len(sets) > 1 && set[0].set > 0 {
			size = fmt.Sprint(" ", set[0].set)
		}
		for _, class := range splitBy(set, func(in *instance) string { return in.class }) {
			groups = append(groups, group{oneClass, class[0].class + size, class})
		}
		if size != "" {
			groups = append(groups, group{total, "Total" + size, set})
		}
	}
	return append(groups, b.everything())
}

func (b *benchmark) everything() group { return group{total, "Total", b.instances} }

// splitBy cuts a list wherever the key changes.
func splitBy[K comparable](list []*instance, key func(*instance) K) (parts [][]*instance) {
	for i, in := range list {
		if i == 0 || key(in) != key(list[i-1]) {
			parts = append(parts, nil)
		}
		parts[len(parts)-1] = append(parts[len(parts)-1], in)
	}
	return parts
}

package quick

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A task is what goes onto a route as a whole: a customer, a bundle, or one of a group.
type task struct {
	parts      []part
	choice     bool // whether just one of the parts is served
	importance float64
	locked     int     // of its customers, to a vehicle
	worth      float64 // the most that serving it may cost
}

// A part is a customer, with its delivery if it is the pickup of a shipment.
type part struct {
	stop, delivery int
}

func (p part) appendTo(route []int) []int {
	if route = append(route, p.stop); p.delivery != 0 {
		return append(route, p.delivery)
	}
	return route
}

// listTasks returns those that a solution leaves to do after its locked heads: the most important first, and then along
// the curve.
func (w *weaver) listTasks(s vrp.Solution) (tasks []*task) {
	waiting, listed := w.in.Unserved(s), make([]bool, len(w.in.Stops))
	sortAlongCurve(w.in, waiting)
	for _, stop := range waiting {
		tie := &w.ties[stop]
		if listed[stop] || tie.AtHead || tie.Locked && !tie.Urgent() || w.followsPickup(stop) {
			continue
		}
		stops := slices.Concat(tie.Bundle, tie.Group)
		if stops == nil {
			stops = []int{stop}
		}
		for _, stop := range stops {
			listed[stop] = true
		}
		if k := w.newTask(stops); k.worth > 0 {
			tasks = append(tasks, k)
		}
	}
	sortByImportance(tasks)
	return tasks
}

// sortByImportance puts the most important first, and keeps the order of the equal.
func sortByImportance(tasks []*task) {
	slices.SortStableFunc(tasks, func(a, b *task) int { return cmp.Compare(b.importance, a.importance) })
}

// followsPickup reports whether a customer is the delivery of a part.
func (w *weaver) followsPickup(stop int) bool {
	s := w.ties[stop].Shipment
	return s != nil && s.Delivery == stop && !w.ties[s.Pickup].AtHead
}

func (w *weaver) newTask(stops []int) *task {
	k := &task{choice: w.ties[stops[0]].Group != nil}
	for i, stop := range stops {
		s, tie := &w.in.Stops[stop], &w.ties[stop]
		if k.importance = max(k.importance, importance(s)); tie.Urgent() && (!k.choice || k.locked == 0) {
			k.locked++
		}
		if w.in.Objective == vrp.Cost && (i == 0 || !k.choice) {
			k.worth += s.Prize
		}
		if tie.Shipment != nil && tie.Shipment.Pickup == stop {
			k.parts = append(k.parts, part{stop, tie.Shipment.Delivery})
		} else if !w.followsPickup(stop) {
			k.parts = append(k.parts, part{stop: stop})
		}
	}
	if k.importance += float64(k.locked) * vrp.LockedPriority; k.importance > 0 {
		k.worth = math.Inf(1)
	}
	return k
}

// sortOwn parts the tasks that go to one type before any others, by type, from the rest. A lock with a price counts
// only where no other task is more important.
func (w *weaver) sortOwn(tasks []*task) (own [][]*task, rest []*task) {
	own = make([][]*task, len(w.fleet))
	var top float64
	for _, k := range tasks {
		tie := &w.ties[k.parts[0].stop]
		if tie.Urgent() {
			own[tie.Type] = append(own[tie.Type], k)
		} else if top = max(top, k.importance); k.importance == top && tie.Usual != nil && tie.Usual.Type != vrp.NoType {
			own[tie.Usual.Type] = append(own[tie.Usual.Type], k)
		} else {
			rest = append(rest, k)
		}
	}
	for _, tasks := range own {
		slices.SortStableFunc(tasks, func(a, b *task) int { return w.turn(a) - w.turn(b) })
	}
	return own, rest
}

// turn puts the tasks that are locked in an order first, in that order, and then those whose goods are aboard.
func (w *weaver) turn(k *task) int {
	turn := math.MaxInt
	for _, p := range k.parts {
		for _, stop := range p.appendTo(nil) {
			if tie := &w.ties[stop]; tie.Rank > 0 {
				turn = min(turn, tie.Rank)
			} else if tie.Aboard || tie.Shipment != nil && w.ties[tie.Shipment.Pickup].AtHead {
				turn = min(turn, vrp.MaxStops+1)
			}
		}
	}
	return turn
}

package vrp

import (
	"fmt"
	"slices"
)

// A Tie is what the shipments, sets, groups and locks of an instance come to for one stop. Its lists are for reading.
type Tie struct {
	Shipment *Shipment // that it is an end of, or nil
	// Bundle has the customers, this one among them, who are served on one route or not at all. It is nil if there is
	// no other. The customers of a locked head are a bundle, even a single one.
	Bundle []int
	// Group has the customers, this one among them, of whom one is served. The first counts for all in a score.
	Group []int
	// Spare says that another of its group is at a locked head. It is never served, and never missed.
	Spare bool

	// Locked says that only Type may serve it, by a lock of its own or of a customer to whom it is tied.
	Locked bool
	Type   int
	// AtHead and Aboard say that a lock holds it so. Rank is its place in a lock that is [InOrder], from 1.
	AtHead, Aboard bool
	Rank           int
	// Usual is its lock that has a price, or nil.
	Usual *Lock
}

// Urgent reports whether the stop is locked to a vehicle, and so counts for [LockedPriority].
func (t *Tie) Urgent() bool { return t.Locked && t.Type != NoType }

// Ties returns a tie for each stop of a valid instance, or nil if it has no shipment, set, group or lock.
func (in *Instance) Ties() []Tie {
	if len(in.Shipments)+len(in.Together)+len(in.OneOf)+len(in.Locks) == 0 {
		return nil
	}
	ties := make([]Tie, len(in.Stops))
	for i := range in.Shipments {
		s := &in.Shipments[i]
		ties[s.Pickup].Shipment, ties[s.Delivery].Shipment = s, s
	}
	in.tieLocks(ties)
	in.tieBundles(ties)
	in.tieGroups(ties)
	return ties
}

var noTie Tie

func (t *Timetable) tie(stop int) *Tie {
	if t.ties == nil {
		return &noTie
	}
	return &t.ties[stop]
}

// bind readies a timetable for the routes of an instance.
func (t *Timetable) bind(in *Instance) {
	if t.ties = in.Ties(); t.ties != nil {
		t.places = make([]int, len(t.ties))
	}
}

// bundles returns the customers that shipments and sets join, directly or through others.
func (in *Instance) bundles() (bundles [][]int) {
	leaders := make([]int, len(in.Stops)) // zero for a stop that is not joined
	leader := func(stop int) int {
		for leaders[stop] != stop && leaders[stop] != 0 {
			stop, leaders[stop] = leaders[stop], leaders[leaders[stop]]
		}
		leaders[stop] = stop
		return stop
	}
	join := func(a, b int) { a, b = leader(a), leader(b); leaders[max(a, b)] = min(a, b) }
	for _, s := range in.Shipments {
		join(s.Pickup, s.Delivery)
	}
	for _, set := range in.Together {
		for i := 1; i < len(set); i++ {
			join(set[0], set[i])
		}
	}
	numbers := make([]int, len(in.Stops))
	for stop := range leaders {
		switch {
		case leaders[stop] == 0:
		case leader(stop) == stop:
			numbers[stop], bundles = len(bundles), append(bundles, append(make([]int, 0, 2), stop))
		default:
			bundles[numbers[leader(stop)]] = append(bundles[numbers[leader(stop)]], stop)
		}
	}
	return bundles
}

// tieBundles spreads each lock to the rest of its bundle. A bundle that reaches into a locked head falls apart into
// its shipments and single customers, for what is done cannot depend on what is not.
func (in *Instance) tieBundles(ties []Tie) {
	for _, bundle := range in.bundles() {
		locked := slices.IndexFunc(bundle, func(stop int) bool { return ties[stop].Locked && !ties[stop].Urgent() })
		if locked < 0 {
			locked = slices.IndexFunc(bundle, func(stop int) bool { return ties[stop].Locked })
		}
		begun := slices.ContainsFunc(bundle, func(stop int) bool { return ties[stop].AtHead })
		for _, stop := range bundle {
			t := &ties[stop]
			if locked >= 0 && !t.AtHead {
				t.Locked, t.Type = true, ties[bundle[locked]].Type
			}
			if s := t.Shipment; !begun {
				t.Bundle = bundle
			} else if s != nil && !ties[s.Pickup].AtHead {
				t.Bundle = []int{s.Pickup, s.Delivery}
			}
		}
	}
}

// A roll holds the customers that the lists of one kind have named.
type roll struct {
	in   *Instance
	kind string
	seen []bool
}

func (in *Instance) newRoll(kind string) roll { return roll{in, kind, make([]bool, len(in.Stops))} }

func (r roll) add(stops ...int) error {
	for _, stop := range stops {
		switch {
		case !r.in.isCustomer(stop):
			return fmt.Errorf("stop %d is no customer", stop)
		case r.seen[stop]:
			return flawf("%s is named twice, and can be in only one %s", r.in.stopName(stop), r.kind)
		}
		r.seen[stop] = true
	}
	return nil
}

func nameOf(kind string, index int, id string) string {
	if id == "" {
		return fmt.Sprintf("%s %d", kind, index)
	}
	return fmt.Sprintf("%s %q", kind, id)
}

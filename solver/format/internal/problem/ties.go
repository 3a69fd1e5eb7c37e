package problem

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// Ties are what a table or Caravan's JSON says between stops. They go by id, so the stops may be put in any order.
type Ties struct {
	Shipments       []Shipment
	Together, OneOf []Party
	Locks           []Lock
}

// A Shipment is a [vrp.Shipment] by id.
type Shipment struct {
	Line             int
	Pickup, Delivery string
	Amounts          []float64 // by kind of load, or empty
	MaxRide          float64
}

// A Party is some stops that a line names together.
type Party struct {
	Line int
	IDs  []string
}

// A Lock is a [vrp.Lock] by id.
type Lock struct {
	Party
	Vehicle string
	Hold    vrp.Hold
	Price   float64
}

// AddTies ties the stops that have been added. The locks wait for [Problem.SettleLocks], as a fleet may yet come.
func (l *StopList) AddTies(ties Ties) {
	if l.Src.Failed() || len(ties.Shipments)+len(ties.Together)+len(ties.OneOf)+len(ties.Locks) == 0 {
		return
	}
	p, in := l.Problem, l.Problem.Instance
	p.mentions.tieLines = map[string][]int{}
	stops := p.IDIndex()
	shipped := l.newRoll(stops, "shipment")
	for _, s := range ties.Shipments {
		if ends := shipped.find(Party{s.Line, []string{s.Pickup, s.Delivery}}); len(ends) == 2 {
			in.Shipments = append(in.Shipments, l.shipment(s, ends[0], ends[1]))
		}
	}
	in.Together = l.newRoll(stops, "set for the same vehicle").findAll(ties.Together, vrp.MaxTogether)
	in.OneOf = l.newRoll(stops, "group").findAll(ties.OneOf, vrp.MaxGroup)
	p.locks = ties.Locks
}

func (l *StopList) shipment(s Shipment, pickup, delivery int) vrp.Shipment {
	from := l.Problem.Instance.Stops[pickup]
	amounts := l.amounts(Entry{ID: from.ID, Line: s.Line}, "shipment", s.Amounts)
	for _, amount := range amounts {
		l.checkAmount(s.Line, from, "shipment", amount)
	}
	l.checkAmount(s.Line, from, "limit on the ride", s.MaxRide)
	l.shareGoods(s.Line, pickup, delivery)
	return vrp.Shipment{Pickup: pickup, Delivery: delivery, Amounts: amounts, MaxRide: s.MaxRide}
}

// A roll finds the customers of one kind of tie, each of whom may be in one.
type roll struct {
	*StopList
	stops IDIndex
	kind  string
	seen  map[int]int // by stop, the line
}

func (l *StopList) newRoll(stops IDIndex, kind string) roll {
	return roll{l, stops, kind, map[int]int{}}
}

func (r roll) find(party Party) (found []int) {
	p := r.Problem
	for _, id := range party.IDs {
		stop, known := r.stops.Find(id)
		switch first, seen := r.seen[stop]; {
		case !known:
			r.Src.Failf(party.Line, "the %s names %s, which is not among the stops", r.kind, phrase.Quote(id))
		case p.Instance.IsDepot(stop):
			r.Src.Failf(party.Line, "the %s names %s, which is a depot; add a stop at its place", r.kind, phrase.Quote(id))
		case seen && slices.Contains(found, stop):
			r.Src.Failf(party.Line, "the %s names %s twice", r.kind, phrase.Quote(id))
		case seen:
			r.Src.Failf(party.Line, "%s is already in the %s on line %d, and can be in only one",
				phrase.Quote(id), r.kind, first)
		default:
			found, r.seen[stop] = append(found, stop), party.Line
			p.mentions.tieLines[p.ID(stop)] = append(p.mentions.tieLines[p.ID(stop)], party.Line)
		}
	}
	return found
}

func (r roll) findAll(parties []Party, most int) (lists [][]int) {
	for _, party := range parties {
		switch {
		case len(party.IDs) > most:
			r.Src.Failf(party.Line, "the %s has more stops than the limit of %d", r.kind, most)
		case len(party.IDs) < 2:
			r.find(party)
			r.Src.Warnf(party.Line, "the %s has %s, and so asks for nothing", r.kind, phrase.Count(len(party.IDs), "stop"))
		default:
			lists = append(lists, r.find(party))
		}
	}
	return lists
}

// SettleLocks gives the instance its locks, once it has its fleet. It returns the faults of the file of stops.
func (p *Problem) SettleLocks() error {
	if len(p.locks) == 0 {
		return nil
	}
	l, stops, types := &StopList{Src: p.mentions.stops, Problem: p}, p.IDIndex(), p.TypeIndex()
	for _, lock := range p.locks {
		if t, ok := l.lockedType(types, lock); ok {
			held := l.newRoll(stops, "lock").findHeld(lock, t)
			p.Instance.Locks = append(p.Instance.Locks, vrp.Lock{Type: t, Stops: held, Hold: lock.Hold, Price: lock.Price})
		}
	}
	p.locks = nil
	return l.Src.Err()
}

// findHeld returns the stops of a lock. A head may have reloads among them.
func (r roll) findHeld(lock Lock, t int) (held []int) {
	for _, id := range lock.IDs {
		if stop, known := r.stops.Find(id); known && lock.Hold == vrp.AtHead && r.Problem.MayReload(t, stop) {
			held = append(held, stop)
		} else if known && r.seen[stop] != 0 {
			r.Src.Failf(lock.Line, "the lock names %s twice", phrase.Quote(id))
		} else {
			held = append(held, r.find(Party{lock.Line, []string{id}})...)
		}
	}
	if len(r.Problem.WithoutIdleReloads(t, held)) < len(held) {
		r.Src.Failf(lock.Line, "a reload in a lock must be between two stops")
	}
	return held
}

func (l *StopList) lockedType(types TypeIndex, lock Lock) (int, bool) {
	p, name := l.Problem, phrase.Quote(lock.Vehicle)
	subject := phrase.Quote(cmp.Or(lock.IDs...)) + " is locked to " + name
	t, found := types.IDIndex.Find(lock.Vehicle)
	switch kind, numbered := types.Find(lock.Vehicle); {
	case len(p.Instance.Types) == 0:
		l.Src.Failf(lock.Line, "%s, but no vehicle has a name; list them in a fleet", subject)
	case !found && numbered:
		l.Src.Failf(lock.Line, "%s, which is one of several that are alike; lock it to %s for any of them, "+
			"or give that vehicle an id of its own", subject, phrase.Quote(p.TypeID(kind)))
	case !found:
		l.Src.Failf(lock.Line, "%s, which is not in the fleet", subject)
	case lock.Price < 0 || lock.Price > huge:
		l.Src.Failf(lock.Line, "%s at a price of %g; it must be from 0 to %g", subject, lock.Price, huge)
	case lock.Price > 0 && lock.Hold != vrp.OnVehicle:
		l.Src.Failf(lock.Line, "%s at a price, which only a lock to a vehicle can have, and not one to a place on its route",
			subject)
	default:
		return t, true
	}
	return 0, false
}

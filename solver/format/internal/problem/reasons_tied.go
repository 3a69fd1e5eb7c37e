package problem

import (
	"fmt"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// furtherReason words a cause that comes from one of the further rules. It returns "" for any other.
func (p *Problem) furtherReason(o vrp.Omission) string {
	switch o.Cause {
	case vrp.LockedOut:
		return "the locks keep it, or a stop that it must go with, off every vehicle"
	case vrp.GroupLocked:
		return fmt.Sprintf("only one of its group is served, and %s is locked to a vehicle", p.place(o.Other))
	case vrp.ReleasedLate:
		ready, latest := p.formatTimes(o.Value, o.Limit)
		return fmt.Sprintf("released too late: its goods are ready at %s, and would have to leave by %s", ready, latest)
	case vrp.LongRide:
		return fmt.Sprintf("the ride is too long: even at best, its shipment with %s is aboard for %s",
			p.place(o.Other), excess(vrp.Violation{Value: o.Value, Limit: o.Limit}, p.span))
	case vrp.NoPause:
		return fmt.Sprintf("no %s can serve it and pause: with it, %s", p.able(o), p.typeBreach(o.Breach))
	case vrp.LoneBackhaul:
		return fmt.Sprintf("a pickup must follow a delivery on its trip, and no %s has one to make", p.able(o))
	case vrp.TiedToOther:
		return fmt.Sprintf("it must go with %s, which cannot be served", p.place(o.Other))
	case vrp.BrokenHead:
		return "the stops that are locked to the head of its route already break a rule: " + p.typeBreach(o.Breach)
	default:
		return ""
	}
}

func (p *Problem) typeBreach(v vrp.Violation) string {
	if len(p.Instance.Types) == 0 {
		return p.breach(v, "a vehicle")
	}
	return p.breach(v, phrase.Quote(p.TypeID(v.Type)))
}

// company words what a cause takes for granted: the stop's lock, and the others that must go with it.
func (p *Problem) company(o vrp.Omission) (text string) {
	if o.Locked {
		text = "locked to " + phrase.Quote(p.TypeID(o.Type))
	}
	if o.Locked && o.With > 0 {
		text += ", and "
	}
	if o.With == 1 {
		text += "taken with the stop that must share its vehicle"
	} else if o.With > 1 {
		text += fmt.Sprintf("taken with the %d stops that must share its vehicle", o.With)
	}
	return text
}

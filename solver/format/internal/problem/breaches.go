package problem

import (
	"fmt"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// tieBreaches word the violations that need only a {stop} and an {other}, after the route's name.
var tieBreaches = map[vrp.Rule]string{
	vrp.Undelivered:   "picks up at {stop}, but does not deliver to {other}",
	vrp.NotPickedUp:   "delivers to {stop}, but has not picked up at {other} before",
	vrp.EmptyTrip:     "reloads at {stop} with a trip before or after that serves no stop",
	vrp.Parted:        "serves {stop} without {other}, which must be on the same vehicle",
	vrp.SecondOfGroup: "serves {stop}, but {other} of the same group is already served",
	vrp.NotFirst:      "serves another stop before {stop}, which must be first",
	vrp.NotLast:       "goes on after {stop}, which must be last",
	vrp.AfterBackhaul: "delivers to {stop} after the pickup at {other}, but deliveries must come first",
	vrp.OnlyBackhauls: "picks up at {stop} on a trip that delivers nothing",
	vrp.OutOfOrder:    "serves {stop} after {other}, but they are locked in the other order",
	vrp.PastReload:    "reloads before it serves {stop}, whose goods are already aboard",
}

// furtherBreach words a violation of one of the further rules, after the route's name. It returns "" for any other.
func (p *Problem) furtherBreach(v vrp.Violation) string {
	if text := tieBreaches[v.Rule]; text != "" {
		return strings.NewReplacer("{stop}", p.place(v.Stop), "{other}", p.place(v.Other)).Replace(text)
	}
	switch stops := p.Instance.Stops; v.Rule {
	case vrp.RideTooLong:
		return fmt.Sprintf("has the shipment from %s to %s aboard for %s",
			p.place(v.Other), p.place(v.Stop), excess(v, p.span))
	case vrp.NoBreak, vrp.NoRest:
		return "has no timetable with room for " + p.pauses(v.Type)
	case vrp.TooManyTrips:
		return fmt.Sprintf("makes %s, more than its limit of %.0f", phrase.Count(int(v.Value), "trip"), v.Limit)
	case vrp.MixedGoods:
		return fmt.Sprintf("carries the %s of %s together with the %s of %s",
			phrase.Quote(Goods(&stops[v.Stop])), p.place(v.Stop), phrase.Quote(Goods(&stops[v.Other])), p.place(v.Other))
	case vrp.LockedAway:
		if v.Other == vrp.NoType {
			return fmt.Sprintf("serves %s, which the locks keep off every vehicle", p.place(v.Stop))
		}
		return fmt.Sprintf("serves %s, which is locked to %s", p.place(v.Stop), phrase.Quote(p.TypeID(v.Other)))
	case vrp.HeadMoved:
		return fmt.Sprintf("does not have %s as number %.0f, where it is locked", p.place(v.Stop), v.Value)
	default:
		return ""
	}
}

// pauses words the breaks or the rests of a type.
func (p *Problem) pauses(t int) string {
	if t < 0 || t >= len(p.Instance.Types) {
		return "its breaks"
	}
	switch v := &p.Instance.Types[t]; {
	case v.Rest != nil && v.Rest.AfterDriving > 0:
		return fmt.Sprintf("a rest of %s after every %s of driving", p.span(v.Rest.Duration), p.span(v.Rest.AfterDriving))
	case v.Rest != nil:
		return fmt.Sprintf("a rest of %s after every %s of duty", p.span(v.Rest.Duration), p.span(v.Rest.AfterDuty))
	case len(v.Breaks) != 1:
		return "its " + phrase.Count(len(v.Breaks), "break")
	default:
		b := v.Breaks[0]
		text := "its break of " + p.span(b.Duration)
		if when := p.spans(b.Windows); when != "" {
			text += ", to start" + when
		}
		if b.MaxLoads != nil {
			text += ", with no more aboard than it allows"
		}
		return text
	}
}

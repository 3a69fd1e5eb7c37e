package problem

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// What plans call the things that a route does besides serving customers.
const (
	BreakKind  = "break"
	RestKind   = "rest"
	ReloadKind = "reload"
)

// PausesBefore returns the breaks or rests on the way to a visit, in order.
func (r *Route) PausesBefore(visit int) []vrp.Pause {
	find := func(visit int) int {
		i, _ := slices.BinarySearchFunc(r.Pauses, visit, func(p vrp.Pause, v int) int { return cmp.Compare(p.Before, v) })
		return i
	}
	return r.Pauses[find(visit):find(visit+1)]
}

// PauseKind returns [BreakKind] or [RestKind].
func PauseKind(pause vrp.Pause) string {
	if pause.Break < 0 {
		return RestKind
	}
	return BreakKind
}

// PauseID returns the user's name for one of the route's pauses, or "" if it has none.
func (r *Route) PauseID(pause vrp.Pause) string {
	if pause.Break < 0 {
		return ""
	}
	return r.vehicle.Breaks[pause.Break].ID
}

// Shipment returns the one that is picked up or delivered at a visit, or nil.
func (r *Route) Shipment(visit int) *vrp.Shipment {
	if stop := r.Visits[visit].Stop; r.ties != nil && stop != vrp.Nowhere {
		return r.ties[stop].Shipment
	}
	return nil
}

// Task returns "pickup" or "delivery" for an end of a shipment, [ReloadKind] for a reload, and otherwise "".
func (r *Route) Task(visit int) string {
	switch s := r.Shipment(visit); {
	case r.Visits[visit].Reload:
		return ReloadKind
	case s == nil:
		return ""
	case s.Pickup == r.Visits[visit].Stop:
		return "pickup"
	default:
		return "delivery"
	}
}

// StatedWindows returns a stop's windows as the user gave them: one that is soft closes when the stop is due.
func StatedWindows(stop *vrp.Stop) []vrp.Window {
	windows := slices.Clone(stop.Windows())
	for i, w := range windows {
		windows[i] = stated(stop, w)
	}
	return windows
}

// StatedWindow returns the one of the [StatedWindows] in which, or late for which, work starts at a time.
func StatedWindow(stop *vrp.Stop, start float64) vrp.Window {
	return stated(stop, stop.WindowAt(start))
}

// statedClose returns the end of a stop's hours, as the user gave it.
func statedClose(stop *vrp.Stop) float64 { return stated(stop, stop.Hours()).Close }

func stated(stop *vrp.Stop, w vrp.Window) vrp.Window {
	if n := stop.Needs; n != nil && n.LatePrice > 0 && n.Due >= w.Open {
		w.Close = math.Min(w.Close, n.Due)
	}
	return w
}

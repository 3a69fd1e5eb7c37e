package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// rules are what only some days ask of a stop, in words.
type rules struct {
	Shipment *shipmentEnd `json:"shipment,omitempty"`
	Lock     string       `json:"lock,omitempty"`
	Usual    string       `json:"usual,omitempty"`
	Soft     string       `json:"soft,omitempty"`
	Release  string       `json:"release,omitempty"`
	Position vrp.Position `json:"position,omitempty"`
	Goods    string       `json:"goods,omitempty"`
	With     string       `json:"with,omitempty"`
	OneOf    string       `json:"oneOf,omitempty"`
}

type shipmentEnd struct {
	Pickup  bool   `json:"pickup"`
	Other   int    `json:"other"`
	MaxRide string `json:"maxRide,omitempty"`
}

func idOf(in *vrp.Instance, stop int) string { return cmp.Or(in.Stops[stop].ID, strconv.Itoa(stop)) }

// addRules words the rules of each stop.
func addRules(p *format.Problem, stops []stop) {
	in := p.Instance
	for i, s := range in.Stops {
		if s.Needs != nil {
			stops[i].Soft, stops[i].Position, stops[i].Goods = softness(p, s), s.Needs.Position, s.Needs.Goods
		}
		if s.Needs != nil && s.Needs.Release > 0 {
			stops[i].Release = p.FormatTime(s.Needs.Release)
		}
	}
	for _, s := range in.Shipments {
		addShipment(p, stops, s)
	}
	for _, set := range in.Together {
		for _, member := range set {
			stops[member].With = others(in, set, member)
		}
	}
	for _, group := range in.OneOf {
		for _, member := range group {
			stops[member].OneOf = others(in, group, member)
		}
	}
	for i, tie := range in.Ties() {
		if stops[i].Lock = lockOf(in, &tie); tie.Usual != nil {
			stops[i].Usual = typeName(in, tie.Usual.Type)
		}
	}
}

// addShipment counts its amounts among what is picked up at one end, and delivered at the other.
func addShipment(p *format.Problem, stops []stop, s vrp.Shipment) {
	in, from, to := p.Instance, &stops[s.Pickup], &stops[s.Delivery]
	from.Shipment = &shipmentEnd{Pickup: true, Other: s.Delivery, MaxRide: lengthIfAny(p, s.MaxRide)}
	to.Shipment = &shipmentEnd{Other: s.Pickup, MaxRide: from.Shipment.MaxRide}
	from.Pickups = amounts(in, func(kind int) float64 { return in.Stops[s.Pickup].Pickup(kind) + s.Amount(kind) })
	to.Deliveries = amounts(in, func(kind int) float64 { return in.Stops[s.Delivery].Delivery(kind) + s.Amount(kind) })
}

// others names the first few stops of a set, but for one.
func others(in *vrp.Instance, set []int, but int) string {
	const most = 4
	rest := slices.DeleteFunc(slices.Clone(set), func(stop int) bool { return stop == but })
	names := strings.Join(convert(rest[:min(most, len(rest))], func(_, stop int) string { return idOf(in, stop) }), ", ")
	if len(rest) > most {
		return fmt.Sprintf("%s and %d more", names, len(rest)-most)
	}
	return names
}

func lockOf(in *vrp.Instance, tie *vrp.Tie) string {
	switch {
	case !tie.Urgent():
		return ""
	case tie.AtHead:
		return typeName(in, tie.Type) + ", in place"
	case tie.Rank > 0:
		return typeName(in, tie.Type) + ", in order"
	case tie.Aboard:
		return typeName(in, tie.Type) + ", goods aboard"
	}
	return typeName(in, tie.Type)
}

func typeName(in *vrp.Instance, t int) string {
	if t == vrp.NoType {
		return "a vehicle that is gone"
	}
	return cmp.Or(in.Types[t].ID, "type "+strconv.Itoa(t+1))
}

// softness says how late a stop may be served at a price, or nothing if its windows are hard.
func softness(p *format.Problem, s vrp.Stop) string {
	if s.Needs.LatePrice == 0 {
		return ""
	} else if closes := p.FormatTime(s.Hours().Close); closes != "" {
		return "until " + closes + ", at a price"
	}
	return "at a price"
}

// statedWindows returns a stop's windows as the user gave them: a soft one closes when the stop is due.
func statedWindows(s vrp.Stop) []vrp.Window {
	windows := slices.Clone(s.Windows())
	if last := &windows[len(windows)-1]; s.Needs != nil && s.Needs.LatePrice > 0 && s.Needs.Due >= last.Open {
		last.Close = min(last.Close, s.Needs.Due)
	}
	return windows
}

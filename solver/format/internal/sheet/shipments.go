package sheet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// findShipments takes a column for shipments only if it pairs a pickup with a delivery: "Shipment no" is as often just
// a reference. It warns of a column of orders that pairs them.
func (t *stopTable) findShipments() {
	if t.skipsRules || t.plain || t.rules[shipmentField] != nil {
		return
	}
	if t.rules[shipmentField] = t.takeRule(stopPhrases(), shipmentField, t.pairsRows); t.rules[shipmentField] != nil {
		return
	}
	for _, c := range t.where(func(c *column) bool { return c.use == "" && c.field != noteField }) {
		_, named := stopPhrases().says(c.label, shipmentField)
		if c.field == idField && c.heading.Has("order", "code") && t.pairsRows(c) {
			t.doubtf(c, "pairs pickups with deliveries, but is only a note; if the goods go from one to the other, give %s; "+
				"note=… ends this warning", c.flag(shipmentField))
		} else if named && t.hasPairsOnly(c) {
			t.doubtf(c, `pairs rows, but none of them is a pickup, so it is only a note; `+
				`give one of each the type "pickup"`)
		}
	}
}

func (t *stopTable) pairsRows(c *column) bool {
	return (t.types != nil || slices.ContainsFunc(t.loads, func(l loadColumns) bool { return l.pickup != nil })) &&
		slices.ContainsFunc(setsOf(c, t.rows), func(set []int) bool {
			pickups := t.pickupsOf(set, t.rows)
			return len(pickups) > 0 && len(pickups) < len(set)
		})
}

func (t *stopTable) hasPairsOnly(c *column) bool {
	sets := setsOf(c, t.rows)
	return sets != nil && !slices.ContainsFunc(sets, func(set []int) bool { return len(set) != 2 })
}

// pickupsOf returns those of some rows that are pickups by their type, or else by having nothing but pickups.
func (t *stopTable) pickupsOf(set []int, rows []table.Row) []int {
	if typed := slices.DeleteFunc(slices.Clone(set), func(i int) bool { return !t.isPickup(rows[i]) }); len(typed) > 0 {
		return typed
	}
	return slices.DeleteFunc(slices.Clone(set), func(i int) bool {
		return !slices.ContainsFunc(t.loads, func(l loadColumns) bool { return hasAmount(rows[i], l.pickup) }) ||
			slices.ContainsFunc(t.loads, func(l loadColumns) bool { return hasAmount(rows[i], l.delivery) })
	})
}

// readShipments joins the rows that share a key, and takes the shipment's amounts out of their entries.
func (t *stopTable) readShipments(rows []table.Row, entries []problem.Entry) (shipments []problem.Shipment) {
	c, shipped := t.rules[shipmentField], map[int]bool{}
	var lone []int
	for _, set := range setsOf(c, rows) {
		pickups, row := t.pickupsOf(set, rows), rows[set[0]]
		switch {
		case len(set) == 1:
			lone = append(lone, set[0])
		case len(set) > 2 || len(pickups) != 1:
			t.src.Failf(row.Line, "the shipment %s has %s and %s, here and on line %d; it takes one row of each",
				phrase.Quote(c.in(row)), phrase.Count(len(pickups), "pickup"),
				phrase.Count(len(set)-len(pickups), "other row"), rows[set[len(set)-1]].Line)
		default:
			from, to := pickups[0], set[0]+set[1]-pickups[0]
			s := t.shipment(&entries[from], &entries[to])
			s.MaxRide = t.maxRide(rows[from], rows[to])
			shipments, shipped[from], shipped[to] = append(shipments, s), true, true
		}
	}
	if shipments != nil {
		t.Problem.Notef("the column %s makes %s", c, phrase.Count(len(shipments), "shipment"))
	}
	t.warnOfLoneEnds(lone, rows, entries)
	t.warnOfIdleRides(rows, shipped)
	return shipments
}

// shipment takes its amounts from either end.
func (t *stopTable) shipment(from, to *problem.Entry) problem.Shipment {
	s := problem.Shipment{Line: from.Line, Pickup: from.ID, Delivery: to.ID}
	for kind := range min(len(from.Pickups), len(to.Deliveries)) {
		loaded, unloaded := from.Pickups[kind], to.Deliveries[kind]
		if loaded != 0 && unloaded != 0 && phrase.Amount(loaded) != phrase.Amount(unloaded) {
			t.src.Failf(to.Line, "%s takes %s under %s, but its pickup, %s on line %d, has %s; make them equal, "+
				"or leave one out",
				phrase.Quote(to.ID), phrase.Amount(unloaded), t.loads[kind].column(), phrase.Quote(from.ID), from.Line,
				phrase.Amount(loaded))
		}
		s.Amounts = append(s.Amounts, cmp.Or(loaded, unloaded))
	}
	from.Pickups, to.Deliveries = nil, nil
	return s
}

func (t *stopTable) maxRide(from, to table.Row) float64 {
	c := t.rules[maxRideField]
	first, second := t.limit(from, c), t.limit(to, c)
	if first != 0 && second != 0 && first != second {
		t.src.Failf(to.Line, "%s under %s is not what the pickup has on line %d; make them equal, or leave one out",
			phrase.Quote(c.in(to)), c, from.Line)
	}
	return cmp.Or(first, second)
}

func (t *stopTable) warnOfLoneEnds(lone []int, rows []table.Row, entries []problem.Entry) {
	var ids []string
	for _, i := range lone {
		ids = append(ids, entries[i].ID)
	}
	if c := t.rules[shipmentField]; ids != nil {
		t.doubtAt(rows[lone[0]].Line, fmt.Sprintf("no other row has the same %s as %s, so those goods come from a depot, "+
			"or go to one", c, phrase.QuoteAll(ids)), c)
	}
}

func (t *stopTable) warnOfIdleRides(rows []table.Row, shipped map[int]bool) {
	c := t.rules[maxRideField]
	for i := 0; c != nil && i < len(rows) && !t.src.Failed(); i++ {
		if !shipped[i] && hasAmount(rows[i], c) {
			t.doubtAt(rows[i].Line, c.String()+" limits only shipments, so it is not used for a row that is in none, "+
				"as this one is", c)
			return
		}
	}
}

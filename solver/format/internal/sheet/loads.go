package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
	"github.com/caravan/caravan/solver/vrp"
)

// loadColumns are where a table of stops keeps one kind of load.
type loadColumns struct {
	key, name        string
	delivery, pickup *column
}

func (l *loadColumns) column() *column { return cmp.Or(l.delivery, l.pickup) }

// loadKey returns the kind of load that a heading is about, in whichever table and language: "weight" for "Gewicht",
// "max kg" and "pickup weight". For a heading that names no kind it is "demand", or the words that are not known.
func loadKey(h words.Heading) (key string) {
	unit := h.Unit(words.Loads...)
	switch {
	case h.Has("weight"), unit.Measure == words.Mass && !h.Has("volume"):
		key = "weight"
	case h.Has("volume"), unit.Measure == words.Bulk:
		key = "volume"
	case unit.Name != "" && unit.Name != anyPieces:
		key = unit.Name
	case h.Has("quantity", "pieces"):
		key = "quantity"
	}
	var own []string
	for _, word := range h.Words {
		if !word.Known() || word.Is("rule") {
			own = append(own, word.Text)
		}
	}
	if key = strings.TrimSpace(strings.Join(own, "") + " " + key); key == "" {
		key = string(demandField)
	}
	if h.Number > 1 || h.Number == 1 && key != string(demandField) {
		key += " " + strconv.Itoa(h.Number)
	}
	return key
}

// isGeneral reports whether a key leaves open what is carried.
func isGeneral(key string) bool { return key == string(demandField) || key == "quantity" }

// findLoads takes for loads the column with the best claim, those that the fleet limits, and those with as good a
// claim. The last stay notes if one capacity is all that there is.
func (t *stopTable) findLoads() {
	found := t.claimants(demandField)
	for _, c := range t.columns {
		if key := loadKey(c.heading); c.use == "" && c.field == "" && !c.heading.Has("pickup") && t.fleet.limits(key, c) {
			found = append(found, c)
		}
	}
	for _, c := range found {
		key := loadKey(c.heading)
		rival, equal := t.load(key), c.rank == found[0].rank && !c.unsure || c.heading.Number > 0
		switch {
		case rival != nil && c.filled() && c.listed && c.key == rival.delivery.key:
			t.failRivals(rival.delivery, c)
		case rival != nil:
		case t.fleet.limits(key, c), c == found[0] && (c.listed || c.filled()):
			t.addLoad(key, c).delivery = t.give(c, key)
		case c.filled() && equal && !t.hasOneCapacity() && !t.plain:
			t.addLoad(key, c).delivery = t.give(c, key)
		}
	}
	slices.SortStableFunc(t.loads, func(a, b loadColumns) int { return a.delivery.index - b.delivery.index })
	t.findPickups()
	t.nameLoads()
}

func (t *stopTable) hasOneCapacity() bool {
	return t.fleet == nil && (t.opts.Capacity || t.capacity != nil && t.capacity.filled())
}

// addLoad adds a kind of load, which a column names.
func (t *stopTable) addLoad(key string, c *column) *loadColumns {
	if len(t.loads) == vrp.MaxLoads {
		t.src.Stopf(t.header.Line, "there are more kinds of load than the limit of %d", vrp.MaxLoads)
	}
	name := key
	if !c.chosen && !c.heading.Has("pickup", "delivery") {
		name = c.name
	}
	t.settleUnit(c, words.Loads...)
	if c.mixed && t.fleet == nil && c.unit.Measure != words.Pieces {
		t.doubtf(c, "has several units, and all are turned into %s; a capacity must be in that unit too", c.unit.Name)
	}
	if c.rank == weak && c.listed && c.mostly(cell.Numeric) && !slices.ContainsFunc(c.sample, lacksCents) {
		t.doubtf(c, "is taken as the load, but looks like money; if it is no load, give %s", c.flag(noteField))
	}
	t.loads = append(t.loads, loadColumns{key: key, name: name})
	return &t.loads[len(t.loads)-1]
}

func lacksCents(content string) bool {
	return strings.LastIndexAny(content, ".,") != max(0, len(content)-len(".00"))
}

func (t *stopTable) load(key string) *loadColumns {
	if i := slices.IndexFunc(t.loads, func(l loadColumns) bool { return l.key == key }); i >= 0 {
		return &t.loads[i]
	}
	return nil
}

// findPickups finds the columns such as "pickup weight", or "pickup" where there is only one load.
func (t *stopTable) findPickups() {
	for _, c := range t.columns {
		if c.use != "" || !c.filled() || t.plain || c.field != pickupField && !mayBePickup(c) {
			continue
		}
		load := t.loadPickedUp(c)
		if load == nil {
			continue
		} else if load.pickup != nil {
			t.failRivals(load.pickup, c)
		}
		t.settleUnit(c, words.Loads...)
		c.unsure = c.unsure && load.key != loadKey(c.heading)
		load.pickup = t.give(c, strings.TrimSuffix("pickup "+load.key, " demand"))
	}
}

// mayBePickup reports whether a column may have the pickups of a load with a name of its own, as "pickup flour".
func mayBePickup(c *column) bool {
	return c.field == "" && c.heading.Has("pickup") && c.mostly(amounts) && !isAside(c) &&
		!c.heading.Has("delivery", "time", "start", "end", "open", "close", "duration", "service", "span")
}

func (t *stopTable) loadPickedUp(c *column) *loadColumns {
	key := loadKey(c.heading)
	switch load := t.load(key); {
	case load != nil:
		return load
	case t.fleet.limits(key, c), c.field == pickupField && len(t.loads) == 0:
		return t.addLoad(key, c)
	case c.field != pickupField:
	case len(t.loads) == 1 && (isGeneral(key) || isGeneral(t.loads[0].key)), isGeneral(key) && t.loads[0].key == "demand":
		return &t.loads[0]
	case isGeneral(key):
		t.src.Failf(t.header.Line, "the column %s does not say which load it is of; call it %s", c,
			phrase.Quote("pickup "+t.loads[0].name))
	default:
		t.doubtf(c, "is of none of the day's loads, so it is only a note")
	}
	return nil
}

// nameLoads leaves the one load of a day without a fleet nameless, as the textbook has it.
func (t *stopTable) nameLoads() {
	p := t.Problem
	for _, load := range t.loads {
		p.LoadUnits = append(p.LoadUnits, load.column().unit)
		if len(t.loads) > 1 || t.fleet != nil {
			p.Instance.Loads = append(p.Instance.Loads, load.name)
		}
	}
	if len(t.loads) > 1 {
		p.Notef("the loads are %s", phrase.QuoteAll(p.Instance.Loads))
	}
}

// readLoads reads a row's amounts. All those of a row of type pickup are picked up.
func (t *stopTable) readLoads(row table.Row, e *problem.Entry) {
	collected := t.isPickup(row)
	for i := range t.loads {
		load := &t.loads[i]
		delivery, pickup := t.amount(row, load.delivery), t.inUnitOf(load, t.amount(row, load.pickup), load.pickup)
		switch {
		case delivery < 0:
			t.src.Under(load.delivery.index).Failf(row.Line, "%s under %s is negative; what is collected goes in a column "+
				"named pickup, or in a row of that type", phrase.Quote(load.delivery.in(row)), load.delivery)
			delivery = 0
		case collected && pickup == 0:
			delivery, pickup = 0, delivery
		case collected && delivery != 0:
			t.src.Failf(row.Line, "%s is a pickup, and has amounts under both %s and %s; if it has a delivery too, "+
				"give it another type", phrase.Quote(e.ID), load.delivery, load.pickup)
		}
		e.Deliveries, e.Pickups = append(e.Deliveries, delivery), append(e.Pickups, pickup)
	}
}

// inUnitOf turns an amount of another column into the unit of a load. Where it cannot, it warns once.
func (t *stopTable) inUnitOf(load *loadColumns, amount float64, c *column) float64 {
	if amount == 0 {
		return 0
	}
	converted, ok := convert(amount, c.unit, load.column().unit)
	if ok {
		return converted
	} else if c.doubt == "" {
		t.doubtAt(t.header.Line, fmt.Sprintf("the column %s is in %s, and %s in %s, but their numbers are taken as they are",
			c, c.unit.Name, load.column(), load.column().unit.Name), c)
	}
	return amount
}

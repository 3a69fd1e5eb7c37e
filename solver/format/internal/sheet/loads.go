package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

var (
	numberedDemand = regexp.MustCompile(`^demand[1-9]\d?$`)
	barePickup     = regexp.MustCompile(`^(pickups?|pickup(demand|amount|quantity|qty)|backhaul)$`)
	pickupOf       = regexp.MustCompile(`^pickup(.+)$|^(.+)pickup$`)
	deliveryOf     = regexp.MustCompile(`^deliver(?:y|ed)?(.{2,})$|^(.+)deliver(?:y|ed)$`)
	pickupWords    = phrase.SetOf("pickup", "pick-up", "pick up", "collection", "collect")
)

// loadColumns are where a table of stops keeps one kind of load.
type loadColumns struct {
	key, name        string
	delivery, pickup int
}

// isLoad reports whether a heading is known to name a load.
func isLoad(key string) bool {
	return numberedDemand.MatchString(key) || slices.ContainsFunc(fieldNames[demandField], func(rank string) bool {
		return slices.Contains(strings.Fields(rank), key)
	})
}

// loadOf returns the load that a heading such as "pickup weight" is about, or "".
func loadOf(form *regexp.Regexp, key string) string {
	match := form.FindStringSubmatch(key)
	if match == nil {
		return ""
	}
	if _, err := strconv.Atoi(match[1]); err == nil {
		return "demand" + match[1]
	}
	return match[1] + match[2]
}

// findLoads takes for loads the columns with the best claim to be the demand, and those that the fleet limits.
func (t *stopTable) findLoads() {
	var notes []string
	for column, key := range t.keys {
		name := key
		if !isLoad(key) && !t.plain {
			name = cmp.Or(loadOf(deliveryOf, key), key)
		}
		switch {
		case column == t.of[demandField]:
		case t.plain || t.uses(column) || key == "":
			continue
		case t.fleet.limits(name, &t.grid, column):
		case !t.filled(column):
			continue
		case slices.Contains(t.loadRivals, column), numberedDemand.MatchString(key):
		case isLoad(name) && t.numeric(column):
			notes = append(notes, t.header.Cell(column))
			continue
		default:
			continue
		}
		t.addLoad(name, column).delivery = column
	}
	if t.plain {
		return
	}
	t.findPickups()
	if t.fleet != nil && notes != nil {
		t.src.Warnf(t.header.Line, "the fleet has no limit for %s, so it is only a note", phrase.QuoteAll(notes))
	}
	t.nameLoads()
}

// addLoad adds a kind of load, which a column names.
func (t *stopTable) addLoad(key string, column int) *loadColumns {
	if rival := t.load(key); rival != nil {
		t.failRivals(max(rival.delivery, rival.pickup), column)
	}
	if len(t.loads) == vrp.MaxLoads {
		t.src.Stopf(t.header.Line, "there are more kinds of load than the limit of %d", vrp.MaxLoads)
	}
	name := key
	if key == t.keys[column] {
		name = t.header.Cell(column)
	}
	t.loads, t.taken[column] = append(t.loads, loadColumns{key, name, absent, absent}), true
	return &t.loads[len(t.loads)-1]
}

func (t *stopTable) load(key string) *loadColumns {
	if i := slices.IndexFunc(t.loads, func(l loadColumns) bool { return l.key == key }); i >= 0 {
		return &t.loads[i]
	}
	return nil
}

// findPickups finds the columns such as "pickup weight", or "pickup" where there is only one load.
func (t *stopTable) findPickups() {
	for column, key := range t.keys {
		name, bare := loadOf(pickupOf, key), barePickup.MatchString(key)
		if name == "" && !bare || t.uses(column) || !t.filled(column) {
			continue
		}
		if bare { // in "pickup kg", the load was taken for a unit
			name = loadOf(pickupOf, squashed(t.header.Cell(column)))
		}
		load := t.load(name)
		switch {
		case load != nil:
		case bare && len(t.loads) == 0:
			load = t.addLoad("demand", column)
		case bare && (len(t.loads) == 1 || t.loads[0].key == "demand"):
			load = &t.loads[0]
		case bare:
			t.src.Failf(t.header.Line, "the column %s does not say which load it is of; call it %s",
				t.heading(column), phrase.Quote("pickup "+t.loads[0].name))
			continue
		case t.fleet.limits(name, &t.grid, column), isLoad(name) && len(t.loads) == 0:
			load = t.addLoad(name, column)
		case isLoad(name):
			t.src.Warnf(t.header.Line, "the column %s is of none of the day's loads, so it is only a note", t.heading(column))
			continue
		default:
			continue
		}
		if load.pickup != absent {
			t.failRivals(load.pickup, column)
		}
		load.pickup, t.taken[column] = column, true
	}
}

// nameLoads leaves the one load of a day without a fleet nameless, as the textbook has it.
func (t *stopTable) nameLoads() {
	if len(t.loads) < 2 && t.fleet == nil {
		return
	}
	for _, load := range t.loads {
		t.Problem.Instance.Loads = append(t.Problem.Instance.Loads, load.name)
	}
	if len(t.loads) > 1 {
		t.Problem.Notef("the loads are %s", phrase.QuoteAll(t.Problem.Instance.Loads))
	}
}

// readLoads reads a row's amounts. All those of a row of type pickup are picked up.
func (t *stopTable) readLoads(row table.Row, e *problem.Entry) {
	collects := !t.plain && pickupWords[strings.ToLower(row.Cell(t.of[typeField]))]
	for _, load := range t.loads {
		delivery, pickup := t.number(row, load.delivery), t.number(row, load.pickup)
		if collects && pickup == 0 {
			delivery, pickup = 0, delivery
		} else if collects && delivery != 0 {
			t.src.Failf(row.Line, "%s is a pickup, and has amounts under both %s and %s; if it has a delivery too, "+
				"give it another type", phrase.Quote(e.ID), t.heading(load.delivery), t.heading(load.pickup))
		}
		e.Deliveries, e.Pickups = append(e.Deliveries, delivery), append(e.Pickups, pickup)
	}
}

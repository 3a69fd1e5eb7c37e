package sheet

import (
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// A limit is the column of the fleet, if any, that limits a load; and the unit that the stops have that load in.
type limit struct {
	column *column
	unit   words.Unit
}

func (l limit) missing() bool { return l.column == nil }

// mayLimit reports whether a column of the fleet may be the limit of a load with a name.
func mayLimit(c *column) bool {
	return c.field == demandField || c.field == capacityField && c.heading.Number > 1 ||
		c.field == "" && !isAside(c) && !isOwnWeight(c) && c.text != ""
}

// isOwnWeight reports whether a column of the fleet is about what the vehicle itself weighs, empty or full.
func isOwnWeight(c *column) bool { return c.heading.Has("own") && !c.heading.Has("capacity") }

// dropOwnWeights takes a bare "weight" for the vehicle's own where another column is plainly what it carries.
func (f *Fleet) dropOwnWeights(loads int) {
	carries := func(c *column) bool {
		key := loadKey(c.heading)
		return c.heading.Has("capacity") && c.filled() && (key == "weight" || key == string(demandField) && loads == 1)
	}
	for _, c := range f.columns {
		bare := c.heading.Has("weight") && !c.heading.Has("capacity", "max") && !c.chosen
		if bare && slices.ContainsFunc(f.columns, carries) {
			c.claim, c.label = claim{}, label{}
		}
	}
}

// limitColumn returns the column that has the name of a load.
func (f *Fleet) limitColumn(key string) (found *column) {
	for _, c := range f.columns {
		switch {
		case !mayLimit(c) || loadKey(c.heading) != key || c.field == "" && key == string(demandField):
		case found == nil:
			found = c
		case !f.src.Failed():
			f.failRivals(found, c)
		}
	}
	return found
}

// limits reports whether the fleet, if there is one, limits the load that a column of the stops may hold. A heading
// that is not known to name a load does so if both tables have nothing but numbers under it.
func (f *Fleet) limits(key string, load *column) bool {
	if f == nil || load.field == "" && (key == string(demandField) || load.heading.Has("other", "money", "date", "id")) {
		return false
	}
	limit := f.limitColumn(key)
	if limit == nil || limit.field != "" {
		return limit != nil
	}
	bounded := func(content string) bool { return !boundless[strings.ToLower(content)] && !startsWithDigit(content) }
	return limit.stated && !slices.ContainsFunc(limit.sample, bounded) && load.only(amounts)
}

// findLimits returns the limit of each of a problem's loads: the column with its name, or else one in a unit of the
// same measure, or else the one named capacity.
func (f *Fleet) findLimits(p *problem.Problem) []limit {
	limits, names := make([]limit, p.Instance.LoadKinds()), make([]string, p.Instance.LoadKinds())
	f.dropOwnWeights(len(limits))
	for kind := range limits {
		names[kind] = p.LoadName(kind)
		h := words.Parse(names[kind])
		if limits[kind].unit = h.Unit(words.Loads...); kind < len(p.LoadUnits) {
			limits[kind].unit = p.LoadUnits[kind]
		}
		key := loadKey(h)
		f.setLimit(&limits[kind], f.limitColumn(key), key)
	}
	for kind, l := range limits {
		if key := loadKey(words.Parse(l.unit.Name)); l.column == nil && l.unit.Name != "" {
			f.setLimit(&limits[kind], f.limitColumn(key), key)
		}
	}
	loaded, theirs := len(p.Instance.Loads) > 0 || p.Carries(0), "the stops have no loads"
	if loaded {
		theirs = "the stops' loads are " + phrase.QuoteAll(names)
	}
	var spare []*column
	for _, c := range f.columns {
		switch general := c.heading.Has("capacity") || loadKey(c.heading) == string(demandField); {
		case c.use != "" || !c.stated || c.field != capacityField && c.field != demandField:
		case general && !loaded:
			f.doubtAt(f.header.Line, "no stop has a load, so "+c.String()+" limits nothing", c)
			c.dismiss()
		case general && !c.unsure:
			f.shareLimit(limits, c, names)
		case c.filled() && (!c.unsure || c.heading.Has("capacity")):
			spare = append(spare, c)
		}
	}
	if len(limits) == 1 && limits[0].missing() && len(spare) == 1 && loaded && isGeneral(loadKey(words.Parse(names[0]))) {
		f.setLimit(&limits[0], spare[0], string(capacityField))
		f.doubtf(spare[0], "is taken as the limit of %s; if it is not, give %s",
			phrase.Quote(names[0]), spare[0].flag(noteField))
	}
	// Beside a load that has no limit, a limit that has no load is likelier a slip than a column for other days.
	for i := 0; i < len(spare) && slices.ContainsFunc(limits, limit.missing); i++ {
		f.src.Failf(f.header.Line, "the column %s limits a load that the stops do not have; %s", spare[i], theirs)
	}
	return limits
}

// shareLimit gives a capacity that names no load to the one load that has no limit.
func (f *Fleet) shareLimit(limits []limit, c *column, names []string) {
	kind := slices.IndexFunc(limits, limit.missing)
	if kind < 0 || slices.ContainsFunc(limits[kind+1:], limit.missing) {
		f.src.Failf(f.header.Line, "the column %s does not say which load it limits; give a column to each of %s", c,
			phrase.QuoteAll(names))
		return
	}
	own, theirs := loadKey(c.heading), loadKey(words.Parse(names[kind]))
	if !isGeneral(own) && !isGeneral(theirs) {
		f.src.Failf(f.header.Line, "the column %s limits a load that the stops do not have; the stops' loads are %s", c,
			phrase.QuoteAll(names))
		return
	}
	f.setLimit(&limits[kind], c, string(capacityField))
}

func (f *Fleet) setLimit(l *limit, c *column, use string) {
	if c == nil || c.use != "" {
		return
	}
	c.unsure = false
	l.column = f.give(c, use)
	f.settleUnit(c, words.Loads...)
	if _, ok := convert(1, c.unit, l.unit); !ok {
		f.src.Failf(f.header.Line, "%s is in %s, and the stops' load in %s; write both in the same unit", c, c.unit.Name,
			l.unit.Name)
	} else if l.unit.Name == "" && c.unit.Name != "" && c.unit.Size != 1 {
		f.doubtf(c, "is in %s, and so the stops' load is taken to be; if it is not, add its unit to its heading", c.unit.Name)
	}
}

// capacities returns nil for a fleet without limits.
func (f *Fleet) capacities(row table.Row, limits []limit) (capacities []float64) {
	if !slices.ContainsFunc(limits, func(l limit) bool { return l.column != nil }) {
		return nil
	}
	for _, l := range limits {
		capacity, content := math.Inf(1), l.column.in(row)
		switch {
		case l.column == nil || !l.column.stated || boundless[strings.ToLower(content)]:
		case cell.Blank(content):
			f.src.Under(l.column.index).Warnf(row.Line,
				`the cell under %s is empty, so there is no limit; write 0 or "unlimited" to be clear`, l.column)
		default:
			capacity, _ = convert(f.amount(row, l.column), l.column.unit, l.unit) // setLimit has compared the two
		}
		capacities = append(capacities, capacity)
	}
	return capacities
}

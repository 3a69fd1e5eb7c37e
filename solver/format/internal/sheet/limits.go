package sheet

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
)

var (
	limitOf = regexp.MustCompile(`^(?:max(?:imum)?|capacity)(.+)$|^(.+)(?:capacity|limit)$`)
	// notALoad matches the headings under which both tables may have numbers that are no amounts.
	notALoad = regexp.MustCompile(`phone|^tel|mobile|zip|post|code|number|id$|no$|` +
		`zone|region|area|day|date|year|note|cost`)
	unitOf = regexp.MustCompile(`[(\[]([^)\]]+)[)\]]`)
)

// limitKey returns the load that a heading of the fleet would limit: "weight" for that, or for "max weight".
func limitKey(name string) string {
	key := fleetKey(name)
	return cmp.Or(loadOf(limitOf, key), key)
}

// limitColumn returns the column that has the name of a load.
func (f *Fleet) limitColumn(key string) int {
	found := absent
	for column, name := range f.header.Cells {
		switch {
		case limitKey(name) != key || f.isField(column):
		case found == absent:
			found = column
		case !f.src.Failed():
			f.failRivals(found, column)
		}
	}
	return found
}

// limits reports whether the fleet, if there is one, limits the load that a column of the stops may hold. A heading
// that is not known to name a load does so if both tables have nothing but numbers under it.
func (f *Fleet) limits(key string, stops *grid, column int) bool {
	if f == nil {
		return false
	}
	limit := f.limitColumn(key)
	switch {
	case limit == absent:
		return false
	case limitOf.MatchString(fleetKey(f.header.Cell(limit))):
		return true
	case isLoad(key):
		return f.numeric(limit) || stops.numeric(column)
	}
	return !notALoad.MatchString(key) && f.stated(limit) && f.numeric(limit) && stops.numeric(column)
}

// findLimits returns the column that limits each of a problem's loads.
func (f *Fleet) findLimits(p *problem.Problem) []int {
	var limits, unnamed []int
	var names []string
	for kind := range p.Instance.LoadKinds() {
		name := p.LoadName(kind)
		key, _ := cell.Heading(name)
		limits, names = append(limits, f.limitColumn(key)), append(names, name)
		if limits[kind] == absent {
			unnamed = append(unnamed, kind)
		}
		f.compareUnits(name, limits[kind])
	}
	loaded := len(p.Instance.Loads) > 0 || p.Carries(0)
	switch capacity := f.column("capacity"); {
	case !f.stated(capacity):
	case len(unnamed) != 1:
		f.src.Failf(f.header.Line, "the column %s does not say which load it limits; give a column to each of %s",
			f.heading(capacity), phrase.QuoteAll(names))
	case !loaded:
		f.src.Warnf(f.header.Line, "no stop has a load, so %s limits nothing", f.heading(capacity))
	default:
		limits[unnamed[0]] = capacity
	}
	theirs := "the stops have no loads"
	if loaded {
		theirs = "the stops' loads are " + phrase.QuoteAll(names)
	}
	for column, name := range f.header.Cells {
		if f.isLimit(column, name) && !slices.Contains(limits, column) {
			f.src.Failf(f.header.Line, "the column %s limits a load that the stops do not have; %s", f.heading(column), theirs)
		}
	}
	return limits
}

// isLimit reports whether a column is surely meant to limit a load.
func (f *Fleet) isLimit(column int, name string) bool {
	meant := isLoad(limitKey(name)) || strings.Contains(fleetKey(name), "capacity")
	return meant && !f.isField(column) && f.filled(column) && f.numeric(column)
}

func (f *Fleet) compareUnits(load string, column int) {
	theirs, ours := unitOf.FindStringSubmatch(load), unitOf.FindStringSubmatch(f.header.Cell(column))
	if theirs != nil && ours != nil && squashed(theirs[1]) != squashed(ours[1]) {
		f.src.Failf(f.header.Line, "%s is in another unit than the stops' %s; write both in the same one",
			f.heading(column), phrase.Quote(load))
	}
}

// capacities returns nil for a fleet without limits.
func (f *Fleet) capacities(row table.Row, limits []int) (capacities []float64) {
	if slices.Max(limits) == absent {
		return nil
	}
	for _, column := range limits {
		capacity, content := math.Inf(1), row.Cell(column)
		if content == "" && f.stated(column) {
			f.src.Warnf(row.Line, `the cell under %s is empty, so there is no limit; write 0 or "unlimited" to be clear`,
				f.heading(column))
		} else if content != "" && !boundless[strings.ToLower(content)] {
			capacity = f.number(row, column)
		}
		capacities = append(capacities, capacity)
	}
	return capacities
}

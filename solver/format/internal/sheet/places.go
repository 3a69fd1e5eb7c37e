package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

var errOtherAxis = errors.New("has the compass letter of the other coordinate; are lat and lon swapped?")

// placeColumns are where a table keeps positions: in two columns, in one, or nowhere.
type placeColumns struct {
	geometry vrp.Geometry
	x, y     *column
	both     *column
	xFirst   bool // in the one column
}

func (p placeColumns) columns() []*column {
	if p.both != nil {
		return []*column{p.both}
	} else if p.x != nil {
		return []*column{p.y, p.x}
	}
	return nil
}

// missing reports whether a row has nothing like a position.
func (p placeColumns) missing(row table.Row) bool {
	const digits = "0123456789"
	for _, c := range [...]*column{p.x, p.y, p.both} {
		if content := c.in(row); startsWithDigit(content) ||
			strings.ContainsAny(content, digits) && cell.KindOf(content, c.tongue) != 0 {
			return false
		}
	}
	return true
}

// findPlace takes the best claim to be the position. Of equal ones, degrees come before a plane.
func (t *stopTable) findPlace() {
	t.completePlace()
	found := []placeColumns{
		{geometry: vrp.Sphere, x: t.first(lonField), y: t.first(latField)},
		{geometry: vrp.Sphere, both: t.first(positionField)},
		{geometry: vrp.Plane, x: t.first(xField), y: t.first(yField)},
	}
	found = slices.DeleteFunc(found, func(p placeColumns) bool { return p.both == nil && (p.x == nil || p.y == nil) })
	slices.SortStableFunc(found, func(p, q placeColumns) int {
		a, b := p.columns()[0], q.columns()[0]
		return cmp.Or(before(a.chosen, b.chosen), before(a.filled(), b.filled()), before(a.listed, b.listed))
	})
	t.place = placeColumns{geometry: vrp.NoCoordinates}
	if len(found) > 0 {
		t.place = found[0]
	}
	for _, c := range t.place.columns() {
		c.unsure = false // a position has no other column to be mistaken for
		t.take(c.field)
	}
	if t.place.both != nil {
		t.readOrder(t.place.both)
	} else if t.place.x != nil && !t.plain {
		t.suspectDegrees()
	}
	t.Problem.Instance.Geometry = t.place.geometry
}

// completePlace takes the only other column of degrees for the coordinate that no heading names.
func (t *stopTable) completePlace() {
	free := t.where(func(c *column) bool { return c.field == "" && c.mostly(cell.Degrees) })
	lat, lon := t.first(latField), t.first(lonField)
	if len(free) != 1 || (lat == nil) == (lon == nil) || t.first(positionField) != nil || t.first(xField) != nil {
		return
	}
	if free[0].field = latField; lat != nil {
		free[0].field = lonField
	}
	t.doubtf(free[0], "is taken as %s; if it is not, give --column %[1]s=HEADING", free[0].field)
}

func (t *stopTable) first(f field) *column {
	if found := t.claimants(f); found != nil {
		return found[0]
	}
	return nil
}

// readOrder learns which coordinate comes first in a cell that has both, and whether they are degrees.
func (t *stopTable) readOrder(c *column) {
	h := c.heading
	if c.chosen && !h.Has("lat", "x") {
		h = c.typed
	}
	onEarth := 0
	for _, content := range c.sample {
		if p, _ := cell.ParsePosition(content, c.tongue); max(math.Abs(p.First), math.Abs(p.Second)) <= 180 {
			onEarth++
		}
	}
	switch {
	case h.Has("lat") && h.Has("lon"):
		t.place.xFirst = h.Index("lon") < h.Index("lat")
	case h.Has("x") && h.Has("y"):
		t.place.xFirst = h.Index("x") < h.Index("y")
		if !c.mostly(cell.Place) || 2*onEarth <= len(c.sample) {
			t.place.geometry = vrp.Plane
		} else if !c.chosen {
			t.doubtf(c, "is read as degrees, with x for the longitude; if it is not, give %s", c.flag("lat lon"))
		}
	case 2*onEarth <= len(c.sample):
		t.place.geometry, t.place.xFirst = vrp.Plane, true
	case c.filled() && c.sample[0][0] == '[' || !c.mostly(cell.Place):
		t.doubtf(c, "is read as latitude, then longitude; if it is not, give %s or %s", c.flag("lon lat"), c.flag("x y"))
	}
	if t.place.geometry == vrp.Plane {
		c.use = map[bool]string{true: "x y", false: "y x"}[t.place.xFirst]
	} else if t.place.xFirst {
		c.use = "lon lat"
	}
}

// suspectDegrees warns of degrees under x and y, and of a heading that says that degrees count to the south or west.
func (t *stopTable) suspectDegrees() {
	x, y := t.place.x, t.place.y
	if t.place.geometry == vrp.Sphere {
		for _, c := range t.place.columns() {
			other := c.heading.Has("south", "west") && !c.heading.Has("north", "east")
			if other && c.mostly(cell.Numeric) && c.sample[0][0] != '-' {
				t.doubtf(c, "is read as north or east; for south or west, put a minus before each number")
			}
		}
		return
	}
	const widestDay = 10 // degrees
	if !x.chosen && x.mostly(cell.Degrees) && y.mostly(cell.Degrees) && spread(x) < widestDay && spread(y) < widestDay {
		t.doubtAt(t.header.Line, fmt.Sprintf("the columns %s and %s look like degrees, but are read as a plane, on which "+
			"all travel is short; if they are degrees, give %s %s", x, y, x.flag(lonField), y.flag(latField)), x, y)
	}
}

// spread returns how far apart most of a column's angles lie.
func spread(c *column) float64 {
	var degrees []float64
	for _, content := range c.sample {
		angle, _, _ := cell.Angle(content, c.tongue) // a fault is reported with its row
		degrees = append(degrees, angle)
	}
	slices.Sort(degrees)
	tenth := len(degrees) / 10
	return degrees[len(degrees)-1-tenth] - degrees[tenth]
}

// repeatsPlace reports whether a column gives the stops' own positions again, going by the first row that has any.
func (t *stopTable) repeatsPlace(c *column) bool {
	const near = 1e-3 // degrees
	i := slices.IndexFunc(t.rows, func(row table.Row) bool { return c.in(row) != "" })
	if i < 0 || t.place.x == nil {
		return i < 0
	}
	other, err := cell.ParsePosition(c.in(t.rows[i]), c.tongue)
	lat := looseNumber(strings.Replace(t.place.y.in(t.rows[i]), ",", ".", 1))
	return err == nil && min(math.Abs(other.First-lat), math.Abs(other.Second-lat)) < near
}

// failPlace refuses a table that has no position, and names the columns that may have it.
func (t *stopTable) failPlace() {
	likely := t.where(func(c *column) bool { return c.mostly(cell.Degrees) })
	remedy := "name them with --column lat=HEADING --column lon=HEADING, or --column position=HEADING"
	if len(likely) == 2 {
		if likely[0].field == lonField || likely[1].field == latField {
			slices.Reverse(likely)
		}
		remedy = "if those are latitude and longitude, give " + likely[0].flag(latField) + " " + likely[1].flag(lonField)
	}
	if len(likely) != 2 && t.findAddresses() != nil && t.opts.Locate == nil {
		t.src.Stopf(t.header.Line, "the stops have no positions%s; if they have, %s", t.addressRemedy(), remedy)
		return
	}
	t.src.Stopf(t.header.Line, "%s; this row has %s; %s%s", stopsWanted, phrase.QuoteHeadings(t.header.Cells), remedy,
		cmp.Or(t.addressRemedy(), "; for addresses, give --geocode URL"))
}

func (t *stopTable) position(row table.Row) (x, y float64) {
	p := &t.place
	switch {
	case p.x != nil:
		return t.coordinate(row, p.x, cell.Longitude), t.coordinate(row, p.y, cell.Latitude)
	case p.both == nil || !t.hasPosition(row, p.both):
		return 0, 0
	}
	at, err := cell.ParsePosition(p.both.in(row), p.both.tongue)
	if t.check(row, p.both, err); p.xFirst && !at.Ordered {
		return at.First, at.Second
	}
	return at.Second, at.First
}

func (t *stopTable) hasPosition(row table.Row, c *column) bool {
	if c.in(row) == "" && !t.src.Ended {
		t.src.Under(c.index).Failf(row.Line, "the cell under %s is empty; every stop needs a position%s",
			c, t.addressRemedy())
	}
	return c.in(row) != ""
}

func (t *stopTable) coordinate(row table.Row, c *column, want cell.Axis) float64 {
	if !t.hasPosition(row, c) {
		return 0
	}
	content := cell.WithMinus(c.in(row))
	if t.place.geometry == vrp.Plane {
		x, err := cell.Number(content, t.MarkFor(content))
		t.check(row, c, err)
		return x
	}
	degrees, axis, err := cell.Angle(content, c.tongue)
	if err == nil && axis != 0 && axis != want {
		err = errOtherAxis
	}
	t.check(row, c, err)
	return degrees
}

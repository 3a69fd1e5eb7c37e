package native

import (
	"cmp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// maxExtras bounds the names that the stops of a JSON file may have under "extra", all together.
const maxExtras = 40

// An entry is a stop, with its row in the matrices if it names one.
type entry struct {
	problem.Entry
	place *float64
}

// ownTimes are the times of one type of vehicle at a stop. Each is nil if it is the stop's own.
type ownTimes struct{ setup, service *float64 }

var geometryOfKeys = map[string]vrp.Geometry{"xy": vrp.Plane, "lonlat": vrp.Sphere, "": vrp.NoCoordinates}

func (r *Reader) entry(d source.Document, defaultID string) (e entry) {
	var position string // the keys that gave it
	var hours problem.Spell
	var byType map[string]ownTimes
	e.Line = d.Object("a stop", func(key string) {
		switch name := `"` + key + `"`; key {
		case "x", "lon":
			e.X, position = d.Number(name), key+position
		case "y", "lat":
			e.Y, position = d.Number(name), position+key
		case "open":
			hours.Opens = r.time(d, name)
		case "close":
			hours.Closes = r.time(d, name)
		case "by_type":
			byType = r.readByType(d)
		default:
			r.stopMember(d, key, &e)
		}
	})
	e.ID = cmp.Or(e.ID, defaultID)
	e.Spells = r.spells(e.Line, phrase.Quote(e.ID), hours, e.Spells)
	if len(byType) > 0 {
		e.ByClass = map[string]vrp.Handling{}
	}
	for class, own := range byType {
		e.ByClass[class] = vrp.Handling{
			Setup: *cmp.Or(own.setup, new(e.Setup)), Service: *cmp.Or(own.service, new(e.Service)),
		}
	}
	if geometry, ok := geometryOfKeys[position]; ok {
		r.geometry[geometry] = cmp.Or(r.geometry[geometry], e.Line, d.Line())
	} else if d.Err() == nil {
		r.Src.Failf(e.Line, `%s needs either "x" and "y", or "lat" and "lon"`, phrase.Quote(e.ID))
	}
	return e
}

// spells returns the windows of a stop or a break, which may give one by its ends instead.
func (r *Reader) spells(line int, subject string, hours problem.Spell, windows []problem.Spell) []problem.Spell {
	switch {
	case hours == problem.Spell{}:
	case windows != nil:
		r.Src.Failf(line, `%s has "windows", and so can have no "open" or "close"`, subject)
	default:
		return []problem.Spell{hours}
	}
	return windows
}

// stopMember reads a key that means the same whatever the stop's others are.
func (r *Reader) stopMember(d source.Document, key string, e *entry) {
	switch name := `"` + key + `"`; key {
	case "id":
		e.ID = strings.TrimSpace(d.Text(name))
	case "place":
		e.place = new(d.Number(name))
	case "demand":
		e.Deliveries = r.amounts(d, name, 0)
	case "pickup":
		e.Pickups = r.amounts(d, name, 0)
	case "service":
		e.Service = d.Number(name)
	case "setup":
		e.Setup = d.Number(name)
	case "windows":
		d.Array(name, func() { r.readWindow(d, &e.Spells) })
	case "skills":
		e.Skills = r.words(d, name, vrp.MaxSkills)
	case "priority":
		e.Priority = d.Number(name)
	case "prize":
		e.Prize = d.Number(name)
	case "extra":
		d.Object(name, func(column string) { r.extra(d, &e.Entry, column) })
	default:
		if !r.termMember(d, key, &e.Terms) {
			r.Unknown(d.Line(), phrase.Quote(key))
			d.Skip()
		}
	}
}

func (r *Reader) readWindow(d source.Document, spells *[]problem.Spell) {
	const form = `"windows" must be a list of pairs, as [["08:00", "12:00"], ["14:00", "17:00"]]`
	var ends []*cell.Time
	if d.Next() == jsonwalk.Array {
		d.Array("a window", func() {
			if ends = append(ends, r.time(d, "a window")); len(ends) > 2 {
				r.Src.Stopf(d.Line(), form)
			}
		})
	}
	switch {
	case len(ends) != 2:
		r.Src.Stopf(d.Line(), form)
	case len(*spells) == vrp.MaxWindows:
		r.Src.Stopf(d.Line(), "there are more windows than the limit of %d", vrp.MaxWindows)
	default:
		*spells = append(*spells, problem.Spell{Opens: ends[0], Closes: ends[1]})
	}
}

func (r *Reader) readByType(d source.Document) map[string]ownTimes {
	byType := map[string]ownTimes{}
	d.Object(`"by_type"`, func(class string) {
		var own ownTimes
		d.Object(phrase.Quote(class), func(key string) {
			switch name := phrase.Quote(key); key {
			case "setup":
				own.setup = new(d.Number(name))
			case "service":
				own.service = new(d.Number(name))
			default:
				r.Src.Failf(d.Line(), `%s is neither "setup" nor "service"`, name)
				d.Skip()
			}
		})
		if byType[class], r.classes[class] = own, cmp.Or(r.classes[class], d.Line()); len(r.classes) > vrp.MaxTypes {
			r.Src.Stopf(d.Line(), `there are more names under "by_type" than the limit of %d`, vrp.MaxTypes)
		}
	})
	return byType
}

// amounts reads a number, or a list with one for each load, in which a null has the value given.
func (r *Reader) amounts(d source.Document, name string, null float64) (amounts []float64) {
	if d.Next() != jsonwalk.Array {
		return []float64{d.Number(name)}
	}
	d.Array(name, func() {
		missing, amount := d.Next() == jsonwalk.Null, d.Number(name)
		if missing {
			amount = null
		}
		if amounts = append(amounts, amount); len(amounts) > vrp.MaxLoads {
			r.Src.Stopf(d.Line(), "%s has more amounts than the limit of %d kinds of load", name, vrp.MaxLoads)
		}
	})
	return amounts
}

func (r *Reader) words(d source.Document, name string, most int) (words []string) {
	d.Array(name, func() {
		if words = append(words, d.Text("each of "+name)); len(words) > most {
			r.Src.Stopf(d.Line(), "there are more %s than the limit of %d", name, most)
		}
	})
	return words
}

// time returns nil for a null.
func (r *Reader) time(d source.Document, name string) *cell.Time {
	if d.Next() == jsonwalk.Null {
		d.Skip()
		return nil
	}
	if d.Next() != jsonwalk.String {
		return &cell.Time{Value: d.Number(name)}
	}
	content := d.Walker.Text()
	moment, err := cell.ParseTime(content, cell.Point)
	if err != nil {
		r.Src.Failf(d.Line(), "%s under %s %v", phrase.Quote(content), name, err)
		return nil
	}
	return &moment
}

func (r *Reader) extra(d source.Document, e *problem.Entry, name string) {
	column := slices.Index(r.Problem.Columns, name)
	if column < 0 {
		column, r.Problem.Columns = len(r.Problem.Columns), append(r.Problem.Columns, name)
	}
	if column >= maxExtras {
		r.Src.Stopf(d.Line(), `there are more names under "extra" than the limit of %d`, maxExtras)
	}
	e.Extra = append(e.Extra, make([]string, max(0, column+1-len(e.Extra)))...)
	e.Extra[column] = d.Text(phrase.Quote(name))
}

package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
)

// columnRules are the headings that ask for what a table of stops cannot say.
var columnRules = []struct {
	heading *regexp.Regexp
	fault   string
}{
	{regexp.MustCompile(`^vehicletype$`), `ties stops to vehicles; call it "skills", and give the vehicles those`},
	{
		regexp.MustCompile(`^(capacity[2-9]|max(distance|duration|stops|traveltime))$`),
		"is about vehicles, which go in " + tableOfVehicles,
	},
}

func (t *stopTable) refuseColumns() {
	for _, c := range t.columns {
		for _, r := range columnRules {
			if r.heading.MatchString(c.key) && c.filled() {
				t.src.Under(c.index).Failf(t.header.Line, "the column %s %s; to keep it as a note, give %s",
					c, r.fault, c.flag(noteField))
			}
		}
	}
}

// A likeness is something that a note may look like, and that would change the plan.
type likeness struct {
	what   string
	fields []field // that it may then be
	is     func(t *stopTable, c *column) bool
}

var likenesses = []likeness{
	{"a second position", []field{positionField, latField, lonField}, likePosition},
	{"hours at which a stop is closed", nil, func(_ *stopTable, c *column) bool {
		return c.heading.Has("closed") && c.mostly(ranges|cell.Clock)
	}},
	{"windows", []field{windowField}, likeWindows},
	{"times of work", []field{serviceField}, likeWork},
	{"times", []field{openField, closeField}, likeTimes},
	{"a limit of the vehicles", []field{capacityField}, func(_ *stopTable, c *column) bool {
		return c.heading.Has("capacity", "max", "vehicle") && c.mostly(amounts) && !c.heading.Has("money", "other")
	}},
	{"loads that are collected", []field{pickupField}, func(_ *stopTable, c *column) bool {
		return c.heading.Has("pickup", "unclear") && (c.mostly(amounts|cell.Flag) || c.heading.Has("demand")) && !isAside(c)
	}},
	{"types of stop", []field{typeField}, func(_ *stopTable, c *column) bool {
		return c.heading.Has("pickup", "loading") && c.heading.Has("delivery", "unloading") && c.mostly(cell.Text)
	}},
	{"units", nil, func(_ *stopTable, c *column) bool { return isOfUnits(c) && !c.constant() && !isAside(c) }},
	{"a load", []field{demandField}, likeLoad},
	{"a rule", []field{skillsField, priorityField, lockedToField}, func(_ *stopTable, c *column) bool {
		return c.heading.Has("rule", "skills", "priority") || c.heading.Has("vehicle") && !c.heading.Has("money") ||
			c.heading.Has("driver") && !c.heading.Has("other", "money") && !c.constant()
	}},
	{"loads, minutes or times", []field{demandField, serviceField, openField, closeField}, likeAnything},
	{"loads or minutes", []field{demandField, serviceField}, func(t *stopTable, c *column) bool {
		return isUnexplained(c) && (len(t.loads) == 0 || t.service == nil || t.fleet == nil && !t.hasOneCapacity())
	}},
}

// suspectNotes warns of each note that looks as though it should count.
func (t *stopTable) suspectNotes() {
	for _, c := range t.columns {
		if c.use != "" || !c.filled() || c.doubt != "" || c.field == noteField || c.name == matchHeading {
			continue
		}
		i := slices.IndexFunc(likenesses, func(l likeness) bool { return l.is(t, c) })
		switch rule := likeRule(c); {
		case rule == lockedToField && t.fleet == nil:
			t.doubtf(c, "is only a note, since no vehicle has a name; vehicles go in %s", tableOfVehicles)
		case rule != "":
			t.doubtf(c, "looks like a rule, but is only a note; %s", remedy(c, []field{rule}))
		case c.field == demandField && len(t.loads) > 0:
			t.suspectSecondLoad(c)
		case c.field == xField || c.field == yField:
		case severalDays(c):
			t.doubtf(c, "has several dates or days, but all stops are planned for one day; %s", remedy(c, nil))
		case i >= 0:
			t.doubtf(c, "looks like %s, but is only a note; %s", likenesses[i].what, remedy(c, likenesses[i].fields))
		case belies(c):
			t.doubtf(c, "does not hold what its heading says, so it is only a note; %s", remedy(c, nil))
		default:
			t.suspectRemarks(c)
		}
	}
}

// belies reports whether a column has the heading of a field, and cells that may have been meant for it.
func belies(c *column) bool {
	named, listed := stopWords.fieldOf(c.label), stopWords.listed[c.key]
	if c.field != "" || named == "" || named == idField || named == typeField || c.mostly(cell.Date|cell.Money) {
		return false
	}
	return listed.listed && listed.rank == 0 || !c.mostly(cell.Text) && !isAside(c)
}

func remedy(c *column, fields []field) string {
	if fields == nil {
		return "if that is right, give " + c.flag(noteField)
	}
	if slices.Contains(fields, c.field) {
		fields = []field{c.field}
	}
	ways := []string{c.flag(fields[0])}
	for _, f := range fields[1:] {
		ways = append(ways, string(f))
	}
	return "to use it, give " + strings.Join(ways, ", or ") + "; note=… ends this warning"
}

func (t *stopTable) suspectSecondLoad(c *column) {
	if t.fleet != nil {
		t.doubtAt(t.header.Line, "the fleet has no limit for "+c.String()+", so it is only a note", c)
		return
	}
	t.doubtf(c, "is a further load with no limit, so it is only a note, and the load is %s; to limit both, give --fleet, "+
		"or to plan by this one, %s", t.loads[0].column(), c.flag(demandField))
}

// isAside reports whether a column's heading or cells show that it is about something else than the work at a stop.
func isAside(c *column) bool {
	return c.heading.Has("other", "money", "date", "id", "code", "name", "type", "distance") || c.field == idField ||
		c.heading.EndsWith("number") || c.serial()
}

func likePosition(t *stopTable, c *column) bool {
	return slices.Contains([]field{positionField, latField, lonField}, c.field) && !t.repeatsPlace(c)
}

func likeWindows(_ *stopTable, c *column) bool {
	named := c.heading.Has("window", "hours") && !c.heading.Has("money")
	return c.field == windowField || c.mostly(cell.BareRanges) && !isAside(c) || c.count(cell.Ranges) > 0 ||
		named && !c.mostly(cell.Numeric|cell.Clock|cell.Date) || c.mostlySay("half") && !isAside(c)
}

func likeWork(_ *stopTable, c *column) bool {
	named := c.heading.Has("service", "duration", "setup", "span") && !c.heading.Has("money", "driving", "id", "code") ||
		c.heading.EndsWith("span") && !c.heading.Has("per", "driving")
	return c.field == serviceField || c.field == setupField ||
		c.mostly(cell.Span) && !c.mostly(cell.Clock) && !isAside(c) ||
		named && c.mostly(spans) && !c.serial()
}

func likeTimes(_ *stopTable, c *column) bool {
	named := c.heading.Has("open", "close", "start", "window") || c.heading.EndsWith("end")
	aside := isAside(c) || c.heading.Has("order") && !c.heading.Has("delivery")
	return c.field == openField || c.field == closeField || c.mostly(cell.Clock|cell.Stamp) && (named || !aside) ||
		named && c.count(cell.Clock) > 0 ||
		isUnexplained(c) && !c.heading.Has("amount") && named
}

func likeAnything(t *stopTable, c *column) bool {
	return isUnexplained(c) && !c.heading.Has("amount") && t.lacksAnEnd(c)
}

// lacksAnEnd reports whether a column of numbers may be the missing end of the windows, or one of a pair of ends.
func (t *stopTable) lacksAnEnd(c *column) bool {
	if t.spells != nil {
		return slices.ContainsFunc(t.spells[0], func(s spellColumns) bool { return (s.opens == nil) != (s.closes == nil) })
	}
	return slices.ContainsFunc(t.columns, func(other *column) bool {
		return other != c && other.use == "" && isUnexplained(other)
	})
}

// isUnexplained reports whether a column holds numbers, and nothing shows that they are about something else.
func isUnexplained(c *column) bool { return c.mostly(cell.Numeric) && !isAside(c) }

func likeLoad(_ *stopTable, c *column) bool {
	named := c.heading.Has("demand", "quantity", "weight", "volume", "pieces", "mass", "bulk")
	return c.field == demandField || c.mostly(cell.Amount) ||
		named && c.mostly(cell.Numeric) && !c.serial() && !c.heading.Has("money", "id", "code") &&
			(!c.heading.EndsWith("number") || c.wholes(4) == nil)
}

// severalDays reports whether a column gives the days on which the stops are to be served, and they differ.
func severalDays(c *column) bool {
	due := c.heading.Has("delivery", "close", "service") || len(c.heading.Words) == 1 && c.heading.Has("date")
	return due && (c.mostly(cell.Date) || c.mostlySay("weekday")) && !c.constant() && !c.heading.Has("other", "money")
}

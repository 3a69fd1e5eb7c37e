package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// A field is something that a column of a table of stops can give.
type field int

const (
	idField field = iota
	typeField
	xField
	yField
	latField
	lonField
	demandField
	openField
	closeField
	windowField
	serviceField
	capacityField
	vehiclesField
	setupField // from here on, the fields go beyond the textbook problem
	skillsField
	priorityField
	prizeField
	fieldCount
)

// fieldNames lists the headings of each field, as [cell.Heading] spells them, in ranks: a column of a later rank counts
// only if there is none of an earlier one.
var fieldNames = [fieldCount][]string{
	idField: {
		"id", "stopid", "customerid custno customerno customernumber clientid", "locationid nodeid jobid deliveryid",
		"orderid orderno ordernumber", "name", "stopname customername clientname locationname",
		"stop customer client", "location node code ref reference label",
	},
	typeField: {"type stoptype locationtype", "kind role", "depot isdepot"},
	xField:    {"x", "xcoord xcoordinate coordx posx xpos easting"},
	yField:    {"y", "ycoord ycoordinate coordy posy ypos northing"},
	latField:  {"lat latitude", "gpslat breitengrad"},
	lonField:  {"lon lng long longitude", "gpslon gpslng längengrad"},
	demandField: {
		"demand", "load quantity qty delivery weight volume units pallets parcels packages boxes crates cases kg menge",
		"amount size",
	},
	openField: {
		"open opens opening opentime openingtime opensat openfrom ready readytime earliest earliesttime earlieststart " +
			"earliestarrival twstart twopen twfrom twearly windowstart windowopen windowfrom timewindowstart timefrom",
		"start starttime from fromtime early notbefore von",
	},
	closeField: {
		"close closes closing closetime closingtime closesat openuntil due duedate duetime latest latesttime lateststart " +
			"latestarrival deadline twend twclose twto twlate windowend windowclose windowto timewindowend timeto",
		"end endtime to totime until late notafter bis",
	},
	windowField: {"window timewindow deliverywindow tw", "hours openinghours"},
	serviceField: {
		"service servicetime serviceduration", "duration stoptime stopduration dwell dwelltime unload unloadtime unloading",
	},
	capacityField: {"capacity vehiclecapacity"},
	vehiclesField: {"vehicles"},
	setupField:    {"setup setuptime"},
	skillsField:   {"skills skill requiredskills requiredskill"},
	priorityField: {"priority"},
	prizeField:    {"prize"},
}

func isFurtherField(key string) bool {
	return slices.ContainsFunc(fieldNames[setupField:], func(ranks []string) bool {
		return slices.Contains(strings.Fields(ranks[0]), key)
	})
}

// columnRules are the headings that ask for what a table of stops cannot say.
var columnRules = []struct {
	heading *regexp.Regexp
	fault   string
}{
	{
		regexp.MustCompile(`^releasetime$`),
		"asks for release times, which Caravan does not support; remove it to plan without",
	},
	{regexp.MustCompile(`^vehicletype$`), `ties stops to vehicles; call it "skills", and give the vehicles those`},
	{
		regexp.MustCompile(`^(capacity[2-9]|max(distance|duration|stops|traveltime))$`),
		"is about vehicles, which go in " + tableOfVehicles,
	},
}

// columns says where a table keeps each field.
type columns struct {
	of         [fieldCount]int // or absent
	rivals     [][2]int        // pairs of columns with an equal claim to one field
	loadRivals []int           // the columns with as good a claim to the demand as the first, which are further loads
}

func keysOf(header []string) []string {
	keys := make([]string, len(header))
	for i, name := range header {
		keys[i], _ = cell.Heading(name)
	}
	return keys
}

func findColumns(keys []string) columns {
	var c columns
	for f, ranks := range fieldNames {
		c.of[f] = absent
		for rank := 0; rank < len(ranks) && c.of[f] < 0; rank++ {
			c.claim(field(f), strings.Fields(ranks[rank]), keys)
		}
	}
	if c.has(latField, lonField) {
		c.of[xField], c.of[yField] = absent, absent
	} else {
		c.of[latField], c.of[lonField] = absent, absent
	}
	if c.has(openField) || c.has(closeField) {
		c.of[windowField] = absent
	}
	return c
}

func (c *columns) claim(f field, names, keys []string) {
	for column, key := range keys {
		switch {
		case !slices.Contains(names, key):
		case c.of[f] < 0:
			c.of[f] = column
		case f == demandField && key != keys[c.of[f]]:
			c.loadRivals = append(c.loadRivals, column)
		case f != idField || key == keys[c.of[f]]: // any name will do for an id
			c.rivals = append(c.rivals, [2]int{c.of[f], column})
		}
	}
}

func (c *columns) has(fields ...field) bool {
	return !slices.ContainsFunc(fields, func(f field) bool { return c.of[f] < 0 })
}

func (c *columns) hasPosition() bool { return c.has(xField, yField) || c.has(latField, lonField) }

// extras returns the columns that give no field, and a name of its own for each. Empty nameless ones are left out.
func (t *stopTable) extras() (indexes []int, names []string) {
	var filled []bool
	taken := map[string]bool{}
	for _, row := range append([]table.Row{t.header}, t.rows...) {
		filled = append(filled, make([]bool, max(0, len(row.Cells)-len(filled)))...)
		for column, content := range row.Cells {
			filled[column] = filled[column] || content != ""
		}
	}
	for column := range filled {
		name := t.header.Cell(column)
		if !filled[column] || column != t.of[typeField] && t.uses(column) {
			continue
		}
		for name == "" || taken[name] {
			name = strings.TrimSpace(fmt.Sprintf("%s (column %d)", name, column+1))
		}
		indexes, names, taken[name] = append(indexes, column), append(names, name), true
	}
	return indexes, names
}

package sheet

import (
	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// The fields of a table of stops. Those of loads and windows may have a name or a number besides.
const (
	noteField     field = "note"
	idField       field = "id"
	unitField     field = "unit"
	typeField     field = "type"
	xField        field = "x"
	yField        field = "y"
	latField      field = "lat"
	lonField      field = "lon"
	positionField field = "position"
	demandField   field = "demand"
	pickupField   field = "pickup"
	openField     field = "open"
	closeField    field = "close"
	windowField   field = "window"
	serviceField  field = "service"
	setupField    field = "setup"
	capacityField field = "capacity"
	vehiclesField field = "vehicles"
	skillsField   field = "skills"
	priorityField field = "priority"
	prizeField    field = "prize"
)

// Senses that several signs share.
const (
	whose     = " customer stop order delivery "
	where     = whose + " position north south east west number "
	when      = " customer stop delivery time window hours arrival service "
	anyLoad   = "demand|quantity|weight|volume|pieces|mass|bulk"
	ofLoad    = whose + " demand quantity weight volume pieces amount total ordered "
	ofService = whose + " time duration hours per total "
	anyID     = "id|number|code"
)

// What the cells of some fields are.
const (
	times   = cell.Clock | cell.Numeric | cell.Stamp
	spans   = cell.Numeric | cell.Span
	amounts = cell.Numeric | cell.Amount | cell.Counted
	angles  = cell.Numeric | cell.Degrees
	ranges  = cell.Ranges | cell.BareRanges
)

var has = words.NewPattern

var listedForStops = listedFor("stops")

var stopWords = &vocabulary{
	table:  "stops",
	listed: listedForStops,
	rules:  stopPhrases,
	outright: []sign{
		{field: windowField, rank: sure, cells: cell.Ranges, when: lacks("closed")},
		{field: positionField, rank: sure, cells: cell.Place},
		{field: typeField, rank: sure, cells: cell.Role, when: marksPickups},
	},
	signs: []sign{
		{positionField, sure, has("lat lon", where+"and"), cell.Pair, nil},
		{positionField, sure, has("x y", where+"and"), cell.Pair, nil},
		{latField, sure, has("lat delivery", where+"y"), angles, nil},
		{lonField, sure, has("lon delivery", where+"x"), angles, nil},
		{latField, weak, has("lat", where+"y"), angles, nil},
		{lonField, weak, has("lon", where+"x"), angles, nil},
		{latField, doubtful, has("lat", where+"y other pickup"), angles, nil},
		{lonField, doubtful, has("lon", where+"x other pickup"), angles, nil},
		{xField, sure, has("x", where), angles, nil},
		{yField, sure, has("y", where), angles, nil},
		{positionField, weak, has("position", whose), cell.Pair, nil},

		{typeField, sure, has("type", whose+"pickup service"), 0, nil},
		{typeField, sure, has("depot|pickup", whose), cell.Flag, ticked},

		{setupField, sure, has("setup", ofService), spans, nil},
		{serviceField, sure, has("service", ofService), spans, notEndingIn("end")},
		{serviceField, sure, has("duration", ofService), spans, nil},
		{serviceField, sure, has("time|span stop|customer", ofService), spans, notEndingIn("end")},

		{openField, sure, has("open", when+"start"), times, nil},
		{closeField, sure, has("close", when+"start end open"), times, nil},
		{openField, sure, has("start", when), times, timed("start")},
		{closeField, sure, has("end", when+"open"), times, timed("end")},
		{windowField, sure, has("window|hours|time", when+"open close start end"), ranges, nil},
		{windowField, sure, has("open|start close|end", when), ranges, nil},
		{openField, sure, has("min time", when), cell.Clock, nil},
		{closeField, sure, has("max time", when), cell.Clock, nil},
		{openField, doubtful, has("open|start", when+"pickup date weekday"), cell.Clock, nil},
		{closeField, doubtful, has("close|end", when+"pickup date open start"), cell.Clock, nil},
		{serviceField, weak, has("span min", ofService), spans, nil},
		{serviceField, doubtful, has("span|time", ofService), spans, notSerial},

		{vehiclesField, sure, has("vehicle number|quantity|max", "hours amount total"), cell.Numeric, countsAll},
		{capacityField, sure, has("capacity", ofLoad+"vehicle max"), amounts, (*column).constant},
		{capacityField, sure, has("max|vehicle "+anyLoad, ofLoad+"vehicle max"), amounts, (*column).constant},

		{pickupField, sure, has("pickup "+anyLoad+"|amount", ofLoad+"number"), amounts, lacks("delivery")},
		{pickupField, weak, has("pickup", ""), amounts, nil},
		{demandField, doubtful, has("mass|bulk", ""), amounts, isInitials},
		{demandField, sure, has(anyLoad, ofLoad), amounts, notEndingIn("number")},
		{demandField, sure, has("number quantity|pieces", ofLoad), amounts, counts},
		{idField, lastResort + 1, has(anyID+" order|delivery", whose), 0, nil},
		{demandField, weak, has("amount|delivery", whose), amounts, notSerial},
		{demandField, doubtful, has("quantity|weight|volume|pieces", ofLoad+"number other"), amounts, notSerial},

		{skillsField, sure, has("skills", whose+"vehicle driver"), 0, nil},
		{priorityField, sure, has("priority", whose), cell.Numeric, nil},
		{priorityField, sure, has("priority", whose), cell.Text, isRanked},
		{prizeField, sure, has("prize", whose+"money"), cell.Numeric | cell.Money, nil},

		{idField, lastResort, has(anyID+" customer|stop", whose), 0, nil},
		{idField, lastResort + 2, has("name", whose), 0, nil},
		{idField, lastResort + 3, has("customer|stop", "delivery"), 0, nil},
		{idField, lastResort + 4, has(anyID+"|order", ""), 0, nil},
	},
	hints: []sign{
		{field: typeField, rank: weak, cells: cell.Role},
		{
			field: demandField, rank: doubtful, cells: cell.Amount,
			when: lacks("capacity", "max", "vehicle", "pickup", "unclear"),
		},
		{field: serviceField, rank: doubtful, cells: cell.Span, when: lacks("other", "driving", "closed", "max", "arrival")},
	},
	overrules: belied,
}

// belied reports whether a column's cells are plainly not of the field that its heading names. A single cell that is
// not, and cells that come near, are faults on their lines instead.
func belied(c *column, found claim) bool {
	const foreign = cell.Text | cell.Date | cell.Money
	switch found.field {
	case demandField, pickupField:
		sized := c.heading.Has("mass", "bulk", "weight", "volume") || c.key == "demand"
		return !sized && (c.coded() || found.rank >= weak && c.serial()) || len(c.sample) > 1 && c.only(foreign)
	case openField, closeField, windowField, serviceField:
		return len(c.sample) > 1 && c.only(foreign) || c.filled() && c.only(cell.Date)
	}
	return false
}

func lacks(senses ...string) func(*column) bool {
	return func(c *column) bool { return !c.heading.Has(senses...) }
}

func notEndingIn(sense string) func(*column) bool {
	return func(c *column) bool { return !c.heading.EndsWith(sense) }
}

// timed tells the "to" of "Delivery to" from that of "To deliver".
func timed(sense string) func(*column) bool {
	return func(c *column) bool {
		return c.mostly(cell.Clock) || c.heading.EndsWith(sense) || c.heading.Has("time", "window", "hours")
	}
}

// isInitials reports whether a heading such as "LT" may as well be short for "latest time" as for a unit.
func isInitials(c *column) bool {
	unit := c.heading.Unit(words.Loads...).Name
	return len(c.text) <= 2 && (unit == "l" || unit == "t" || unit == "g")
}

func notSerial(c *column) bool { return !c.serial() }

// counts tells "No. of parcels" from "Parcel no.".
func counts(c *column) bool { return !c.heading.EndsWith("number") && !c.coded() }

func countsAll(c *column) bool { return counts(c) && c.constant() }

// ticked tells a column of ticks from one of amounts, some of which are 1.
func ticked(c *column) bool {
	return c.heading.Has("depot") || c.filled() && c.only(cell.Flag) && c.count(cell.Text) > 0
}

package sheet

import "github.com/caravan/caravan/solver/format/internal/cell"

// The fields that only a table of vehicles has, besides those that [problem.Figures] names.
const (
	startField   field = "start"
	endField     field = "end"
	shiftField   field = "shift"
	profileField field = "profile"
)

const (
	ofVehicle = " vehicle driver "
	ofShift   = ofVehicle + " shift time hours window "
	ofCost    = ofVehicle + " cost money per "
)

var fleetWords = &vocabulary{
	table:    "fleet",
	listed:   listedFor("fleet"),
	rules:    fleetPhrases,
	outright: []sign{{field: shiftField, rank: weak, cells: cell.Ranges, when: lacks("closed", "other")}},
	signs: []sign{
		{"count", weak, has("quantity", "vehicle number hours"), 0, nil},
		{"count", weak, has("number vehicle", "hours"), 0, counts},
		{typeField, lastResort, has("type", ofVehicle), 0, nil},

		{openField, weak, has("open|start", ofShift), cell.Clock, (*column).clocked},
		{closeField, weak, has("close|end", ofShift), cell.Clock, (*column).clocked},
		{openField, weak, has("open|start shift|time|hours", ofShift), times, nil},
		{closeField, weak, has("close|end shift|time|hours", ofShift), times, nil},
		{startField, lastResort, has("start|origin|depot", ofVehicle+"stop position id name"), 0, nil},
		{endField, lastResort, has("end", ofVehicle+"depot stop position id name"), 0, nil},

		{"max stops", sure, has("max stop|customer|order|delivery", "number quantity fixed per"), 0, nil},
		{"max distance", sure, has("max distance|length", "driving fixed per"), 0, nil},
		{"max distance", weak, has("distance", "driving fixed per"), 0, lacks("odometer")},
		{"max driving", sure, has("max driving", ofShift+"duration fixed per"), 0, nil},
		{"max hours", sure, has("max shift|span|time|hours|duration", ofShift+"fixed per"), 0, nil},
		{"speed factor", sure, has("speed factor", ofVehicle), 0, nil},
		{"speed", sure, has("speed|pace", ofVehicle+"driving"), 0, nil},

		{"distance cost", sure, has("cost|money distance|length", ofCost), 0, nil},
		{"driving cost", sure, has("cost|money driving", ofCost+"time hours"), 0, nil},
		{"service cost", sure, has("cost|money service", ofCost+"time hours"), 0, nil},
		{"fixed cost", sure, has("cost|money fixed", ofCost), 0, nil},
		{"hour cost", sure, has("cost|money span|hours|time|shift", ofCost), 0, nil},

		{demandField, sure, has(anyLoad, ofVehicle+ofLoad+"max capacity number"), amounts, nil},
		{capacityField, sure, has("capacity", ofVehicle+"max"), 0, nil},
		{demandField, sure, has("capacity|max", ofVehicle+"max"), amounts, nil},
		{skillsField, sure, has("skills", ofVehicle), 0, nil},
		{profileField, sure, has("profile", ofVehicle), 0, nil},

		{idField, lastResort, has("vehicle|driver", "id number code name"), 0, nil},
		{idField, lastResort + 1, has("id|code|name", ""), 0, nil},
		{idField, lastResort + 2, has("plate", "vehicle number"), 0, nil},
	},
	// What a heading says only in part is not acted on, but for the name of a load. The rest is warned of as unused.
	overrules: func(c *column, found claim) bool {
		return found.unsure && found.field != demandField || found.field == demandField && isOwnWeight(c)
	},
}

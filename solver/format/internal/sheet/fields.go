package sheet

import "github.com/caravan/caravan/solver/format/internal/problem"

// stopFields are those to choose from, the commonest first. Loads with other names, and further windows, work too.
func stopFields() []string {
	fields := spelt(noteField, idField, typeField, latField, lonField, positionField, "lon lat", xField, yField, "x y",
		demandField, "weight", "volume", "quantity", pickupField, "pickup weight", "pickup volume", unitField,
		openField, closeField, windowField, "open 2", "close 2", "window 2",
		serviceField, "service (s)", "service (h)", setupField, skillsField, priorityField, prizeField,
		streetPart, housePart, postcodePart, cityPart, statePart, countryPart, capacityField, vehiclesField, shipmentField)
	for _, rule := range stopRules {
		fields = append(fields, string(rule.field))
	}
	return fields
}

func fleetFields() []string {
	fields := spelt(noteField, idField, typeField, capacityField, "weight", "volume", "quantity",
		startField, endField, openField, closeField, shiftField, skillsField, profileField)
	for _, figure := range problem.Figures {
		fields = append(fields, figure.Name)
	}
	fields = append(fields, spelt(breakField, "break window", "break open", "break close", "break load", reloadField)...)
	for _, figure := range problem.RuleFigures {
		fields = append(fields, figure.Name)
	}
	return append(fields, string(overtimeFromField))
}

func spelt(fields ...field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = string(f)
	}
	return names
}

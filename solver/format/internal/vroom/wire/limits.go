package wire

import (
	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/vrp"
)

// Watches returns the limits that a survey of the file can hold it to. With routed, travel will be a matrix even if the
// file has none.
func (r *Decoder) Watches(routed bool) jsonwalk.Watches {
	const largeMatrix = 1000 // a smaller one is soon read, and may turn out to be for no vehicle
	src, jobs, shipments, side := r.src, 0, 0, 0
	tooMany := func(line int) bool {
		if jobs+2*shipments > vrp.MaxMatrixStops && (routed || side > largeMatrix) {
			src.StopAtLimit(line, "there are more jobs than the limit of %d with a matrix", vrp.MaxMatrixStops)
		}
		return src.TooManyStops(line, jobs+2*shipments)
	}
	places := src.AtMost(maxPlaces, "places in a matrix")
	row := func(line, values int) bool { side = max(side, values); return places(line, values) || tooMany(line) }
	loads, skills := src.AtMost(vrp.MaxLoads, "kinds of load"), src.AtMost(vrp.MaxSkills, "skills")
	windows := src.AtMost(vrp.MaxWindows, "windows")
	return jsonwalk.Watches{
		"jobs":      func(line, count int) bool { jobs = count; return tooMany(line) },
		"shipments": func(line, count int) bool { shipments = count; return tooMany(line) },
		"vehicles":  src.AtMost(vrp.MaxStops, "vehicles"),

		"jobs [] delivery": loads, "jobs [] pickup": loads, "jobs [] amount": loads, "vehicles [] capacity": loads,
		"jobs [] skills": skills, "vehicles [] skills": skills,
		"shipments [] amount": loads, "shipments [] skills": skills,
		"jobs [] time_windows": windows, "shipments [] * time_windows": windows,
		"vehicles [] breaks": src.AtMost(vrp.MaxBreaks, "breaks of a vehicle"),

		"matrix []": row, "matrices * durations []": row, "matrices * distances []": row, "matrices * costs []": row,

		`jobs [] description "`: src.TooMuchText, `vehicles [] description "`: src.TooMuchText,
		`jobs [] caravan * "`: src.TooMuchText, `shipments [] caravan * "`: src.TooMuchText,
		`shipments [] * description "`: src.TooMuchText, `vehicles [] breaks [] description "`: src.TooMuchText,
	}
}

package native

import (
	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// Watches returns the limits that a survey of the file can hold it to.
func (r *Reader) Watches() jsonwalk.Watches {
	src := r.Src
	loads, skills := src.AtMost(vrp.MaxLoads, "kinds of load"), src.AtMost(vrp.MaxSkills, "skills")
	row := func(line, values int) bool { return src.MatrixTooWide(line, "a matrix", values) }
	priority := func(line, value int) bool {
		if value > vrp.MaxPriority {
			src.Stopf(line, "the priority is %d, more than the limit of %d", value, vrp.MaxPriority)
		}
		return src.Ended
	}
	items, tooMany := 0, src.AtMost(maxRuleItems, ruleItems)
	item := func(line, _ int) bool { items++; return tooMany(line, items) }
	return jsonwalk.Watches{
		"stops":    src.TooManyStops,
		"depots":   src.AtMost(vrp.MaxDepots, "depots"),
		"fleet":    func(line, types int) bool { return problem.TooManyTypes(src, line, types) },
		"profiles": src.AtMost(vrp.MaxProfiles, "profiles"),

		"loads": loads, "stops [] demand": loads, "stops [] pickup": loads, "fleet [] capacity": loads,
		"stops [] skills": skills, "fleet [] skills": skills,
		"stops [] windows": src.AtMost(vrp.MaxWindows, "windows"),
		"stops [] extra":   src.AtMost(maxExtras, `names under "extra"`),
		"distances []":     row, "durations []": row, "profiles * * []": row,

		"fleet [] breaks":            src.AtMost(vrp.MaxBreaks, "breaks"),
		"fleet [] reload":            src.AtMost(vrp.MaxReloads, "depots to reload at"),
		"fleet [] breaks [] windows": src.AtMost(vrp.MaxWindows, "windows"), "fleet [] breaks [] max_load": loads,
		"rules shipments": src.AtMost(vrp.MaxStops/2, "shipments"), "rules shipments [] amount": loads,
		"rules same_vehicle": item, "rules one_of": item, "rules apart": item, "rules locks": item,
		"rules same_vehicle []": item, "rules one_of []": item, "rules apart []": item, "rules locks [] stops": item,

		"stops [] priority 0": priority, `stops [] id "`: src.TooMuchText, `stops [] extra * "`: src.TooMuchText,
	}
}

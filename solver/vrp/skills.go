package vrp

import (
	"fmt"
	"slices"
)

// Skills returns what a vehicle must have to serve the stop. The result is for reading.
func (s Stop) Skills() []string { return s.needs().Skills }

// Lacks returns the first of the stop's skills that the vehicle does not have, if there is one.
func (v *VehicleType) Lacks(s *Stop) (skill string, lacks bool) {
	for _, skill := range s.needs().Skills {
		if !slices.Contains(v.Skills, skill) {
			return skill, true
		}
	}
	return "", false
}

var skillRule = rule{
	name:      "skills",
	inStop:    func(s *Stop) bool { return len(s.needs().Skills) > 0 },
	validStop: func(_ *Instance, s *Stop) error { return validateSkills(s.needs().Skills) },
	validType: func(_ *Instance, v *VehicleType) error { return validateSkills(v.Skills) },
	check: func(c *checker) {
		for i := range c.Served() {
			if stop := c.Visits[i+1].Stop; c.in.Stops[stop].Needs != nil && !c.skilled(c.Type, &c.in.Stops[stop]) {
				c.report(Violation{Rule: Unskilled, Stop: stop})
			}
		}
	},
}

// skilled reports whether a type has all the stop's skills. It indexes a long list, which may name every stop.
func (c *checker) skilled(t int, s *Stop) bool {
	const short = 16
	v, wanted := &c.fleet[t], s.needs().Skills
	if len(v.Skills) <= short || len(wanted) == 0 {
		_, lacks := v.Lacks(s)
		return !lacks
	}
	if c.skills == nil {
		c.skills = make([]map[string]bool, len(c.fleet))
	}
	if c.skills[t] == nil {
		c.skills[t] = make(map[string]bool, len(v.Skills))
		for _, skill := range v.Skills {
			c.skills[t][skill] = true
		}
	}
	return !slices.ContainsFunc(wanted, func(skill string) bool { return !c.skills[t][skill] })
}

func validateSkills(skills []string) error {
	if len(skills) > MaxSkills {
		return fmt.Errorf("its %d skills are more than the limit of %d", len(skills), MaxSkills)
	}
	return nil
}

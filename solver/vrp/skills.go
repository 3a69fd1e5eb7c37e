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
		for _, visit := range c.Served() {
			if _, lacks := c.vehicle.Lacks(&c.in.Stops[visit.Stop]); lacks {
				c.report(Violation{Rule: Unskilled, Stop: visit.Stop})
			}
		}
	},
}

func validateSkills(skills []string) error {
	if len(skills) > MaxSkills {
		return fmt.Errorf("its %d skills are more than the limit of %d", len(skills), MaxSkills)
	}
	return nil
}

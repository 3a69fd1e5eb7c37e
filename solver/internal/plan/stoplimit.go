package plan

import "slices"

// A stopLimit counts each stop too many as the overload of a mean customer.
type stopLimit struct {
	each int64
}

func newStopLimit(s *Space) rule {
	if !slices.ContainsFunc(s.Types, func(v Vehicle) bool { return v.model.MaxStops > 0 }) {
		return nil
	}
	return stopLimit{each: 1 + int64(s.MeanLoad())}
}

func (l stopLimit) fork() rule                        { return l }
func (stopLimit) refresh(*Vehicle, []Visit, int, int) {}

func (l stopLimit) amend(d *draft, cost Cost) Cost {
	if most := d.vehicle.model.MaxStops; most > 0 {
		cost.Overload += l.each * positive(int64(len(d.head)+len(d.middle)+len(d.tail)-2-most))
	}
	return cost
}

package plan

import "slices"

// A stopLimit counts each stop too many as the overload of a mean customer.
type stopLimit struct {
	*Space
	sumless
	each int64
}

func newStopLimit(s *Space) rule {
	if !slices.ContainsFunc(s.Types, func(v Vehicle) bool { return v.model.MaxStops > 0 }) {
		return nil
	}
	return &stopLimit{Space: s, each: 1 + int64(s.MeanLoad())}
}

func (l *stopLimit) fork() rule { return l }

func (l *stopLimit) amend(d *draft, cost Cost) Cost {
	if most := d.vehicle.model.MaxStops; most > 0 {
		cost.Overload += l.each * positive(l.sizeOf(d)-int64(most))
	}
	return cost
}

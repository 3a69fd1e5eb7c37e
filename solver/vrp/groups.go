package vrp

import (
	"fmt"
	"slices"
)

// MaxGroup is the most customers in a group of [Instance.OneOf].
const MaxGroup = 100

// tieGroups bars the customers of a group who are not locked, if any is.
func (in *Instance) tieGroups(ties []Tie) {
	for _, group := range in.OneOf {
		begun := slices.IndexFunc(group, func(stop int) bool { return ties[stop].AtHead })
		locked := slices.IndexFunc(group, func(stop int) bool { return ties[stop].Urgent() })
		if locked > 0 {
			group = slices.Clone(group)
			group[0], group[locked] = group[locked], group[0]
		}
		for _, stop := range group {
			switch t := &ties[stop]; {
			case t.AtHead || len(group) == 1:
			case begun >= 0:
				t.Spare, t.Locked, t.Type = true, true, NoType
			case locked >= 0 && !t.Locked:
				t.Group, t.Locked, t.Type = group, true, NoType
			default:
				t.Group = group
			}
		}
	}
}

// missed reports whether a customer is neither served, nor stood in for.
func (t *Timetable) missed(stop int, served []bool) bool {
	tie := t.tie(stop)
	return !served[stop] && !tie.Spare && !slices.ContainsFunc(tie.Group, func(other int) bool { return served[other] })
}

var groupRule = rule{
	name:     "one stop of a group",
	inDay:    func(in *Instance) bool { return len(in.OneOf) > 0 },
	validDay: validateGroups,
	check: func(c *checker) {
		for i := 0; i < len(c.stops) && len(c.in.OneOf) > 0; i++ {
			c.checkGroup(c.stops[i], i+1)
		}
	},
	restrict: func(p *restriction) { p.sub.OneOf = p.lists(p.in.OneOf) },
}

// checkGroup reports another of a customer's group who is served before it: on its route, or on an earlier one.
func (c *checker) checkGroup(stop, at int) {
	for _, other := range c.ties[stop].Group {
		if there := c.visitTo(other, c.stops); there > 0 && there < at || there == 0 && c.route >= 0 && c.served[other] {
			c.report(Violation{Rule: SecondOfGroup, Stop: stop, Other: other})
			return
		}
	}
}

func validateGroups(in *Instance) error {
	if len(in.OneOf) == 0 {
		return nil
	}
	seen, bundled := in.newRoll("group"), make([]bool, len(in.Stops))
	for _, stop := range slices.Concat(in.bundles()...) {
		bundled[stop] = true
	}
	for i, group := range in.OneOf {
		if len(group) > MaxGroup {
			return fmt.Errorf("group %d: its %d stops are more than the limit of %d", i, len(group), MaxGroup)
		}
		if err := seen.add(group...); err != nil {
			return fmt.Errorf("group %d: %w", i, err)
		}
		for _, stop := range group {
			switch a, b := &in.Stops[group[0]], &in.Stops[stop]; {
			case bundled[stop]:
				return flawf("%s is one of a group, and so can be neither in a shipment nor tied to another's vehicle",
					in.stopName(stop))
			case a.Priority != b.Priority || a.Prize != b.Prize:
				return flawf("%s and %s are of one group, and so must have the same priority and prize",
					in.stopName(group[0]), in.stopName(stop))
			}
		}
	}
	return nil
}

package vrp

import (
	"fmt"
	"slices"
)

// MaxTogether is the most customers that sets of [Instance.Together] may join, with their shipments.
const MaxTogether = 100

var togetherRule = rule{
	name:     "stops on the same vehicle",
	inDay:    func(in *Instance) bool { return len(in.Together) > 0 },
	validDay: validateTogether,
	check: func(c *checker) {
		for i := 0; i < len(c.stops) && len(c.in.Together) > 0; i++ {
			c.checkBundle(c.stops[i])
		}
	},
	restrict: func(p *restriction) {
		p.sub.Together = p.lists(slices.DeleteFunc(slices.Clone(p.in.Together), p.fallenApart))
	},
}

// fallenApart reports whether a set reaches into a locked head, so that all that is left of it is its lock.
func (p *restriction) fallenApart(set []int) bool {
	return slices.ContainsFunc(set, func(stop int) bool {
		return p.ties[stop].AtHead || !slices.Contains(p.ties[stop].Bundle, set[0])
	})
}

// checkBundle reports the first customer that is missing beside one of a bundle. Shipments and heads speak for
// themselves.
func (c *checker) checkBundle(stop int) {
	tie := &c.ties[stop]
	for i := 0; i < len(tie.Bundle) && !tie.AtHead; i++ {
		mate := tie.Bundle[i]
		if c.visitTo(mate, c.stops) == 0 && (tie.Shipment == nil || c.ties[mate].Shipment != tie.Shipment) {
			c.report(Violation{Rule: Parted, Stop: stop, Other: mate})
			return
		}
	}
}

func validateTogether(in *Instance) error {
	if len(in.Together) == 0 {
		return nil
	}
	seen := in.newRoll("set for the same vehicle")
	for i, set := range in.Together {
		if err := seen.add(set...); err != nil {
			return fmt.Errorf("set %d: %w", i, err)
		}
	}
	for _, bundle := range in.bundles() {
		if len(bundle) > MaxTogether {
			return flawf("%s must share its vehicle with %d others, and the limit is %d in all",
				in.stopName(bundle[0]), len(bundle)-1, MaxTogether)
		}
	}
	return nil
}

package vrp

import "slices"

// A rule is one thing that a day can ask for. Each has a file, and a place in the list below. Any function may be nil.
type rule struct {
	name string
	// inDay, inStop and inType report whether it is asked for beyond what a plain day can say.
	inDay  func(*Instance) bool
	inStop func(*Stop) bool
	inType func(*VehicleType) bool
	// validDay, validStop and validType report what makes the asking meaningless.
	validDay  func(*Instance) error
	validStop func(*Instance, *Stop) error
	validType func(*Instance, *VehicleType) error
	// priced reports whether it is asked for at a price, which only the objective [Cost] counts.
	priced func(*Instance) bool
	// restrict renumbers what it says of stops and types, for a part of the instance.
	restrict func(*restriction)
	// check reports what the checker's present route breaks.
	check func(*checker)
}

// The validation of a rule may rely on that of those before it.
var rules = []rule{
	fleetRule, depotRule, travelRule, windowRule, handlingRule, loadRule, skillRule, limitRule, costRule, worthRule,
	shipmentRule, breakRule, restRule, reloadRule, releaseRule, latenessRule, overtimeRule, fairnessRule,
	togetherRule, groupRule, positionRule, goodsRule, backhaulRule, lockRule,
}

// Rules names what the instance asks for beyond a plain day.
func (in *Instance) Rules() []string {
	var names []string
	for _, r := range rules {
		if r.inDay != nil && r.inDay(in) || holdsAny(in.Types, r.inType) || holdsAny(in.Stops, r.inStop) {
			names = append(names, r.name)
		}
	}
	return names
}

// pricedRules names the rules that the instance puts a price on.
func (in *Instance) pricedRules() (names []string) {
	for _, r := range rules {
		if r.priced != nil && r.priced(in) {
			names = append(names, r.name)
		}
	}
	return names
}

// Plain reports whether the instance is the textbook problem: one depot, identical vehicles, one load that is only
// delivered, and one window a stop.
func (in *Instance) Plain() bool { return len(in.Types) == 0 && in.Rules() == nil }

func holdsAny[T any](list []T, holds func(*T) bool) bool {
	for i := 0; i < len(list) && holds != nil; i++ {
		if holds(&list[i]) {
			return true
		}
	}
	return false
}

func hasRepeat(names []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names)
}

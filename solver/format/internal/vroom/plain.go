package vroom

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// settleObjective plans for cost if the caller or the request asks for that. Costs that only repeat VROOM's defaults
// are no reason to give up a plain day.
func (r *Reader) settleObjective() {
	in, vans := r.Problem.Instance, r.request.Vehicles
	priced := r.opts.ForCost || r.asVROOM() || hasPrices(in) ||
		slices.ContainsFunc(vans, func(van wire.Vehicle) bool { return van.Costs != wire.DefaultCosts }) ||
		slices.ContainsFunc(r.profiles, func(p profile) bool { return p.Costs != nil })
	if !priced && r.makePlain() {
		return
	}
	if priced || slices.ContainsFunc(vans, func(van wire.Vehicle) bool { return van.StatesCosts }) {
		in.Objective = vrp.Cost
		return
	}
	for t := range in.Types {
		in.Types[t].Costs = nil
	}
}

// makePlain describes the fleet without types, if that leaves a plain day, and reports whether it does.
func (r *Reader) makePlain() bool {
	in := r.Problem.Instance
	v := in.Types[0]
	shift := cmp.Or(v.Shift, &vrp.Window{Close: math.Inf(1)})
	v.Shift, v.Costs = nil, nil
	bare := *in
	bare.Types = []vrp.VehicleType{v}
	if len(in.Types) > 1 || len(bare.Rules()) > 1 { // the one rule is that there are types
		return false
	}
	if len(v.Capacities) > 0 {
		if v.Capacities[0] == 0 && slices.ContainsFunc(in.Stops, func(s vrp.Stop) bool { return s.Demand > 0 }) {
			return false
		}
		in.Capacity = v.Capacities[0]
	}
	in.Types, in.Vehicles, in.Stops[0].Window = nil, v.Count, shift
	return true
}

package vroom

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// addTerms gives a stop that has its windows the further rules that it asks for on its own.
func (r *Reader) addTerms(stop *vrp.Stop, job *wire.Job) {
	rules := &job.Rules
	r.SetTerms(stop, problem.Entry{ID: stop.ID, Line: job.Line, Terms: problem.Terms{
		LatePrice: rules.LatePerHour / 3600, MaxLate: rules.MaxLate, Position: rules.Position, Goods: rules.Goods,
	}})
	if rules.Release > 0 {
		stop.Needs = cmp.Or(stop.Needs, &vrp.Needs{})
		stop.Needs.Release = rules.Release
	}
}

// addDayRules adds the further rules that hold between tasks, and for the day as a whole.
func (r *Reader) addDayRules() {
	r.AddTies(problem.Ties{
		Together: r.parties(func(rules *wire.TaskRules) string { return rules.SameVehicle }),
		OneOf:    r.parties(func(rules *wire.TaskRules) string { return rules.OneOf }),
	})
	in, rules := r.Problem.Instance, r.request.Rules
	in.Apart, in.Backhauls, in.Fairness = rules.Apart, rules.Backhauls, rules.Fair
	r.Problem.FairByWeight = rules.Fair != vrp.Fairness{}
}

// parties returns the tasks that have each label.
func (r *Reader) parties(labelOf func(*wire.TaskRules) string) (parties []problem.Party) {
	numbers := map[string]int{}
	for _, s := range r.sites {
		if s.job == nil || labelOf(&s.job.Rules) == "" {
			continue
		}
		label := labelOf(&s.job.Rules)
		if _, known := numbers[label]; !known {
			numbers[label], parties = len(parties), append(parties, problem.Party{Line: s.line})
		}
		parties[numbers[label]].IDs = append(parties[numbers[label]].IDs, s.id)
	}
	return parties
}

// addDuties gives a type its vehicle's further rules, all but the locks.
func (r *Reader) addDuties(v *vrp.VehicleType, van *wire.Vehicle) {
	v.Rest, v.Overtime = van.Rules.Rest, van.Rules.Overtime
	if reload := van.Rules.Reload; reload != nil {
		v.ReloadTime, v.MaxTrips = reload.Service, reload.MaxTrips
		for _, place := range reloadPlaces(van) {
			if depot := r.depotAt(place); !slices.Contains(v.Reloads, depot) {
				v.Reloads = append(v.Reloads, depot)
			}
		}
	}
}

// reloadPlaces returns where a vehicle may reload. Unless it names places, that is its start, or else its end.
func reloadPlaces(van *wire.Vehicle) []wire.Place {
	switch reload := van.Rules.Reload; {
	case reload == nil:
		return nil
	case len(reload.Places) > 0:
		return reload.Places
	case van.Start.Given():
		return []wire.Place{van.Start}
	}
	return []wire.Place{van.End}
}

// reloadAt returns the depot of a step that is a reload, and reports whether the vehicle may reload there. A step with
// no place has the vehicle's first.
func (r *Reader) reloadAt(van *wire.Vehicle, step wire.Call) (depot int, ok bool) {
	for _, place := range reloadPlaces(van) {
		if !step.Place.Given() || identity(place) == identity(step.Place) {
			return r.depotAt(place), true
		}
	}
	return 0, false
}

func (r *Reader) addLocks() {
	in, stops := r.Problem.Instance, map[string]int(nil)
	for i := range r.request.Vehicles {
		van := &r.request.Vehicles[i]
		for _, lock := range van.Rules.Locks {
			if stops == nil {
				stops = r.Problem.StopsByID()
			}
			if van.MaxTasks == 0 {
				r.Src.Failf(lock.Line, `vehicle %s has a lock, but a "max_tasks" of 0`, van.ID)
			}
			held := r.held(van, lock, stops)
			in.Locks = append(in.Locks, vrp.Lock{Type: r.types[i], Stops: held, Hold: lock.Hold, Price: lock.Price})
		}
	}
}

func (r *Reader) held(van *wire.Vehicle, lock wire.Lock, stops map[string]int) (held []int) {
	seen := map[int]bool{}
	for at, step := range lock.Steps {
		c, named := r.lookUp(van, step, stops)
		switch reload := step.Type == wire.TypeReload; {
		case named == nil:
			r.Src.Failf(c.Line, "vehicle %s has %s in a lock, and there is no such %s", van.ID, c.Name(), c.Type)
		case reload && (lock.Hold != vrp.AtHead || at == 0 || at == len(lock.Steps)-1 || lock.Steps[at-1].Type == c.Type):
			r.Src.Failf(c.Line, `a reload in a lock must be between two tasks, with the hold "head"`)
		case seen[c.stop] && !reload:
			r.Src.Failf(c.Line, "the lock has %s twice", c.Name())
		}
		held, seen[c.stop] = append(held, c.stop), true
	}
	return held
}

// hasPrices reports whether a further rule has a price, which only the objective [vrp.Cost] counts.
func hasPrices(in *vrp.Instance) bool {
	bare := *in
	bare.Types = slices.Clone(in.Types)
	for t := range bare.Types {
		bare.Types[t].Costs = nil
	}
	return bare.Priced()
}

// spared returns the jobs that are on no route because another of their group is.
func spared(in *vrp.Instance, s vrp.Solution) (stops []int) {
	if len(in.OneOf) == 0 {
		return nil
	}
	listed := make([]bool, len(in.Stops))
	for _, stop := range append(slices.Concat(s.Routes...), in.Unserved(s)...) {
		listed[stop] = true
	}
	return slices.DeleteFunc(slices.Concat(in.OneOf...), func(stop int) bool { return listed[stop] })
}

// penalties returns what steered the search and is no part of the cost, or nil if nothing did.
func penalties(bill problem.Bill) *wire.Penalties {
	if bill.Penalties() == 0 {
		return nil
	}
	whole := func(price float64) int64 { return down(price + 0.5) }
	return &wire.Penalties{
		Lateness: whole(bill.Charges.Lateness), Handovers: whole(bill.Charges.Handovers),
		Unevenness: whole(bill.Charges.Unevenness), Idle: whole(bill.Idle),
	}
}

package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// A Moment is how things stand when a running day is planned again.
type Moment struct {
	// Now is the time. Until then the vehicles have kept to their timetables.
	Now float64
	// BrokenDown lists the vehicles that do no more, by the index of their timetables. One that has no route is given
	// by a timetable with only a Type.
	BrokenDown []int
	// Handover, if it is not zero, is the price of each stop that changes vehicle. It needs the objective [Cost].
	Handover float64
}

// A Replan is a running day, put as an instance that any search can take.
type Replan struct {
	// Instance has the day's stops under their own numbers, with the past locked and held to its times. It has a type
	// for each route of the old plan that is still driven, and one for the other vehicles of each of the day's types.
	Instance *Instance
	// Start is what is left of the old plan, as a solution of Instance.
	Start Solution
	// Vehicles says what each type of Instance stands for.
	Vehicles []Standing
	// Grounded lists the day's types whose vehicles can no longer leave, for their hours or a break's have passed.
	Grounded []int
	// Stranded lists the customers that only a vehicle which is broken down or grounded could serve.
	Stranded []int

	day    *Instance
	copied []int // the depot of which each stop beyond the day's is a copy
}

// A Standing is where a vehicle is at a [Moment].
type Standing struct {
	Type  int // by index in the day's [Instance.Fleet]
	Route int // in the old plan, or -1 for the vehicles that had none
	// Kept is how many customers keep their places and their times, and Aboard how many more have goods on the vehicle.
	Kept, Aboard int
	BrokenDown   bool
}

// A PastError says that a vehicle breaks a rule with what it has already done or begun. Its route is the old plan's.
type PastError struct{ Violation }

func (e *PastError) Error() string { return "with what is done or begun, " + e.String() }

// Replan readies a valid instance for planning again. The instance may have gained customers. The timetables are those
// of the plan that is being driven, from [Instance.Timetables] or, if it was itself planned again, [Replan.Timetables].
//
// A vehicle that has left keeps the stops that it has begun, and the one that it is driving to. It keeps the customers
// of its trip to whom it brings goods. Other goods are at the depot, and leave no sooner than now. A vehicle on its way
// home takes more work only if it reloads there, and then only deliveries from that depot.
//
// A vehicle that has broken down ends at the last stop that it has begun. Its deliveries are sent from the depot again,
// but shipments that it has picked up are stranded.
func (in *Instance) Replan(plan []Timetable, m Moment) (*Replan, error) {
	if err := cmp.Or(m.validate(len(plan)), in.validatePlan(plan, m.BrokenDown)); err != nil {
		return nil, err
	}
	p := newReplanner(in, m)
	if err := p.addVehicles(plan); err != nil {
		return nil, err
	}
	if err := p.addLocks(); err != nil {
		return nil, err
	}
	p.holdGoods()
	p.addCopies()
	if err := p.Instance.Validate(); err != nil {
		return nil, err
	}
	if err := p.checkPast(); err != nil {
		return nil, err
	}
	return &p.Replan, nil
}

// Solution returns a solution of [Replan.Instance] in the day's own types and depots.
func (r *Replan) Solution(s Solution) Solution {
	own := Solution{Routes: s.Clone().Routes}
	for i, route := range own.Routes {
		for k, stop := range route {
			route[k] = r.original(stop)
		}
		if len(r.day.Types) > 0 {
			own.Types = append(own.Types, r.Vehicles[s.Type(i)].Type)
		}
	}
	return own
}

// Timetables returns those of a solution of [Replan.Instance], in the day's own types and depots. The day's own
// [Instance.Timetables] would know nothing of the time.
func (r *Replan) Timetables(s Solution) []Timetable {
	timetables := r.Instance.Timetables(s)
	for i := range timetables {
		t := &timetables[i]
		t.Type = r.Vehicles[t.Type].Type
		for k := range t.Visits {
			t.Visits[k].Stop = r.original(t.Visits[k].Stop)
		}
	}
	return timetables
}

func (r *Replan) original(stop int) int {
	if beyond := stop - len(r.day.Stops); beyond >= 0 {
		return r.copied[beyond]
	}
	return stop
}

func (m Moment) validate(routes int) error {
	for _, r := range m.BrokenDown {
		if r < 0 || r >= routes {
			return fmt.Errorf("timetable %d has broken down, but the plan has only %d", r, routes)
		}
	}
	if err := cmp.Or(validateAmount("time", m.Now), validateCost("price of a handover", m.Handover)); err != nil {
		return fmt.Errorf("the moment: %w", err)
	}
	return nil
}

func (in *Instance) validatePlan(plan []Timetable, broken []int) error {
	fleet, seen := in.Fleet(), in.newRoll("route")
	used := make([]int, len(fleet))
	for r := range plan {
		t := &plan[r]
		if t.Type < 0 || t.Type >= len(fleet) {
			return fmt.Errorf("timetable %d has type %d, which is not in the fleet", r, t.Type)
		}
		if len(t.Visits) == 0 && !slices.Contains(broken, r) {
			continue
		}
		if used[t.Type]++; used[t.Type] > fleet[t.Type].Count {
			return fmt.Errorf("the plan has more routes for %s than its count of %d",
				nameOf("vehicle", t.Type, fleet[t.Type].ID), fleet[t.Type].Count)
		}
		if err := t.validateVisits(&fleet[t.Type], seen); err != nil {
			return fmt.Errorf("timetable %d: %w", r, err)
		}
	}
	return nil
}

func (t *Timetable) validateVisits(v *VehicleType, seen roll) (err error) {
	if n := len(t.Visits); n == 0 {
		return nil
	} else if n < 3 || t.end().stranded() {
		return errors.New("it has no customer, or no road to one")
	}
	for i, visit := range t.Served() {
		switch {
		case !visit.Reload:
			err = seen.add(visit.Stop)
		case i == 0 || i == len(t.Visits)-3 || t.Visits[i].Reload || !slices.Contains(v.Reloads, visit.Stop):
			err = fmt.Errorf("its vehicle cannot reload at stop %d, or has no customer before and after", visit.Stop)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A replanner is a [Replan] in the making.
type replanner struct {
	Replan
	Moment
	ties []Tie // the day's, one for each stop even if it has none
	// By stop: the type that has it on its route in the old plan, or NoType, and how that type holds it.
	planned []int
	grips   []grip
	// By type: its route in the old plan as far as it is still driven, and the locked head of that.
	routes, heads [][]int
	homebound     map[int]bool // the types that are on their way home, and may reload there
	working       [][]int      // by type of the day: those that stand for it, and have not broken down
}

// A grip is how a vehicle holds a customer of its old route.
type grip int

const (
	loose   grip = iota
	carried      // its goods are aboard
	awaited      // it is the first after the reload that the vehicle is driving to
	pinned       // it is done or begun, or the vehicle is driving to it
)

func newReplanner(day *Instance, m Moment) *replanner {
	in := *day
	in.Stops, in.Types, in.Locks, in.Capacity, in.Vehicles = slices.Clone(day.Stops), nil, nil, 0, 0
	ties := day.Ties()
	if ties == nil {
		ties = make([]Tie, len(day.Stops))
	}
	return &replanner{
		Replan: Replan{Instance: &in, day: day}, Moment: m, ties: ties, homebound: map[int]bool{},
		planned: slices.Repeat([]int{NoType}, len(day.Stops)), grips: make([]grip, len(day.Stops)),
	}
}

// past reports whether a time is so far before now that no tolerance lets it pass for now.
func (p *replanner) past(time float64) bool { return time < p.Now-4*Tolerance }

// needs returns those of a stop, for changing. Their lists are still the day's.
func (p *replanner) needs(stop int) *Needs {
	s := &p.Instance.Stops[stop]
	if s.Needs == p.day.Stops[stop].Needs {
		s.Needs = new(*s.needs())
	}
	return s.Needs
}

// checkPast reports a vehicle that can neither go on as planned, nor go home.
func (p *replanner) checkPast() error {
	c := newChecker(p.Instance)
	for t, head := range p.heads {
		if len(head) > 0 && !c.try(t, p.routes[t]) && !c.try(t, head) {
			v := c.violations[0]
			v.Route, v.Type, v.Stop = p.Vehicles[t].Route, p.Vehicles[t].Type, p.original(v.Stop)
			return &PastError{v}
		}
	}
	return nil
}

package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// The range of a speed factor.
const (
	slowestFactor = 1e-3
	fastestFactor = 1e3
)

// A Profile is a way to travel, such as by lorry or bicycle. Distances or durations that it lacks are the instance's.
type Profile struct {
	Name                 string
	Distances, Durations Matrix
	// Tolls, if set, is added to the cost of each leg.
	Tolls Matrix
}

// A Leg is the way from one stop straight to another. Where there is no road, its distance or its duration is +Inf.
type Leg struct {
	Distance, Duration, Toll float64
}

// Travel is how one type of vehicle gets about.
type Travel struct {
	// Profile has the tables that apply, the instance's among them. Those that are nil follow from the coordinates.
	Profile
	in    *Instance
	speed float64
}

// Travel returns the legs of a vehicle type.
func (in *Instance) Travel(v *VehicleType) Travel {
	t := Travel{in: in, speed: cmp.Or(v.SpeedFactor, 1)}
	for i := range in.Profiles {
		if p := &in.Profiles[i]; p.Name == v.Profile {
			t.Profile = *p
		}
	}
	if t.Distances == nil {
		t.Distances = in.Distances
	}
	if t.Durations == nil {
		t.Durations = in.Durations
	}
	return t
}

// Leg returns the way between two stops. To or from [Nowhere] it is free.
func (t *Travel) Leg(from, to int) (leg Leg) {
	if from == to || from == Nowhere || to == Nowhere {
		return leg
	}
	if leg.Distance = t.in.distance(t.Distances, from, to); t.Durations != nil {
		leg.Duration = t.in.lookUp(t.Durations, from, to) / t.speed
	} else {
		leg.Duration = t.in.timeFor(leg.Distance) / t.speed
	}
	if t.Tolls != nil {
		leg.Toll = t.in.lookUp(t.Tolls, from, to)
	}
	return leg
}

var travelRule = rule{
	name:     "travel by vehicle or by place",
	inDay:    func(in *Instance) bool { return len(in.Profiles) > 0 || in.Places != nil || in.Rounding == Thousandths },
	inType:   func(v *VehicleType) bool { return v.SpeedFactor != 0 },
	validDay: func(in *Instance) error { return cmp.Or(in.validateProfiles(), in.validateTables()) },
	validType: func(in *Instance, v *VehicleType) error {
		switch {
		case v.SpeedFactor != 0 && !(v.SpeedFactor >= slowestFactor && v.SpeedFactor <= fastestFactor):
			return fmt.Errorf("its speed factor is %g; it must be from %g to %g", v.SpeedFactor, slowestFactor, fastestFactor)
		case in.Travel(v).Name != v.Profile:
			return fmt.Errorf("its profile %q is not among the instance's", v.Profile)
		}
		return nil
	},
}

func (in *Instance) validateProfiles() error {
	if len(in.Profiles) > MaxProfiles {
		return fmt.Errorf("%d profiles are more than the limit of %d", len(in.Profiles), MaxProfiles)
	}
	names := []string{""}
	for _, p := range in.Profiles {
		names = append(names, p.Name)
	}
	if hasRepeat(names) {
		return errors.New("each profile needs a name of its own")
	}
	return nil
}

// A table is a matrix with the name that errors call it by.
type table struct {
	name    string
	cells   Matrix
	highest float64
}

func (in *Instance) tables() (tables []table) {
	add := func(name string, m Matrix, highest float64) {
		if m != nil {
			tables = append(tables, table{name, m, highest})
		}
	}
	add("distances", in.Distances, math.Inf(1))
	add("durations", in.Durations, math.Inf(1))
	for _, p := range in.Profiles {
		add(fmt.Sprintf("distances of %q", p.Name), p.Distances, math.Inf(1))
		add(fmt.Sprintf("durations of %q", p.Name), p.Durations, math.Inf(1))
		add(fmt.Sprintf("tolls of %q", p.Name), p.Tolls, maxCost)
	}
	return tables
}

func (in *Instance) validateTables() error {
	if in.Places != nil && len(in.Places) != len(in.Stops) {
		return fmt.Errorf("there are %d places for %d stops", len(in.Places), len(in.Stops))
	}
	if stop := slices.IndexFunc(in.Places, func(place int) bool { return place < 0 }); stop >= 0 {
		return fmt.Errorf("stop %d is at place %d; places are numbered from 0", stop, in.Places[stop])
	}
	for _, t := range in.tables() {
		side, unit := len(in.Stops), "stop"
		if in.Places != nil {
			side, unit = len(t.cells), "place"
		}
		for stop, place := range in.Places {
			if place >= side {
				return fmt.Errorf("stop %d is at place %d, but the %s have %d rows", stop, place, t.name, side)
			}
		}
		if err := t.validate(side, unit, in.Places != nil); err != nil {
			return err
		}
	}
	return nil
}

func (t table) validate(side int, unit string, diagonal bool) error {
	switch rows := len(t.cells); {
	case rows != side:
		return fmt.Errorf("the %s have %d rows for %d %ss", t.name, rows, side, unit)
	case rows > MaxMatrixStops+MaxDepots:
		return fmt.Errorf("the %s have %d rows, more than the limit of %d", t.name, rows, MaxMatrixStops+MaxDepots)
	}
	for from, row := range t.cells {
		if len(row) != side {
			return fmt.Errorf("row %d of the %s has %d values for %d %ss", from, t.name, len(row), side, unit)
		}
		for to, value := range row {
			if !(value >= 0 && value <= t.highest) && (from != to || diagonal) {
				return t.refuse(value, fmt.Sprintf("from %s %d to %s %d", unit, from, unit, to))
			}
		}
	}
	return nil
}

func (t table) refuse(value float64, where string) error {
	if value > t.highest {
		return fmt.Errorf("the %s have %g %s; it must be at most %g", t.name, value, where, t.highest)
	}
	return fmt.Errorf("the %s have %g %s; it must be zero or more", t.name, value, where)
}

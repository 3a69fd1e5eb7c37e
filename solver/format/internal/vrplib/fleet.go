package vrplib

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

// maxVehicles is the most that a file may describe one by one.
const maxVehicles = vrp.Unlimited

// A vehicle is what the file says of one. Two that are equal, serve the same clients and reload at the same
// depots, are of one type.
type vehicle struct {
	depot                          int // index in the instance
	capacity, maxDuty, maxDistance float64
	fixedCost, distanceCost        float64
	maxTrips                       int
}

// A trait is a number that a key gives to all vehicles, or that a section of the same name gives to each.
type trait struct {
	key  string
	read func(f *file, v *vehicle, line int, key string, value float64)
}

var traits = []trait{
	{"CAPACITY", func(f *file, v *vehicle, line int, key string, value float64) {
		v.capacity = f.src.Positive(line, key, value)
	}},
	{"VEHICLES_MAX_DURATION", func(f *file, v *vehicle, line int, key string, value float64) {
		v.maxDuty = min(f.src.Positive(line, key, value), cmp.Or(f.lengthLimit, math.Inf(1)))
	}},
	{"VEHICLES_MAX_DISTANCE", func(f *file, v *vehicle, line int, key string, value float64) {
		v.maxDistance = f.src.Positive(line, key, value)
	}},
	{"VEHICLES_FIXED_COST", func(f *file, v *vehicle, line int, key string, value float64) {
		v.fixedCost = f.cost(line, key, value)
	}},
	{"VEHICLES_UNIT_DISTANCE_COST", func(f *file, v *vehicle, line int, key string, value float64) {
		v.distanceCost = f.cost(line, key, value)
	}},
	{"VEHICLES_MAX_RELOADS", func(f *file, v *vehicle, line int, key string, value float64) {
		v.maxTrips = f.trips(line, key, value)
	}},
	{"VEHICLES_DEPOT", func(f *file, v *vehicle, line int, _ string, value float64) { v.depot = f.home(line, value) }},
}

func isTrait(key string) bool {
	return slices.ContainsFunc(traits, func(t trait) bool { return t.key == strings.TrimSuffix(key, "_SECTION") })
}

func (f *file) states(trait string) bool {
	return f.entries[trait] != nil || f.entries[trait+"_SECTION"] != nil
}

func (f *file) cost(line int, name string, value float64) float64 {
	if value < 0 || value > huge {
		f.src.Failf(line, "%s is %g; it must be from 0 to %g", name, value, huge)
	}
	return f.family.money(value)
}

// readFleet gives the instance its vehicles: as types, unless a capacity and a count say all. It takes the stops in
// the file's order, and gives them the skills that keep vehicles away.
func (f *file) readFleet(in *vrp.Instance, stops []vrp.Stop) {
	count := f.fleetSize()
	vehicles := f.vehicles(count)
	allowed, reloads := f.allowedClients(len(vehicles)), f.reloadDepots(len(vehicles))
	if f.src.Failed() {
		return
	}
	priced := f.family.hundredfold || f.states("VEHICLES_FIXED_COST") || f.states("VEHICLES_UNIT_DISTANCE_COST")
	var clients []clientList // by type
	for i, v := range vehicles {
		if i == 0 || v != vehicles[i-1] || !allowed[i].equal(allowed[i-1]) || !slices.Equal(reloads[i], reloads[i-1]) {
			in.Types, clients = append(in.Types, v.asType(priced, reloads[i])), append(clients, allowed[i])
		}
		in.Types[len(in.Types)-1].Count++
	}
	if len(vehicles) == 1 {
		in.Types[0].Count = min(cmp.Or(count, vrp.Unlimited), vrp.Unlimited)
	}
	if len(in.Types) > vrp.MaxTypes {
		f.src.Failf(f.entries["VEHICLES"].line, "the vehicles are of %d types, more than the limit of %d; "+
			"list those that are alike next to each other", len(in.Types), vrp.MaxTypes)
		return
	}
	nameTypes(in)
	f.grantSkills(in.Types, clients, stops)
	plain := vehicle{capacity: vehicles[0].capacity, distanceCost: 1}
	if len(in.Types) == 1 && vehicles[0] == plain && !priced && !clients[0].limited && reloads[0] == nil {
		in.Types, in.Vehicles, in.Capacity = nil, count, plain.capacity
	}
}

// fleetSize returns how many vehicles there are, or 0 for no limit.
func (f *file) fleetSize() int {
	if value, line := f.number("VEHICLES"); line > 0 {
		return f.src.Whole(line, "VEHICLES", value)
	}
	if strings.Contains(f.family.name, "TSP") {
		return 1
	}
	return 0
}

// vehicles returns each vehicle or, if no section tells them apart, one that stands for all.
func (f *file) vehicles(count int) []vehicle {
	common := vehicle{maxDuty: f.lengthLimit, distanceCost: f.family.money(1)}
	for _, t := range traits {
		if value, line := f.number(t.key); line > 0 {
			t.read(f, &common, line, t.key, value)
		}
	}
	if !f.listsVehicles(count) {
		return []vehicle{common}
	}
	vehicles := slices.Repeat([]vehicle{common}, count)
	for _, t := range traits {
		rows := f.rows(t.key+"_SECTION", 1, vehicleRange(count))
		if key := f.entries[t.key]; key != nil && rows != nil {
			f.src.Warnf(key.line, "%s is not used, since %[1]s_SECTION gives each vehicle its own", t.key)
		}
		for i, row := range rows {
			t.read(f, &vehicles[i], row.line, t.key, row.values[0])
		}
	}
	return vehicles
}

func vehicleRange(count int) numbered { return numbered{"vehicle", "VEHICLES", count} }

func isVehicleSection(key string) bool {
	return key == allowedSection || key == reloadSection || strings.HasSuffix(key, "_SECTION") && isTrait(key)
}

// listsVehicles reports whether a section has rows for vehicles, and VEHICLES says how many those are.
func (f *file) listsVehicles(count int) bool {
	var first *part
	for key, section := range f.entries {
		if isVehicleSection(key) && (first == nil || section.line < first.line) {
			first = section
		}
	}
	switch key := f.entries["VEHICLES"]; {
	case first == nil:
	case key == nil:
		f.src.Failf(first.line, "%s has a row for each vehicle, but VEHICLES is missing", first.key)
	case count > maxVehicles:
		f.src.Failf(key.line, "VEHICLES is %s, more than the limit of %d for %s", key.value, maxVehicles, first.key)
	default:
		return count > 0
	}
	return false
}

func (v vehicle) asType(priced bool, reloads []int) vrp.VehicleType {
	t := vrp.VehicleType{
		Start: v.depot, End: v.depot, MaxDuty: v.maxDuty, MaxDistance: v.maxDistance,
	}
	if v.capacity > 0 {
		t.Capacities = []float64{v.capacity}
	}
	if reloads != nil {
		t.Reloads, t.MaxTrips = reloads, v.maxTrips
	}
	if priced {
		t.Costs = &vrp.Costs{Fixed: v.fixedCost, Distance: v.distanceCost}
	}
	return t
}

// nameTypes names each type of a mixed fleet after the numbers of its vehicles.
func nameTypes(in *vrp.Instance) {
	firsts := firstVehicles(in)
	for t := range in.Types {
		switch v := &in.Types[t]; {
		case len(in.Types) == 1:
			v.ID = "vehicle"
		case v.Count == 1:
			v.ID = fmt.Sprint("v", firsts[t])
		default:
			v.ID = fmt.Sprintf("v%d-%d", firsts[t], firsts[t+1]-1)
		}
	}
}

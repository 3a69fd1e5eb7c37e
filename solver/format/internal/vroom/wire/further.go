package wire

import (
	"encoding"
	"math"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/vrp"
)

// ownKey holds Caravan's further rules, in any object that can have some. VROOM passes over it, and under it no key
// can clash with one that a client has added for itself.
const ownKey = "caravan"

// TaskRules are the further rules of a job, or of an end of a shipment.
type TaskRules struct {
	Release, LatePerHour, MaxLate float64
	Position                      vrp.Position
	Goods, SameVehicle, OneOf     string
	MaxRide                       float64
}

// VehicleRules are those of a vehicle. Each pointer may be nil.
type VehicleRules struct {
	Rest     *vrp.Rest
	Overtime *vrp.Overtime // with a price by the second
	Reload   *Reload
	Locks    []Lock
}

// A Reload lets a vehicle make several trips.
type Reload struct {
	Service  float64
	MaxTrips int
	Places   []Place
}

// A Lock keeps tasks to a vehicle.
type Lock struct {
	Line  int
	Hold  vrp.Hold
	Price float64
	Steps []Call
}

// DayRules are those of the request as a whole.
type DayRules struct {
	Apart     [][2]string
	Backhauls vrp.Backhauls
	Fair      vrp.Fairness // weights, and not prices
}

var taskRuleKeys = keys[TaskRules]{
	"late_per_hour": func(v value, r *TaskRules) { r.LatePerHour = v.positive(v.price) },
	"max_late":      func(v value, r *TaskRules) { r.MaxLate = v.positive(v.amount) },
	"position":      func(v value, r *TaskRules) { v.choice(&r.Position) },
}

// cargoRuleKeys are those that a job shares with a shipment.
var cargoRuleKeys = keys[TaskRules]{
	"goods":        func(v value, r *TaskRules) { r.Goods = v.Text(v.name()) },
	"same_vehicle": func(v value, r *TaskRules) { r.SameVehicle = v.Text(v.name()) },
}

var jobRuleKeys = taskRuleKeys.and(cargoRuleKeys.and(keys[TaskRules]{
	"release": func(v value, r *TaskRules) { r.Release = v.amount() },
	"one_of":  func(v value, r *TaskRules) { r.OneOf = v.Text(v.name()) },
}))

var shipmentRuleKeys = cargoRuleKeys.and(keys[TaskRules]{
	"max_ride": func(v value, r *TaskRules) { r.MaxRide = v.positive(v.amount) },
})

var vehicleRuleKeys = keys[VehicleRules]{
	"rest":     func(v value, r *VehicleRules) { r.Rest = v.rest() },
	"overtime": func(v value, r *VehicleRules) { r.Overtime = v.overtime() },
	"reload":   func(v value, r *VehicleRules) { r.Reload = &Reload{}; reloadKeys.read(v, v.name(), r.Reload) },
	"locks": func(v value, r *VehicleRules) {
		v.list(vrp.MaxStops, "locks", func() { r.Locks = append(r.Locks, v.lock()) })
	},
}

var restKeys = keys[vrp.Rest]{
	"service":       func(v value, r *vrp.Rest) { r.Duration = v.amount() },
	"after_driving": func(v value, r *vrp.Rest) { r.AfterDriving = v.amount() },
	"after_duty":    func(v value, r *vrp.Rest) { r.AfterDuty = v.amount() },
}

func (v value) rest() *vrp.Rest {
	var r vrp.Rest
	if restKeys.read(v, v.name(), &r); r.Duration == 0 || (r.AfterDriving == 0) == (r.AfterDuty == 0) {
		v.failf(`needs a "service", and either "after_driving" or "after_duty", each above 0`)
	}
	return &r
}

var overtimeKeys = keys[vrp.Overtime]{
	"per_hour":   func(v value, o *vrp.Overtime) { o.Price = v.price() / 3600 },
	"after_duty": func(v value, o *vrp.Overtime) { o.AfterDuty = v.amount() },
	"after_time": func(v value, o *vrp.Overtime) { o.AfterTime = v.amount() },
}

func (v value) overtime() *vrp.Overtime {
	var o vrp.Overtime
	if overtimeKeys.read(v, v.name(), &o); o.Price == 0 || (o.AfterDuty == 0) == (o.AfterTime == 0) {
		v.failf(`needs a "per_hour", and either "after_duty" or "after_time", each above 0`)
	}
	return &o
}

var reloadKeys = keys[Reload]{
	"service":   func(v value, r *Reload) { r.Service = v.amount() },
	"max_trips": func(v value, r *Reload) { r.MaxTrips = v.Src.Whole(v.Line(), v.name(), v.upTo(math.MaxInt32)) },
	"places": func(v value, r *Reload) {
		v.list(vrp.MaxReloads, "places", func() { r.Places = append(r.Places, v.place()) })
	},
}

var placeKeys = keys[Place]{"location": value.location, "location_index": value.index}

func (v value) place() (p Place) {
	if placeKeys.read(v, "a place", &p); !p.Given() {
		v.failf(`has one with no "location" or "location_index"`)
	}
	return p
}

var lockKeys = keys[Lock]{
	"hold":          func(v value, l *Lock) { v.choice(&l.Hold) },
	"handover_cost": func(v value, l *Lock) { l.Price = v.positive(v.price) },
	"steps":         func(v value, l *Lock) { l.Steps = v.calls(TypeJob, TypePickup, TypeDelivery, TypeReload) },
}

func (v value) lock() (l Lock) {
	switch l.Line = lockKeys.read(v, "a lock", &l); {
	case len(l.Steps) == 0:
		v.failf(`has one with no "steps"`)
	case l.Price > 0 && l.Hold != vrp.OnVehicle:
		v.failf(`has one with a "handover_cost" and the hold %q; only a lock to the vehicle can have a price`, l.Hold)
	}
	return l
}

var dayRuleKeys = keys[DayRules]{
	"apart": func(v value, r *DayRules) {
		v.list(vrp.MaxGoods*vrp.MaxGoods, "pairs", func() { r.Apart = append(r.Apart, v.pair()) })
	},
	"backhauls": func(v value, r *DayRules) { v.choice(&r.Backhauls) },
	"fair":      func(v value, r *DayRules) { fairKeys.read(v, v.name(), &r.Fair) },
}

const maxWeight = 1000

var fairKeys = keys[vrp.Fairness]{
	"duty":  func(v value, f *vrp.Fairness) { f.Duty = v.upTo(maxWeight) },
	"stops": func(v value, f *vrp.Fairness) { f.Stops = v.upTo(maxWeight) },
	"load":  func(v value, f *vrp.Fairness) { f.Load = v.upTo(maxWeight) },
	"use_all": func(v value, f *vrp.Fairness) {
		if v.Bool(v.name()) {
			f.Idle = 1
		}
	},
}

func (v value) pair() (pair [2]string) {
	count := 0
	if v.Next() == jsonwalk.Array {
		v.Array(v.name(), func() { pair[min(count, 1)], count = v.Text("a name in "+v.name()), count+1 })
	} else {
		v.Skip()
	}
	if count != 2 || pair[0] == pair[1] || pair[0] == "" || pair[1] == "" {
		v.failf(`must be a list of pairs of different goods, as [["food", "paint"]]`)
	}
	return pair
}

// further reads what is under [ownKey]. Plan mode judges VROOM's rules alone.
func (k keys[T]) further(v value, into *T) {
	if v.decoder.Steps != TimedSteps {
		v.strict = true
		k.read(v, v.name(), into)
		return
	}
	if v.decoder.first(ownKey) {
		v.Src.Warnf(v.Line(), "%q is not used in plan mode; 'caravan check' judges its rules", ownKey)
	}
	v.Skip()
}

// isFurther reports whether a key belongs under [ownKey].
func isFurther(key string) bool {
	return jobRuleKeys[key] != nil || shipmentRuleKeys[key] != nil ||
		vehicleRuleKeys[key] != nil || dayRuleKeys[key] != nil
}

func (v value) positive(read func() float64) float64 {
	faults := len(v.Src.Faults)
	x := read()
	if x == 0 && len(v.Src.Faults) == faults {
		v.failf("is 0; it must be more than that, or be left out")
	}
	return x
}

func (v value) choice(into encoding.TextUnmarshaler) {
	const longest = 40
	text := []rune(v.Text(v.name()))
	if err := into.UnmarshalText([]byte(string(text[:min(len(text), longest)]))); err != nil {
		v.failf("has an %v", err)
	}
}

package subjects_test

import (
	"bytes"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// richDays and tiedDay use, between them, every field of the model.
func richDays() (typed, alike *vrp.Instance) {
	table := func(x float64) vrp.Matrix { return vrp.Matrix{{0, x}, {2 * x, 0.5}} }
	typed = &vrp.Instance{
		Objective: vrp.Cost, Geometry: vrp.Sphere, Rounding: vrp.Thousandths, Loads: []string{"weight", "volume"},
		Stops: []vrp.Stop{
			{ID: "depot", Window: &vrp.Window{Close: math.Inf(1)}},
			{ID: "Café", X: -1.5, Y: 3, Demand: 2, Service: 5, Window: &vrp.Window{}, Setup: 1, Priority: 7},
			{ID: "shop", Prize: 9.5, Needs: &vrp.Needs{
				Deliveries: []float64{1, 0.25}, Pickups: []float64{0, 3}, Skills: []string{"cold"},
				Windows: []vrp.Window{{Open: 1, Close: 2}, {Open: 5, Close: 90}},
				ByClass: map[string]vrp.Handling{"lorry": {Setup: 4, Service: 6}, "bicycle": {}, "van": {Service: 1}},
			}},
			{ID: "yard"},
		},
		ExtraDepots: 1,
		Types: []vrp.VehicleType{
			{
				ID: "Ann", Count: 1, Start: 3, End: vrp.Nowhere, Shift: &vrp.Window{Open: 1, Close: 80},
				Capacities: []float64{10, math.Inf(1)}, Skills: []string{"cold"}, Class: "lorry", Profile: "heavy",
				SpeedFactor: 0.75, MaxStops: 5, MaxDistance: 900, MaxDriving: 60, MaxDuty: 70,
				Costs: &vrp.Costs{Fixed: 100, Distance: 1.5, Driving: 2, Handling: 3, Duty: 4},
			},
			{ID: "free", Count: vrp.Unlimited, Costs: &vrp.Costs{}},
			{ID: "unstated", Count: 2},
		},
		Places: []int{0, 1, 1, 0}, Distances: table(math.Inf(1)), Durations: table(3),
		Profiles: []vrp.Profile{{Name: "heavy", Distances: table(700), Durations: table(4), Tolls: table(1.25)}},
	}
	return typed, &vrp.Instance{Capacity: 10, Vehicles: 2, Speed: 0.5, Stops: []vrp.Stop{{}, {X: 1, Priority: 1}}}
}

func tiedDay() *vrp.Instance {
	return &vrp.Instance{
		Objective: vrp.Cost,
		Stops: []vrp.Stop{
			{},
			{X: 1, Needs: &vrp.Needs{Position: vrp.First}},
			{X: 2, Needs: &vrp.Needs{Goods: "food"}},
			{X: 3, Needs: &vrp.Needs{Due: 30, LatePrice: 0.5}},
			{X: 4, Needs: &vrp.Needs{Release: 12}},
			{X: 5}, {X: 6}, {X: 7},
		},
		Types: []vrp.VehicleType{
			{
				Count: 1, Reloads: []int{0}, ReloadTime: 10, MaxTrips: 3, Overtime: &vrp.Overtime{Price: 2, AfterDuty: 80},
				Breaks: []vrp.Break{
					{ID: "lunch", Duration: 30, Windows: []vrp.Window{{Open: 20, Close: 60}}, MaxLoads: []float64{0}}, {},
				},
			},
			{Count: 2, Rest: &vrp.Rest{Duration: 45, AfterDriving: 270}, Overtime: &vrp.Overtime{Price: 1, AfterTime: 90}},
			{Count: 1, Rest: &vrp.Rest{Duration: 30, AfterDuty: 360}},
		},
		Shipments: []vrp.Shipment{{Pickup: 2, Delivery: 3, Amounts: []float64{1.5}, MaxRide: 40}},
		Together:  [][]int{{3, 4}}, OneOf: [][]int{{5, 6}}, Apart: [][2]string{{"food", "paint"}},
		Backhauls: vrp.NeverAlone, Fairness: vrp.Fairness{Duty: 0.25, Stops: 2, Load: 3, Idle: 50},
		Locks: []vrp.Lock{
			{Stops: []int{1, 0, 2}, Hold: vrp.AtHead}, {Type: 1, Stops: []int{5}, Price: 4}, {Type: vrp.NoType, Stops: []int{7}},
		},
	}
}

func richVectors() []vector {
	routes, types := subjects.Routes{{1, 300, 70000}, {2}}, []int{200, 0}
	typed, alike := richDays()
	return []vector{
		instance("instance", typed),
		instance("instance-alike", alike),
		instance("instance-tied", tiedDay()),
		message("announcement", subjects.Announcement{Run: "R1", Size: 3, Digest: "ab12", Revision: 1}),
		message("note", subjects.Note{Worker: "w1", Lacks: []string{"taburoute"}, Left: "method m panicked"}),
		message("request", subjects.Request{
			Actor: "m/1@w1", Method: "m", Start: subjects.Part, Duration: 9, Far: true, Shortest: 2, Leads: true,
		}),
		message("reply", subjects.Reply{
			Turn: 9, Duration: time.Second, Routes: routes, Types: types, Mate: subjects.Routes{{2, 1}}, MateTypes: []int{1},
		}),
		message("reply-part", subjects.Reply{
			Turn: 10, Duration: time.Second, Routes: routes, Types: types, Lease: &subjects.Lease{
				Unserved: []int{5}, Fleet: []subjects.Allowance{{Type: 0, Count: 3}, {Type: 200, Count: 1}},
			},
			Leads: subjects.Arcs{{From: 2, To: 300}},
		}),
		message("offer", subjects.Offer{
			Actor: "mine/1", Method: "mine", Turn: 9, Routes: routes, Types: types, Vehicles: 2, Distance: 12.5,
		}),
		message("report", subjects.Report{Actor: "mine/1", Turn: 10, Current: routes, Types: types}),
		message("report-emptied", subjects.Report{Actor: "mine/1", Turn: 10, Emptied: true}),
		message("event-improvement", subjects.Event{Improvement: &subjects.Improvement{
			At: time.Second, Actor: "mine/1", Vehicles: 2, Distance: 12.5, Routes: routes, Types: types, Priority: 7, Cost: 99.5,
		}}),
	}
}

// noteFields notes each field of a value, and whether it is ever set.
func noteFields(v reflect.Value, set map[string]bool) {
	switch v.Kind() {
	case reflect.Pointer:
		noteFields(v.Elem(), set)
	case reflect.Slice, reflect.Map:
		for _, item := range v.Seq2() {
			noteFields(item, set)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			name := v.Type().Name() + "." + v.Type().Field(i).Name
			set[name] = set[name] || !v.Field(i).IsZero()
			noteFields(v.Field(i), set)
		}
	default:
	}
}

// The vectors come back whole, so a field that they use is one that travels.
func TestTheVectorsUseEveryFieldOfTheModel(t *testing.T) {
	set := map[string]bool{}
	for _, v := range vectors() {
		if in, isInstance := v.value.(*vrp.Instance); isInstance {
			noteFields(reflect.ValueOf(in), set)
		}
	}
	for field, used := range set {
		if !used {
			t.Errorf("no vector has %s: give it a key in the packed instance, and a new vector", field)
		}
	}
}

func TestARichInstanceIsRefusedUnlessAllOfItIsUnderstood(t *testing.T) {
	typed, _ := richDays()
	packed := string(subjects.PackInstance(typed))
	tied := string(subjects.PackInstance(tiedDay()))
	list := func(key string, items int) string {
		return key + string([]byte{0xdd, 0, byte(items >> 16), byte(items >> 8), byte(items)}) + strings.Repeat("\x80", items)
	}
	const start = "\x82\xa7version\x02"
	for _, c := range [][2]string{
		{"is of version 3", strings.Replace(packed, "version\x02", "version\x03", 1)},
		{`unknown field "plazas"`, strings.Replace(packed, "places", "plazas", 1)},
		{`unknown field "rides"`, strings.Replace(packed, "prize", "rides", 1)},
		{`unknown field "break"`, strings.Replace(packed, "shift", "break", 1)},
		{`unknown field "delay"`, strings.Replace(packed, "fixed", "delay", 1)},
		{"which is no depot", strings.Replace(packed, "start\x03", "start\x02", 1)},
		{"extra depots", strings.Replace(packed, "extra_depots\x01", "extra_depots\x7f", 1)},
		{`unknown field "min_ride"`, strings.Replace(tied, "max_ride", "min_ride", 1)},
		{`"third"`, strings.Replace(tied, "first", "third", 1)},
		{`"tail"`, strings.Replace(tied, "head", "tail", 1)},
		{`"never-again"`, strings.Replace(tied, "never-alone", "never-again", 1)},
		{"stop 127 is no customer", strings.Replace(tied, "delivery\x03", "delivery\x7f", 1)},
		{"limit of 50000", start + list("\xa9shipments", 50_001)},
		{"limit of 400000", start + list("\xa5locks", 400_001)},
		{"limit of 32", start + "\xa5types\x91\x81" + list("\xa6breaks", 33)},
		{"limit of 104000", start + list("\xa5stops", 104_001)},
		{"limit of 2000", start + list("\xa5types", 2001)},
		{"limit of 16", start + list("\xa8profiles", 17)},
		{"limit of 64", start + "\xa5stops\x91\x81" + list("\xa7windows", 65)},
	} {
		if _, err := subjects.UnpackInstance([]byte(c[1])); err == nil || !strings.Contains(err.Error(), c[0]) {
			t.Errorf("want %q, got %v", c[0], err)
		}
	}
}

func TestARouteMayReloadBetweenAllItsCustomers(t *testing.T) {
	route := make([]int, 2*vrp.MaxStops-1)
	for i := range vrp.MaxStops {
		route[2*i] = i + 1
	}
	sent := subjects.Reply{Routes: subjects.Routes{route}, Mate: subjects.Routes{route}}
	got, err := subjects.Unmarshal[subjects.Reply](subjects.Marshal(sent))
	if err != nil || !reflect.DeepEqual(got, sent) {
		t.Errorf("the route did not come back: %v", err)
	}
}

func FuzzUnpackInstance(f *testing.F) {
	for _, v := range vectors() {
		if strings.Contains(v.name, "instance") {
			f.Add(v.data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		in, err := subjects.UnpackInstance(data)
		if err != nil {
			return
		}
		vrp.Check(in, vrp.Solution{Routes: [][]int{{1, 2}}})
		once := subjects.PackInstance(in)
		if again, err := subjects.UnpackInstance(once); err != nil || !bytes.Equal(subjects.PackInstance(again), once) {
			t.Errorf("%+v came back as %+v, %v", in, again, err)
		}
	})
}

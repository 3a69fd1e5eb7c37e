package native

import (
	"io"
	"math"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

type plan struct {
	Version      int           `json:"version"`
	Name         string        `json:"name,omitempty"`
	Objective    vrp.Objective `json:"objective"`
	Rounding     vrp.Rounding  `json:"rounding"`
	Clock        bool          `json:"clock"`
	DistanceUnit string        `json:"distance_unit,omitempty"`
	Loads        []string      `json:"loads,omitempty"`
	Depot        string        `json:"depot"`
	Vehicles     int           `json:"vehicles"`
	Distance     float64       `json:"distance"`
	Cost         float64       `json:"cost"`
	Forgone      float64       `json:"prizes_forgone,omitempty"`
	Penalties    penalties     `json:"penalties,omitzero"`
	LateStops    int           `json:"late_stops,omitempty"`
	Lateness     float64       `json:"lateness,omitempty"`
	Overtime     float64       `json:"overtime,omitempty"`
	Faults       []string      `json:"faults,omitempty"`
	Routes       []route       `json:"routes"`
	Unserved     []unserved    `json:"unserved"`
}

type route struct {
	Vehicle   any       `json:"vehicle"` // a name, or on a day without types the route's number
	Type      string    `json:"type,omitempty"`
	From      string    `json:"from,omitempty"`
	To        string    `json:"to,omitempty"`
	Load      float64   `json:"load"`
	Loads     []float64 `json:"loads,omitempty"`
	Distance  float64   `json:"distance"`
	Cost      float64   `json:"cost"`
	Departure float64   `json:"departure"`
	Return    float64   `json:"return"`
	Hours     *float64  `json:"hours,omitempty"`
	Duty      float64   `json:"duty"`
	Driving   float64   `json:"driving"`
	Waiting   float64   `json:"waiting"`
	Resting   float64   `json:"resting,omitempty"`
	Lateness  float64   `json:"lateness,omitempty"`
	Overtime  float64   `json:"overtime,omitempty"`
	Reloads   int       `json:"reloads,omitempty"`
	Pauses    []pause   `json:"pauses,omitempty"`
	Stops     []visit   `json:"stops"`
}

type visit struct {
	ID         string               `json:"id"`
	Kind       string               `json:"kind,omitempty"`
	Arrival    float64              `json:"arrival"`
	Wait       float64              `json:"wait"`
	Start      float64              `json:"start"`
	Departure  float64              `json:"departure"`
	Late       float64              `json:"late,omitempty"`
	Load       float64              `json:"load"`
	Loads      []float64            `json:"loads,omitempty"`
	Distance   float64              `json:"distance"`
	X          *float64             `json:"x,omitempty"`
	Y          *float64             `json:"y,omitempty"`
	Lat        *float64             `json:"lat,omitempty"`
	Lon        *float64             `json:"lon,omitempty"`
	Demand     float64              `json:"demand"`
	Deliveries []float64            `json:"deliveries,omitempty"`
	Pickups    []float64            `json:"pickups,omitempty"`
	Shipment   *problem.Consignment `json:"shipment,omitempty"`
	Setup      float64              `json:"setup,omitempty"`
	Service    float64              `json:"service"`
	Open       float64              `json:"open"`
	Close      *float64             `json:"close"`
	Extra      map[string]string    `json:"extra,omitempty"`
}

type unserved struct {
	ID       string    `json:"id"`
	Optional bool      `json:"optional,omitempty"`
	Cause    vrp.Cause `json:"cause"`
	Proved   bool      `json:"proved"`
	Reason   string    `json:"reason"`
}

// Write writes a plan with its timetable.
func Write(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	score, _ := p.Check(s)
	routes := p.Routes(s)
	bill := p.Bill(s, routes)
	plan := plan{
		Version: source.PlanVersion, Name: p.Name, Objective: p.Instance.Objective, Rounding: p.Instance.Rounding,
		Clock: p.Clock.Used, DistanceUnit: p.DistanceUnit, Depot: p.ID(0),
		Vehicles: score.Vehicles, Distance: phrase.Round(score.Distance, 6),
		Cost: exact(bill.Cost()), Forgone: exact(bill.Forgone), Penalties: newPenalties(bill),
		LateStops: bill.LateStops, Lateness: exact(bill.Lateness), Overtime: exact(bill.Overtime),
		Loads: p.Instance.Loads, Faults: p.Checked.Faults, Routes: []route{}, Unserved: []unserved{},
	}
	for i := range routes {
		plan.Routes = append(plan.Routes, newRoute(p, &routes[i]))
	}
	for _, u := range p.Unserved(s) {
		optional := p.Instance.Stops[u.Stop].Optional()
		plan.Unserved = append(plan.Unserved, unserved{u.ID, optional, u.Cause, u.Cause.Proved(), u.Reason})
	}
	return problem.EncodeJSON(w, plan)
}

// exact rounds away the noise of a sum.
func exact(x float64) float64 { return phrase.Round(x, 6) }

func newRoute(p *problem.Problem, r *problem.Route) route {
	route := route{
		Vehicle: r.Vehicle, From: p.DepotID(r.Start()), To: p.DepotID(r.End()), Load: r.Peak(0), Loads: p.IfSeveral(r.Peak),
		Distance: exact(r.Distance), Cost: exact(r.Paid()),
		Departure: exact(r.Start().Departure), Return: exact(r.End().Start),
		Duty: exact(r.Duty), Driving: exact(r.Driving), Waiting: exact(r.Waiting), Resting: exact(r.Resting),
		Lateness: exact(r.Lateness), Overtime: exact(r.Overtime), Reloads: r.Trips - 1, Pauses: newPauses(r),
	}
	if len(p.Instance.Types) > 0 {
		route.Type = p.TypeID(r.Type)
	} else {
		route.Vehicle = problem.NameOrNumber(r.Vehicle)
	}
	if hours, known := p.Hours(r.Duty); known {
		route.Hours = new(exact(hours))
	}
	for i := range r.Served() {
		route.Stops = append(route.Stops, newVisit(p, r, i+1))
	}
	return route
}

func newVisit(p *problem.Problem, r *problem.Route, i int) visit {
	v := r.Visits[i]
	stop := &p.Instance.Stops[v.Stop]
	hours := problem.StatedWindow(stop, v.Start)
	visit := visit{
		ID: p.ID(v.Stop), Arrival: exact(v.Arrival), Wait: exact(v.Wait()), Start: exact(v.Start),
		Departure: exact(v.Departure), Distance: exact(v.Distance),
		Kind: r.Task(i), Late: exact(v.Late), Shipment: p.Consignment(r.Shipment(i)),
		Load: r.Load(0, i), Loads: p.IfSeveral(func(kind int) float64 { return r.Load(kind, i) }),
		Demand: stop.Delivery(0), Deliveries: p.IfSeveral(stop.Delivery), Pickups: p.Pickups(stop),
		Setup: v.Setup, Service: p.Service(r, v), Open: hours.Open, Extra: p.ExtraByName(v.Stop),
	}
	if !math.IsInf(hours.Close, 1) {
		visit.Close = &hours.Close
	}
	switch p.Instance.Geometry {
	case vrp.Plane:
		visit.X, visit.Y = &stop.X, &stop.Y
	case vrp.Sphere:
		visit.Lon, visit.Lat = &stop.X, &stop.Y
	case vrp.NoCoordinates:
	}
	return visit
}

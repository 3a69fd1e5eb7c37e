// Package vrp is the model of a delivery day: an [Instance] to plan, a [Solution] to it, the [Timetable] of a route,
// and the one [Check] that every plan must pass.
//
// Units are the caller's own. All times share one unit, all distances another, and all costs a third.
package vrp

// The largest instances that Caravan plans.
const (
	MaxStops       = 100_000 // customers, with coordinates alone
	MaxMatrixStops = 10_000  // customers, with a table of distances or durations

	MaxTypes    = 2000   // of vehicle
	MaxDepots   = 4000   // the first included
	MaxProfiles = 16     // besides the instance's own travel
	MaxLoads    = 32     // kinds of load
	MaxWindows  = 64     // of one stop
	MaxSkills   = 10_000 // of one stop or one type
)

// An Instance is a day to plan: depots, customers, and a fleet. The zero value of every field but Stops is usable. An
// instance must not change while it is being solved.
type Instance struct {
	// Stops holds the depot, then the customers, then the ExtraDepots. Solutions name a stop by its index here.
	Stops []Stop
	// ExtraDepots is how many of the last stops are further places at which routes may start or end.
	ExtraDepots int

	// Types is the fleet. Without any, the vehicles are alike, start and end at the first stop, and are described by
	// Capacity and Vehicles.
	Types []VehicleType
	// Capacity is the most that a vehicle carries. Zero means no limit. With Types it must be zero.
	Capacity float64
	// Vehicles is the size of the fleet. Zero means no limit. With Types it must be zero.
	Vehicles int
	// Loads names the kinds of load, such as weight and volume. Without any there is one kind, with no name.
	Loads []string
	// Shipments go from one customer to another.
	Shipments []Shipment
	// Together lists sets of customers. One vehicle serves all of a set, or none of it is served.
	Together [][]int
	// OneOf lists groups of customers, of which one each is served. A group counts as one customer in a score.
	OneOf [][]int
	// Apart lists pairs of [Needs.Goods] that may not be aboard at one time.
	Apart [][2]string
	// Backhauls says whether a trip's pickups must follow its deliveries.
	Backhauls Backhauls
	// Locks keep customers to vehicles, and to places on their routes.
	Locks []Lock
	// Fairness puts a price on uneven shares of the work.
	Fairness Fairness

	// Objective says what makes one solution better than another.
	Objective Objective

	// Geometry says what the stops' coordinates mean.
	Geometry Geometry
	// Rounding applies to each distance worked out from coordinates, and never to a matrix.
	Rounding Rounding
	// Speed is the distance covered in one unit of time, where Durations is nil. Zero means 1.
	Speed float64
	// Distances, if set, replaces the distances between coordinates.
	Distances Matrix
	// Durations, if set, replaces distance divided by Speed.
	Durations Matrix
	// Profiles are other ways to travel, which a vehicle type may name.
	Profiles []Profile
	// Places, if set, gives each stop's row and column in every matrix, so that many stops can share one.
	Places []int
}

// A Stop is a depot or a customer. A depot has only an id, a position and a window.
type Stop struct {
	// ID is the user's name for the stop. The search never reads it.
	ID string
	// X and Y place the stop. On a [Sphere] they are longitude and latitude, in degrees.
	X, Y float64
	// Demand is the first kind of load that is delivered here.
	Demand float64
	// Service is the time spent here.
	Service float64
	// Window bounds the start of work; at a depot, the departure and the return. Nil means from 0, for ever.
	Window *Window

	// Setup is time spent before the service, unless the vehicle comes from a stop at the [Instance.SamePlace].
	Setup float64
	// Priority is from 0 to [MaxPriority]. Plans compare first by the sum that they serve.
	Priority int
	// Prize, if not zero, makes the stop optional: it is what leaving the stop out costs.
	Prize float64
	// Needs holds what takes a list to say, and what few stops need. It may be nil.
	Needs *Needs
}

// Needs is the part of a [Stop] that cannot be compared with ==, or that most days do without.
type Needs struct {
	// Deliveries has an amount for each kind of load, which is aboard from the start of the trip. If it is set, Demand
	// must be zero.
	Deliveries []float64
	// Pickups has an amount for each kind of load, which stays aboard to the end of the trip.
	Pickups []float64
	// Windows are the spans in one of which work must start, in order and apart. If it is set, Window must be nil.
	Windows []Window
	// Skills must all be among the vehicle's.
	Skills []string
	// ByClass replaces Setup and Service for vehicles of a [VehicleType.Class].
	ByClass map[string]Handling
	// Release, if it is not zero, is when the goods are ready: the trip that serves the stop may not leave the start, or
	// begin to reload, before then.
	Release float64
	// LatePrice is the cost of each unit of time by which work starts after Due. The windows hold all the same, so a soft
	// window is one that is due at its stated close, and closes later or never.
	Due, LatePrice float64
	// Position may make the stop the first or the last of its route.
	Position Position
	// Goods names what is delivered or picked up here, for [Instance.Apart]. A shipment's are named at its pickup.
	Goods string
}

var noNeeds Needs

// needs is never nil. A stop's exported methods copy it, so those that [Check] calls have a twin that does not.
func (s *Stop) needs() *Needs {
	if s.Needs == nil {
		return &noNeeds
	}
	return s.Needs
}

// Customers returns the number of stops that are no depots. They are numbered from 1.
func (in *Instance) Customers() int { return max(0, len(in.Stops)-1-in.ExtraDepots) }

// IsDepot reports whether a stop is the first, or one of the extra depots.
func (in *Instance) IsDepot(stop int) bool {
	return stop == 0 || stop > in.Customers() && stop < len(in.Stops)
}

func (in *Instance) isCustomer(stop int) bool { return stop > 0 && stop <= in.Customers() }

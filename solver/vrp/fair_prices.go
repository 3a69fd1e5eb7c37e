package vrp

import (
	"math"
	"slices"
)

const (
	// fairShare is what a typical route pays for a square at weight 1, as a part of its cost.
	fairShare = 1.0
	// idleRoutes is the price of an idle vehicle, in dear routes.
	idleRoutes = 10
	// A typical route is judged from so many customers, each beside so many others.
	sampledStops, sampledNeighbours = 100, 2000
)

// FairPrices turns weights into prices for [Instance.Fairness] that suit a valid instance, whatever its units. At
// weight 1 any one of the three squares makes its shares clearly more even for a modest cost, and a greater weight pays
// more for evenness. At weight 1 an idle vehicle is dearer than a route.
func (in *Instance) FairPrices(weights Fairness) Fairness {
	if in.Customers() == 0 {
		return Fairness{}
	}
	fleet := in.Fleet()
	work := in.surveyWork(fleet)
	typical := work.route(float64(in.Customers())/work.routes(in, fleet), work.trip)
	dear := work.route(typical.stops, work.longestTrip)
	var cost, dearest, vehicles float64
	for t := range fleet {
		v := &fleet[t]
		cost, vehicles = cost+charge(float64(v.Count), typical.cost(v)), vehicles+float64(v.Count)
		dearest = max(dearest, dear.cost(v))
	}
	if cost /= vehicles; cost == 0 { // vehicles that are free
		cost = 1
	}
	price := func(weight, share float64) float64 {
		if share == 0 {
			return 0
		}
		return min(weight*fairShare*cost/(share*share), maxCost)
	}
	longDuty := charge(price(max(1, weights.Duty), typical.duty()), dear.duty()*dear.duty())
	return Fairness{
		Duty: price(weights.Duty, typical.duty()), Stops: price(weights.Stops, typical.stops),
		Load: price(weights.Load, typical.load),
		Idle: min(charge(weights.Idle, idleRoutes*(max(dearest, cost)+longDuty)), maxCost),
	}
}

// A survey is the work of a day, in means for one customer.
type survey struct {
	hop               Leg // to the next customer
	trip, longestTrip Leg // from a start to the customer, and on to the end
	handling          float64
	loads             []float64 // by kind: all that is moved
}

func (in *Instance) surveyWork(fleet []VehicleType) survey {
	n := in.Customers()
	s, samples := survey{loads: in.meanLoads()}, min(n, sampledStops)
	for i := range samples {
		stop, v := 1+i*n/samples, &fleet[i*len(fleet)/samples]
		travel, work := in.Travel(v), in.Stops[stop].handling(v.Class)
		s.hop = s.hop.plus(1/float64(samples), travel.hopFrom(stop))
		s.trip = s.trip.plus(1/float64(samples), travel.roundTrip(v, stop))
		s.handling += (work.Setup + work.Service) / float64(samples)
	}
	for i := range max(n, len(fleet)) {
		v := &fleet[i%len(fleet)]
		travel := in.Travel(v)
		trip, far := travel.roundTrip(v, 1+i%n), s.longestTrip
		s.longestTrip = Leg{max(far.Distance, trip.Distance), max(far.Duration, trip.Duration), max(far.Toll, trip.Toll)}
	}
	return s
}

func (in *Instance) meanLoads() []float64 {
	loads := make([]float64, in.LoadKinds())
	for kind := range loads {
		for stop := range in.Stops {
			loads[kind] += in.Stops[stop].delivery(kind) + in.Stops[stop].pickup(kind)
		}
		for i := range in.Shipments {
			loads[kind] += in.Shipments[i].Amount(kind)
		}
		loads[kind] /= float64(in.Customers())
	}
	return loads
}

// plus adds a multiple of another leg, unless that has no road.
func (l Leg) plus(times float64, other Leg) Leg {
	if math.IsInf(other.Distance+other.Duration, 1) {
		return l
	}
	return Leg{
		l.Distance + charge(times, other.Distance), l.Duration + charge(times, other.Duration),
		l.Toll + charge(times, other.Toll),
	}
}

func (t *Travel) roundTrip(v *VehicleType, stop int) Leg {
	return Leg{}.plus(1, t.Leg(v.Start, stop)).plus(1, t.Leg(stop, v.End))
}

// hopFrom returns the leg to a customer's third nearest neighbour, which is about as long as a leg of a good route.
func (t *Travel) hopFrom(stop int) Leg {
	n := t.in.Customers()
	samples := min(n, sampledNeighbours)
	var nearest []Leg
	for i := range samples {
		if other := 1 + i*n/samples; other != stop {
			leg, at := t.Leg(stop, other), len(nearest)
			for at > 0 && leg.Distance < nearest[at-1].Distance {
				at--
			}
			nearest = slices.Insert(nearest, at, leg)[:min(len(nearest)+1, 3)]
		}
	}
	if nearest == nil {
		return Leg{}
	}
	// On a plane, neighbours lie closer by the root of how many more there are than were sampled.
	return Leg{}.plus(math.Sqrt(float64(samples)/float64(n)), nearest[len(nearest)-1])
}

// routes returns about how many share the work: as many as the limits of the fleet call for, and more if it has a few
// to spare.
func (s *survey) routes(in *Instance, fleet []VehicleType) float64 {
	n := float64(in.Customers())
	var vehicles, room float64
	for t := range fleet {
		v := &fleet[t]
		vehicles, room = vehicles+float64(v.Count), room+charge(float64(v.Count), max(1, min(n, s.room(in, v))))
	}
	needed := n * vehicles / room
	if vehicles >= Unlimited {
		return needed
	}
	return min(n, vehicles, max(needed*1.5, min(needed+3, vehicles)))
}

// room returns about how many customers one vehicle can serve.
func (s *survey) room(in *Instance, v *VehicleType) float64 {
	most := math.Inf(1)
	bound := func(limit, once, each float64) {
		if limit > 0 && each > 0 {
			most = min(most, (limit-once)/each)
		}
	}
	for kind := 0; kind < len(s.loads) && len(v.Reloads) == 0; kind++ {
		bound(v.Capacity(kind), 0, s.loads[kind])
	}
	departure, end := in.Hours(v)
	bound(end.Close-departure.Open, s.trip.Duration, s.hop.Duration+s.handling)
	bound(v.MaxDuty, s.trip.Duration, s.hop.Duration+s.handling)
	bound(v.MaxDriving, s.trip.Duration, s.hop.Duration)
	bound(v.MaxDistance, s.trip.Distance, s.hop.Distance)
	bound(float64(v.MaxStops), 0, 1)
	return most
}

// A sketch is a route that has no particular stops.
type sketch struct {
	Leg
	stops, handling, load float64
}

func (s *survey) route(stops float64, trip Leg) sketch {
	return sketch{trip.plus(stops-1, s.hop), stops, charge(stops, s.handling), charge(stops, s.loads[0])}
}

func (s sketch) duty() float64 { return s.Duration + s.handling }

func (s sketch) cost(v *VehicleType) float64 {
	t := Timetable{Distance: s.Distance, Driving: s.Duration, Handling: s.handling, Duty: s.duty(), tolls: s.Toll}
	return v.Costs.of(&t)
}

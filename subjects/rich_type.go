package subjects

import "github.com/caravan/caravan/solver/vrp"

// vehicleType is the wire form of a [vrp.VehicleType].
type vehicleType struct {
	ID         string  `msgpack:"id,omitempty"`
	Count      int     `msgpack:"count"`
	Start      int     `msgpack:"start,omitempty"`
	End        int     `msgpack:"end,omitempty"`
	Shift      *window `msgpack:"shift,omitempty"`
	Capacities numbers `msgpack:"capacities,omitempty"`
	Skills     names   `msgpack:"skills,omitempty"`
	Class      string  `msgpack:"class,omitempty"`

	Profile     string  `msgpack:"profile,omitempty"`
	SpeedFactor float64 `msgpack:"speed_factor,omitempty"`

	MaxStops    int     `msgpack:"max_stops,omitempty"`
	MaxDistance float64 `msgpack:"max_distance,omitempty"`
	MaxDriving  float64 `msgpack:"max_driving,omitempty"`
	MaxDuty     float64 `msgpack:"max_duty,omitempty"`

	Costs *costs `msgpack:"costs,omitempty"`
}

type costs struct {
	Fixed    float64 `msgpack:"fixed,omitempty"`
	Distance float64 `msgpack:"distance,omitempty"`
	Driving  float64 `msgpack:"driving,omitempty"`
	Handling float64 `msgpack:"handling,omitempty"`
	Duty     float64 `msgpack:"duty,omitempty"`
}

func packType(v vrp.VehicleType) vehicleType {
	return vehicleType{
		ID: v.ID, Count: v.Count, Start: v.Start, End: v.End, Shift: (*window)(v.Shift),
		Capacities: v.Capacities, Skills: v.Skills, Class: v.Class, Profile: v.Profile, SpeedFactor: v.SpeedFactor,
		MaxStops: v.MaxStops, MaxDistance: v.MaxDistance, MaxDriving: v.MaxDriving, MaxDuty: v.MaxDuty,
		Costs: (*costs)(v.Costs),
	}
}

func (v vehicleType) unpack() vrp.VehicleType {
	return vrp.VehicleType{
		ID: v.ID, Count: v.Count, Start: v.Start, End: v.End, Shift: (*vrp.Window)(v.Shift),
		Capacities: v.Capacities, Skills: v.Skills, Class: v.Class, Profile: v.Profile, SpeedFactor: v.SpeedFactor,
		MaxStops: v.MaxStops, MaxDistance: v.MaxDistance, MaxDriving: v.MaxDriving, MaxDuty: v.MaxDuty,
		Costs: (*vrp.Costs)(v.Costs),
	}
}

package subjects

import (
	"github.com/vmihailenco/msgpack/v5"

	"github.com/caravan/caravan/solver/vrp"
)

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

	Breaks     breakList `msgpack:"breaks,omitempty"`
	Rest       *rest     `msgpack:"rest,omitempty"`
	Reloads    indexList `msgpack:"reloads,omitempty"`
	ReloadTime float64   `msgpack:"reload_time,omitempty"`
	MaxTrips   int       `msgpack:"max_trips,omitempty"`
	Overtime   *overtime `msgpack:"overtime,omitempty"`
}

type driverBreak struct {
	ID       string     `msgpack:"id,omitempty"`
	Duration float64    `msgpack:"duration,omitempty"`
	Windows  windowList `msgpack:"windows,omitempty"`
	MaxLoads numbers    `msgpack:"max_loads,omitempty"`
}

type rest struct {
	Duration     float64 `msgpack:"duration"`
	AfterDriving float64 `msgpack:"after_driving,omitempty"`
	AfterDuty    float64 `msgpack:"after_duty,omitempty"`
}

type overtime struct {
	Price     float64 `msgpack:"price,omitempty"`
	AfterDuty float64 `msgpack:"after_duty,omitempty"`
	AfterTime float64 `msgpack:"after_time,omitempty"`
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
		Costs: (*costs)(v.Costs), Overtime: (*overtime)(v.Overtime), Rest: (*rest)(v.Rest),
		Reloads: v.Reloads, ReloadTime: v.ReloadTime, MaxTrips: v.MaxTrips,
		Breaks: convert(v.Breaks, func(b vrp.Break) driverBreak {
			return driverBreak{b.ID, b.Duration, packWindows(b.Windows), b.MaxLoads}
		}),
	}
}

func (v vehicleType) unpack() vrp.VehicleType {
	return vrp.VehicleType{
		ID: v.ID, Count: v.Count, Start: v.Start, End: v.End, Shift: (*vrp.Window)(v.Shift),
		Capacities: v.Capacities, Skills: v.Skills, Class: v.Class, Profile: v.Profile, SpeedFactor: v.SpeedFactor,
		MaxStops: v.MaxStops, MaxDistance: v.MaxDistance, MaxDriving: v.MaxDriving, MaxDuty: v.MaxDuty,
		Costs: (*vrp.Costs)(v.Costs), Overtime: (*vrp.Overtime)(v.Overtime), Rest: (*vrp.Rest)(v.Rest),
		Reloads: v.Reloads, ReloadTime: v.ReloadTime, MaxTrips: v.MaxTrips,
		Breaks: convert(v.Breaks, func(b driverBreak) vrp.Break {
			return vrp.Break{ID: b.ID, Duration: b.Duration, Windows: b.Windows.unpack(), MaxLoads: b.MaxLoads}
		}),
	}
}

type breakList []driverBreak

func (l *breakList) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*l, err = decodeItems[driverBreak](d, vrp.MaxBreaks)
	return err
}

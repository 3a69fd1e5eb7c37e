package subjects

import (
	"cmp"
	"errors"
	"math"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/caravan/caravan/solver/vrp"
)

// MaxInstanceSize is the most bytes that a packed instance may have: two of the largest matrices, and a little more.
const MaxInstanceSize = 1900 << 20

// instance is the wire form of a [vrp.Instance]: a list for each field of the stops, the depot first.
type instance struct {
	Objective string  `msgpack:"objective"`
	Geometry  string  `msgpack:"geometry"`
	Rounding  string  `msgpack:"rounding"`
	Capacity  float64 `msgpack:"capacity"`
	Vehicles  int     `msgpack:"vehicles"`
	Speed     float64 `msgpack:"speed"`

	ID      names   `msgpack:"id"`
	X       numbers `msgpack:"x"`
	Y       numbers `msgpack:"y"`
	Demand  numbers `msgpack:"demand"`
	Service numbers `msgpack:"service"`
	Open    numbers `msgpack:"open"`
	Close   numbers `msgpack:"close"`

	Distances matrix `msgpack:"distances,omitempty"`
	Durations matrix `msgpack:"durations,omitempty"`
}

// PackInstance returns the msgpack form of a valid instance. Equal instances give equal bytes.
func PackInstance(in *vrp.Instance) []byte {
	packed := instance{
		Objective: in.Objective.String(), Geometry: in.Geometry.String(), Rounding: in.Rounding.String(),
		Capacity: in.Capacity, Vehicles: in.Vehicles, Speed: in.Speed,
		Distances: matrix(in.Distances), Durations: matrix(in.Durations),
	}
	for _, stop := range in.Stops {
		packed.ID = append(packed.ID, stop.ID)
		packed.X, packed.Y = append(packed.X, stop.X), append(packed.Y, stop.Y)
		packed.Demand, packed.Service = append(packed.Demand, stop.Demand), append(packed.Service, stop.Service)
		packed.Open, packed.Close = append(packed.Open, stop.Hours().Open), append(packed.Close, stop.Hours().Close)
	}
	return encode(&packed)
}

// UnpackInstance reads what [PackInstance] wrote, from bytes that may come from anyone. The instance is valid.
func UnpackInstance(data []byte) (*vrp.Instance, error) {
	var packed instance
	if err := decode(data, MaxInstanceSize, &packed); err != nil {
		return nil, err
	}
	in := &vrp.Instance{
		Capacity: packed.Capacity, Vehicles: packed.Vehicles, Speed: packed.Speed,
		Distances: vrp.Matrix(packed.Distances), Durations: vrp.Matrix(packed.Durations),
	}
	var err error
	in.Stops, err = packed.stops()
	err = cmp.Or(err,
		in.Objective.UnmarshalText([]byte(packed.Objective)),
		in.Geometry.UnmarshalText([]byte(packed.Geometry)),
		in.Rounding.UnmarshalText([]byte(packed.Rounding)))
	if err = cmp.Or(err, in.Validate()); err != nil {
		return nil, err
	}
	return in, nil
}

func (p *instance) stops() ([]vrp.Stop, error) {
	for _, column := range []numbers{p.X, p.Y, p.Demand, p.Service, p.Open, p.Close} {
		if len(column) != len(p.ID) {
			return nil, errors.New("the lists that describe the stops differ in length")
		}
	}
	stops := make([]vrp.Stop, len(p.ID))
	for i := range stops {
		stops[i] = vrp.Stop{ID: p.ID[i], X: p.X[i], Y: p.Y[i], Demand: p.Demand[i], Service: p.Service[i]}
		if window := (vrp.Window{Open: p.Open[i], Close: p.Close[i]}); window != stops[i].Hours() {
			stops[i].Window = &window
		}
	}
	return stops, nil
}

type names []string

func (n *names) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*n, err = decodeList(d, vrp.MaxStops+1, d.DecodeString)
	return err
}

// numbers writes whole numbers as integers, which makes most road matrices a third of the size.
type numbers []float64

func (n numbers) EncodeMsgpack(e *msgpack.Encoder) error {
	return encodeList(e, n, func(x float64) error {
		if x >= 0 && x <= math.MaxUint32 && x == math.Trunc(x) {
			return e.EncodeUint(uint64(x))
		}
		return e.EncodeFloat64(x)
	})
}

func (n *numbers) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*n, err = decodeList(d, vrp.MaxStops+1, d.DecodeFloat64)
	return err
}

type matrix [][]float64

func (m matrix) EncodeMsgpack(e *msgpack.Encoder) error {
	return encodeList(e, m, func(row []float64) error { return numbers(row).EncodeMsgpack(e) })
}

func (m *matrix) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	const side = vrp.MaxMatrixStops + 1
	*m, err = decodeList(d, side, func() ([]float64, error) { return decodeList(d, side, d.DecodeFloat64) })
	return err
}

package subjects

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/caravan/caravan/solver/vrp"
)

// MaxInstanceSize is the most bytes that a packed instance may have: two of the largest matrices, and a little more.
const MaxInstanceSize = 1900 << 20

// maxStops and maxSide bound the lists of an instance, its depots included.
const (
	maxStops = vrp.MaxStops + vrp.MaxDepots
	maxSide  = vrp.MaxMatrixStops + vrp.MaxDepots
)

// settings is what the packed instances of plain and of rich days have in common.
type settings struct {
	Objective string  `msgpack:"objective"`
	Geometry  string  `msgpack:"geometry"`
	Rounding  string  `msgpack:"rounding"`
	Capacity  float64 `msgpack:"capacity"`
	Vehicles  int     `msgpack:"vehicles"`
	Speed     float64 `msgpack:"speed"`
}

func settingsOf(in *vrp.Instance) settings {
	return settings{in.Objective.String(), in.Geometry.String(), in.Rounding.String(), in.Capacity, in.Vehicles, in.Speed}
}

func (s *settings) applyTo(in *vrp.Instance) error {
	in.Capacity, in.Vehicles, in.Speed = s.Capacity, s.Vehicles, s.Speed
	return cmp.Or(
		in.Objective.UnmarshalText([]byte(s.Objective)),
		in.Geometry.UnmarshalText([]byte(s.Geometry)),
		in.Rounding.UnmarshalText([]byte(s.Rounding)))
}

// instance is the wire form of a plain [vrp.Instance]: a list for each field of the stops, the depot first.
type instance struct {
	settings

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

// PackInstance returns the msgpack form of a valid instance. Equal instances give equal bytes. One that is not plain
// has a form of its own, which a reader that knows only plain days refuses.
func PackInstance(in *vrp.Instance) []byte {
	if !in.Plain() {
		return packRich(in)
	}
	packed := instance{settings: settingsOf(in), Distances: matrix(in.Distances), Durations: matrix(in.Durations)}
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
	if err := checkBounds(data, MaxInstanceSize); err != nil {
		return nil, err
	}
	var in *vrp.Instance
	version, err := packedVersion(data)
	switch {
	case err != nil:
	case version == 1:
		in, err = unpackPlain(data)
	case version == richVersion:
		in, err = unpackRich(data)
	default:
		err = fmt.Errorf("the instance is of version %d, and this Caravan reads up to %d; upgrade it", version, richVersion)
	}
	if err == nil {
		err = in.Validate()
	}
	if err != nil {
		return nil, err
	}
	return in, nil
}

func unpackPlain(data []byte) (in *vrp.Instance, err error) {
	var packed instance
	if err := msgpack.Unmarshal(data, &packed); err != nil {
		return nil, err
	}
	in = &vrp.Instance{Distances: vrp.Matrix(packed.Distances), Durations: vrp.Matrix(packed.Durations)}
	in.Stops, err = packed.stops()
	return in, cmp.Or(err, packed.applyTo(in))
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
	*n, err = decodeList(d, maxStops, d.DecodeString)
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
	*n, err = decodeList(d, maxStops, d.DecodeFloat64)
	return err
}

type matrix [][]float64

func (m matrix) EncodeMsgpack(e *msgpack.Encoder) error {
	return encodeList(e, m, func(row []float64) error { return numbers(row).EncodeMsgpack(e) })
}

func (m *matrix) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*m, err = decodeList(d, maxSide, func() ([]float64, error) { return decodeList(d, maxSide, d.DecodeFloat64) })
	return err
}

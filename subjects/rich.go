package subjects

import (
	"bytes"
	"cmp"
	"encoding"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/caravan/caravan/solver/vrp"
)

// richVersion is the version of the packed instance of a rich day. That of a plain day is 1, and does not say so.
const richVersion = 2

// richInstance is the wire form of an instance that is not plain. It lacks the lists of a plain one, so that no reader
// of those can take it for one.
type richInstance struct {
	Version int `msgpack:"version"` // it comes first
	settings

	Loads       names       `msgpack:"loads,omitempty"`
	Stops       stopList    `msgpack:"stops"`
	ExtraDepots int         `msgpack:"extra_depots,omitempty"`
	Types       typeList    `msgpack:"types,omitempty"`
	Places      indexList   `msgpack:"places,omitempty"`
	Distances   matrix      `msgpack:"distances,omitempty"`
	Durations   matrix      `msgpack:"durations,omitempty"`
	Profiles    profileList `msgpack:"profiles,omitempty"`
	ties
}

type profile struct {
	Name      string `msgpack:"name"`
	Distances matrix `msgpack:"distances,omitempty"`
	Durations matrix `msgpack:"durations,omitempty"`
	Tolls     matrix `msgpack:"tolls,omitempty"`
}

func packRich(in *vrp.Instance) []byte {
	return encode(&richInstance{
		Version: richVersion, settings: settingsOf(in), ties: tiesOf(in),
		Loads: in.Loads, Stops: convert(in.Stops, packStop), ExtraDepots: in.ExtraDepots, Types: convert(in.Types, packType),
		Places: in.Places, Distances: matrix(in.Distances), Durations: matrix(in.Durations),
		Profiles: convert(in.Profiles, func(p vrp.Profile) profile {
			return profile{p.Name, matrix(p.Distances), matrix(p.Durations), matrix(p.Tolls)}
		}),
	})
}

// packedVersion returns the version of a packed instance, which a first key "version" states.
func packedVersion(data []byte) (int, error) {
	d := msgpack.NewDecoder(bytes.NewReader(data))
	keys, err := d.DecodeMapLen()
	if err != nil || keys == 0 {
		return 1, err
	}
	if key, err := d.DecodeString(); err != nil || key != "version" {
		return 1, err
	}
	return d.DecodeInt()
}

// unpackRich takes bytes whose bounds are checked. A key that it does not know may be a rule, and so is an error.
func unpackRich(data []byte) (*vrp.Instance, error) {
	var packed richInstance
	d := msgpack.NewDecoder(bytes.NewReader(data))
	d.DisallowUnknownFields(true)
	if err := d.Decode(&packed); err != nil {
		return nil, fmt.Errorf("the instance is damaged, or has rules that only a newer Caravan knows: %w", err)
	}
	stops, err := tryConvert(packed.Stops, stop.unpack)
	in := &vrp.Instance{
		Loads: packed.Loads, Stops: stops, ExtraDepots: packed.ExtraDepots,
		Types:  convert(packed.Types, vehicleType.unpack),
		Places: packed.Places, Distances: vrp.Matrix(packed.Distances), Durations: vrp.Matrix(packed.Durations),
		Profiles: convert(packed.Profiles, func(p profile) vrp.Profile {
			return vrp.Profile{
				Name: p.Name, Distances: vrp.Matrix(p.Distances), Durations: vrp.Matrix(p.Durations), Tolls: vrp.Matrix(p.Tolls),
			}
		}),
	}
	return in, cmp.Or(err, packed.settings.applyTo(in), packed.ties.applyTo(in))
}

// convert returns nil for an empty list.
func convert[A, B any](list []A, f func(A) B) []B {
	if len(list) == 0 {
		return nil
	}
	converted := make([]B, len(list))
	for i, item := range list {
		converted[i] = f(item)
	}
	return converted
}

// tryConvert returns the first error.
func tryConvert[A, B any](list []A, f func(A) (B, error)) (converted []B, err error) {
	converted = convert(list, func(item A) B {
		result, failure := f(item)
		err = cmp.Or(err, failure)
		return result
	})
	return converted, err
}

// packChoice returns the name of a choice, or "" for the default.
func packChoice[C interface {
	~int
	fmt.Stringer
}](choice C) string {
	if choice == 0 {
		return ""
	}
	return choice.String()
}

func unpackChoice[C any, P interface {
	*C
	encoding.TextUnmarshaler
}](name string) (choice C, err error) {
	if name != "" {
		err = P(&choice).UnmarshalText([]byte(name))
	}
	return choice, err
}

// Each list is held to its limit before anything is allocated for it.
type (
	stopList    []stop
	typeList    []vehicleType
	profileList []profile
	indexList   []int
)

func (l *stopList) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*l, err = decodeItems[stop](d, maxStops)
	return err
}

func (l *typeList) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*l, err = decodeItems[vehicleType](d, vrp.MaxTypes)
	return err
}

func (l *profileList) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*l, err = decodeItems[profile](d, vrp.MaxProfiles)
	return err
}

func (l *indexList) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*l, err = decodeList(d, maxVisits, d.DecodeInt)
	return err
}

func decodeItems[T any](d *msgpack.Decoder, longest int) ([]T, error) {
	return decodeList(d, longest, func() (item T, err error) {
		err = d.Decode(&item)
		return item, err
	})
}

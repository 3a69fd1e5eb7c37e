package subjects

import (
	"cmp"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/caravan/caravan/solver/vrp"
)

// maxTies bounds the locks and the pairs of goods, which may repeat: it is several for each customer.
const maxTies = 4 * vrp.MaxStops

// ties is the part of a rich instance that speaks of several stops, or of several routes.
type ties struct {
	Shipments shipmentList `msgpack:"shipments,omitempty"`
	Together  Routes       `msgpack:"together,omitempty"`
	OneOf     Routes       `msgpack:"one_of,omitempty"`
	Apart     pairList     `msgpack:"apart,omitempty"`
	Backhauls string       `msgpack:"backhauls,omitempty"`
	Locks     lockList     `msgpack:"locks,omitempty"`
	Fairness  *fairness    `msgpack:"fairness,omitempty"`
}

type shipment struct {
	Pickup   int     `msgpack:"pickup"`
	Delivery int     `msgpack:"delivery"`
	Amounts  numbers `msgpack:"amounts,omitempty"`
	MaxRide  float64 `msgpack:"max_ride,omitempty"`
}

type lock struct {
	Type  int       `msgpack:"type"`
	Stops indexList `msgpack:"stops,omitempty"`
	Hold  string    `msgpack:"hold,omitempty"`
	Price float64   `msgpack:"price,omitempty"`
}

type fairness struct {
	Duty  float64 `msgpack:"duty,omitempty"`
	Stops float64 `msgpack:"stops,omitempty"`
	Load  float64 `msgpack:"load,omitempty"`
	Idle  float64 `msgpack:"idle,omitempty"`
}

func tiesOf(in *vrp.Instance) ties {
	packed := ties{
		Shipments: convert(in.Shipments, func(s vrp.Shipment) shipment {
			return shipment{s.Pickup, s.Delivery, s.Amounts, s.MaxRide}
		}),
		Together: in.Together, OneOf: in.OneOf, Apart: in.Apart, Backhauls: packChoice(in.Backhauls),
		Locks: convert(in.Locks, func(l vrp.Lock) lock { return lock{l.Type, l.Stops, packChoice(l.Hold), l.Price} }),
	}
	if in.Fairness != (vrp.Fairness{}) {
		packed.Fairness = new(fairness(in.Fairness))
	}
	return packed
}

func (t *ties) applyTo(in *vrp.Instance) (err error) {
	in.Shipments = convert(t.Shipments, func(s shipment) vrp.Shipment {
		return vrp.Shipment{Pickup: s.Pickup, Delivery: s.Delivery, Amounts: s.Amounts, MaxRide: s.MaxRide}
	})
	in.Together, in.OneOf, in.Apart = t.Together, t.OneOf, t.Apart
	in.Fairness = vrp.Fairness(*cmp.Or(t.Fairness, &fairness{}))
	in.Locks, err = tryConvert(t.Locks, func(l lock) (vrp.Lock, error) {
		hold, err := unpackChoice[vrp.Hold](l.Hold)
		return vrp.Lock{Type: l.Type, Stops: l.Stops, Hold: hold, Price: l.Price}, err
	})
	if err == nil {
		in.Backhauls, err = unpackChoice[vrp.Backhauls](t.Backhauls)
	}
	return err
}

type (
	shipmentList []shipment
	lockList     []lock
	pairList     [][2]string
)

func (l *shipmentList) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*l, err = decodeItems[shipment](d, vrp.MaxStops/2)
	return err
}

func (l *lockList) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*l, err = decodeItems[lock](d, maxTies)
	return err
}

func (l *pairList) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*l, err = decodeItems[[2]string](d, maxTies)
	return err
}

package subjects

import (
	"maps"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/caravan/caravan/solver/vrp"
)

// stop is the wire form of a [vrp.Stop] on a rich day.
type stop struct {
	ID       string  `msgpack:"id,omitempty"`
	X        float64 `msgpack:"x,omitempty"`
	Y        float64 `msgpack:"y,omitempty"`
	Demand   float64 `msgpack:"demand,omitempty"`
	Service  float64 `msgpack:"service,omitempty"`
	Window   *window `msgpack:"window,omitempty"`
	Setup    float64 `msgpack:"setup,omitempty"`
	Priority int     `msgpack:"priority,omitempty"`
	Prize    float64 `msgpack:"prize,omitempty"`

	Deliveries numbers    `msgpack:"deliveries,omitempty"`
	Pickups    numbers    `msgpack:"pickups,omitempty"`
	Windows    windowList `msgpack:"windows,omitempty"`
	Skills     names      `msgpack:"skills,omitempty"`
	ByClass    classList  `msgpack:"by_class,omitempty"` // in order of class, so that equal stops give equal bytes

	Release   float64 `msgpack:"release,omitempty"`
	Due       float64 `msgpack:"due,omitempty"`
	LatePrice float64 `msgpack:"late_price,omitempty"`
	Position  string  `msgpack:"position,omitempty"`
	Goods     string  `msgpack:"goods,omitempty"`
}

type window struct {
	Open  float64 `msgpack:"open"`
	Close float64 `msgpack:"close"`
}

type handling struct {
	Class   string  `msgpack:"class"`
	Setup   float64 `msgpack:"setup,omitempty"`
	Service float64 `msgpack:"service,omitempty"`
}

func packStop(s vrp.Stop) stop {
	packed := stop{
		ID: s.ID, X: s.X, Y: s.Y, Demand: s.Demand, Service: s.Service, Window: (*window)(s.Window),
		Setup: s.Setup, Priority: s.Priority, Prize: s.Prize,
	}
	if n := s.Needs; n != nil {
		packed.Deliveries, packed.Pickups, packed.Skills = n.Deliveries, n.Pickups, n.Skills
		packed.Windows = packWindows(n.Windows)
		packed.Release, packed.Due, packed.LatePrice = n.Release, n.Due, n.LatePrice
		packed.Position, packed.Goods = packChoice(n.Position), n.Goods
		packed.ByClass = convert(slices.Sorted(maps.Keys(n.ByClass)), func(class string) handling {
			return handling{class, n.ByClass[class].Setup, n.ByClass[class].Service}
		})
	}
	return packed
}

func (s stop) unpack() (vrp.Stop, error) {
	position, err := unpackChoice[vrp.Position](s.Position)
	return vrp.Stop{
		ID: s.ID, X: s.X, Y: s.Y, Demand: s.Demand, Service: s.Service, Window: (*vrp.Window)(s.Window),
		Setup: s.Setup, Priority: s.Priority, Prize: s.Prize, Needs: s.needs(position),
	}, err
}

func (s stop) needs(position vrp.Position) *vrp.Needs {
	if len(s.Deliveries)+len(s.Pickups)+len(s.Windows)+len(s.Skills)+len(s.ByClass)+len(s.Goods) == 0 &&
		s.Release == 0 && s.Due == 0 && s.LatePrice == 0 && position == vrp.Anywhere {
		return nil
	}
	needs := &vrp.Needs{
		Deliveries: s.Deliveries, Pickups: s.Pickups, Skills: s.Skills, Windows: s.Windows.unpack(),
		Release: s.Release, Due: s.Due, LatePrice: s.LatePrice, Position: position, Goods: s.Goods,
	}
	if len(s.ByClass) > 0 {
		needs.ByClass = map[string]vrp.Handling{}
	}
	for _, h := range s.ByClass {
		needs.ByClass[h.Class] = vrp.Handling{Setup: h.Setup, Service: h.Service}
	}
	return needs
}

type (
	windowList []window
	classList  []handling
)

func packWindows(windows []vrp.Window) windowList {
	return convert(windows, func(w vrp.Window) window { return window(w) })
}

func (l *windowList) unpack() []vrp.Window {
	return convert(*l, func(w window) vrp.Window { return vrp.Window(w) })
}

func (l *windowList) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*l, err = decodeItems[window](d, vrp.MaxWindows)
	return err
}

func (l *classList) DecodeMsgpack(d *msgpack.Decoder) (err error) {
	*l, err = decodeItems[handling](d, vrp.MaxTypes)
	return err
}

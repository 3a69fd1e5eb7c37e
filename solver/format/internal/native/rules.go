package native

import (
	"strings"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

const (
	// maxRuleItems bounds the lists and the names under "rules", all together.
	maxRuleItems = 10 * vrp.MaxStops
	ruleItems    = `lists and names under "rules"`
	maxWeight    = 1000
)

// readRules reads what holds between stops, and for the day as a whole.
func (r *Reader) readRules(d source.Document) {
	in := r.Problem.Instance
	d.Object(`"rules"`, func(key string) {
		switch name := phrase.Quote(key); key {
		case "shipments":
			d.Array(name, func() { r.readShipment(d) })
		case "same_vehicle":
			d.Array(name, func() { r.ties.Together = append(r.ties.Together, r.party(d, "each of "+name)) })
		case "one_of":
			d.Array(name, func() { r.ties.OneOf = append(r.ties.OneOf, r.party(d, "each of "+name)) })
		case "locks":
			d.Array(name, func() { r.readLock(d) })
		case "apart":
			d.Array(name, func() { r.readApart(d) })
		case "backhauls":
			r.choice(d, name, &in.Backhauls)
		case "fair":
			r.readFair(d)
		default:
			r.stray(d, name, `"rules"`)
		}
	})
}

// stray refuses a key of an object other than the top or a stop.
func (r *Reader) stray(d source.Document, name, owner string) {
	r.Src.Failf(d.Line(), "%s is not a key of %s, and may ask for a rule that Caravan lacks", name, owner)
	d.Skip()
}

func (r *Reader) countItem(line int) {
	r.ruleItems++
	r.Src.AtMost(maxRuleItems, ruleItems)(line, r.ruleItems)
}

func (r *Reader) party(d source.Document, name string) (party problem.Party) {
	d.Array(name, func() {
		if party.IDs = append(party.IDs, strings.TrimSpace(d.Text("a name in "+name))); party.Line == 0 {
			party.Line = d.Line()
		}
		r.countItem(d.Line())
	})
	if r.countItem(d.Line()); party.Line == 0 {
		party.Line = d.Line()
	}
	return party
}

func (r *Reader) readShipment(d source.Document) {
	var s problem.Shipment
	s.Line = d.Object("a shipment", func(key string) {
		switch name := phrase.Quote(key); key {
		case "from":
			s.Pickup = strings.TrimSpace(d.Text(name))
		case "to":
			s.Delivery = strings.TrimSpace(d.Text(name))
		case "amount":
			s.Amounts = r.amounts(d, name, 0)
		case "max_ride":
			s.MaxRide = r.positive(d, name)
		default:
			r.stray(d, name, "a shipment")
		}
	})
	if (s.Pickup == "" || s.Delivery == "") && d.Err() == nil {
		r.Src.Failf(max(s.Line, 1), `a shipment needs the ids of two stops, under "from" and "to"`)
	}
	r.ties.Shipments = append(r.ties.Shipments, s)
	r.Src.AtMost(vrp.MaxStops/2, "shipments")(d.Line(), len(r.ties.Shipments))
}

func (r *Reader) readLock(d source.Document) {
	var lock problem.Lock
	line := d.Object("a lock", func(key string) {
		switch name := phrase.Quote(key); key {
		case "vehicle":
			lock.Vehicle = strings.TrimSpace(d.Text(name))
		case "stops":
			lock.Party = r.party(d, name)
		case "hold":
			r.choice(d, name, &lock.Hold)
		case "handover_cost":
			lock.Price = r.positive(d, name)
		default:
			r.stray(d, name, "a lock")
		}
	})
	if lock.Line = line; (lock.Vehicle == "" || lock.IDs == nil) && d.Err() == nil {
		r.Src.Failf(d.Line(), `a lock needs a "vehicle", and some "stops"`)
	}
	r.ties.Locks = append(r.ties.Locks, lock)
}

func (r *Reader) readApart(d source.Document) {
	pair := r.party(d, `each of "apart"`)
	if goods := pair.IDs; len(goods) == 2 && goods[0] != goods[1] && goods[0] != "" && goods[1] != "" {
		r.Problem.Instance.Apart = append(r.Problem.Instance.Apart, [2]string(goods))
	} else if d.Err() == nil {
		r.Src.Failf(pair.Line, `"apart" must be a list of pairs of different goods, as [["food", "paint"]]`)
	}
}

func (r *Reader) readFair(d source.Document) {
	fair := &r.Problem.Instance.Fairness
	weights := map[string]*float64{"duty": &fair.Duty, "stops": &fair.Stops, "load": &fair.Load}
	d.Object(`"fair"`, func(key string) {
		switch name, weight := phrase.Quote(key), weights[key]; {
		case weight != nil:
			if *weight = d.Number(name); *weight < 0 || *weight > maxWeight {
				r.Src.Failf(d.Line(), "the weight of %s is %g; it must be from 0 to %d", name, *weight, maxWeight)
			}
		case key != "use_all":
			r.stray(d, name, `"fair"`)
		case d.Bool(name):
			fair.Idle = 1
		}
	})
	r.Problem.FairByWeight = *fair != vrp.Fairness{}
}

func (r *Reader) positive(d source.Document, name string) float64 {
	isNumber, value := d.Next() == jsonwalk.Number, d.Number(name)
	if isNumber {
		return r.Src.Positive(d.Line(), name, value)
	}
	return 0
}

// termMember reads a key of a stop that asks for a further rule, and reports whether it is one.
func (r *Reader) termMember(d source.Document, key string, t *problem.Terms) bool {
	switch name := `"` + key + `"`; key {
	case "release":
		t.Release = r.time(d, name)
	case "late_cost":
		t.LatePrice = r.positive(d, name)
	case "max_late":
		t.MaxLate = r.positive(d, name)
	case "position":
		r.choice(d, name, &t.Position)
	case "goods":
		t.Goods = strings.TrimSpace(d.Text(name))
	default:
		return false
	}
	return true
}

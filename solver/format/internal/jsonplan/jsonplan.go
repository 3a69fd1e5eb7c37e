// Package jsonplan reads back a plan from any of the three kinds of JSON in which one is written.
package jsonplan

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
)

// A reader reads a plan in Caravan's JSON, VROOM's output or our GeoJSON. They share no key with two meanings, and
// what it does not need it passes over: times and totals are worked out afresh.
type reader struct {
	problem.Draft
	isPlan  bool
	entries int
	points  []planItem // the features that are stops on a route
}

// A planItem is a stop, a step or a feature's properties.
type planItem struct {
	problem.DraftStop
	kind, route, vehicle string
	order                float64
}

// Read reads a plan. What it returns means nothing if the source has failed.
func Read(src *source.Source) *problem.Draft {
	r := &reader{}
	source.ReadDocument(src, r.member, watches(src))
	if !r.isPlan && !src.Failed() {
		src.Failf(0, `this is no plan: it has neither "routes" nor "features"`)
	}
	slices.SortStableFunc(r.points, func(a, b planItem) int { return cmp.Compare(a.order, b.order) })
	routes := map[string]int{}
	for _, point := range r.points {
		route := r.RouteNamed(point.route, routes)
		route.Vehicle, route.Stops = cmp.Or(route.Vehicle, point.vehicle), append(route.Stops, point.DraftStop)
	}
	return &r.Draft
}

// watches returns the limit that a survey of the file can hold it to.
func watches(src *source.Source) jsonwalk.Watches {
	entries := 0
	entry := func(line, _ int) bool { entries++; return src.PlanTooLong(line, entries) }
	return jsonwalk.Watches{
		"routes": src.PlanTooLong, "routes [] stops": entry, "routes [] steps": entry,
		"features": entry, "unserved": entry, "unassigned": entry,
	}
}

func (r *reader) member(d source.Document, key string) {
	switch name := phrase.Quote(key); key {
	case "version":
		d.Version(source.PlanVersion)
	case "routes":
		r.isPlan = true
		d.Array(name, func() { r.readRoute(d) })
	case "features":
		r.isPlan = true
		d.Array(name, func() { r.readFeature(d) })
	case "unserved":
		d.Array(name, func() { r.Unserved = append(r.Unserved, r.readItem(d).ID) })
	case "unassigned":
		d.Array(name, func() { r.Unserved = append(r.Unserved, r.readTask(d).ID) })
	default:
		d.Skip()
	}
}

func (r *reader) readRoute(d source.Document) {
	route := problem.DraftRoute{Name: strconv.Itoa(len(r.Routes) + 1)}
	named := false // a number under "vehicle" is that of the route, but in VROOM's output
	d.Object("a route", func(key string) {
		switch key {
		case "vehicle":
			named = d.Next() == jsonwalk.String || named
			route.Name = d.Text(`"vehicle"`)
		case "steps":
			named, route.Stops = true, r.readSteps(d)
		case "stops":
			d.Array(phrase.Quote(key), func() {
				if item := r.readItem(d); item.kind != "start" && item.kind != "end" {
					route.Stops = append(route.Stops, r.identified(d, item).DraftStop)
				}
			})
		default:
			d.Skip()
		}
	})
	if named {
		route.Vehicle = route.Name
	}
	r.Routes = append(r.Routes, route)
	d.Src.PlanTooLong(d.Line(), len(r.Routes))
}

func (r *reader) readFeature(d source.Document) {
	var item planItem
	var place []float64
	d.Object("a feature", func(key string) {
		switch key {
		case "properties":
			item = r.readItem(d)
		case "geometry":
			place = readPoint(d)
		default:
			d.Skip()
		}
	})
	switch item.kind {
	case "stop", problem.ReloadKind:
		if len(place) == 2 {
			item.Facts.X, item.Facts.Y = &place[0], &place[1]
		}
		r.points = append(r.points, r.identified(d, item))
	case "unserved":
		r.Unserved = append(r.Unserved, item.ID)
	}
}

// readShipment returns nil for anything but an object, which another program may have under that key.
func readShipment(d source.Document) *problem.Consignment {
	if d.Next() != jsonwalk.Object {
		d.Skip()
		return nil
	}
	s := &problem.Consignment{}
	d.Object(`"shipment"`, func(key string) {
		switch name := phrase.Quote(key); key {
		case "from":
			s.From = d.Text(name)
		case "to":
			s.To = d.Text(name)
		case "amount":
			s.Amount = d.Numbers(name)
		default:
			d.Skip()
		}
	})
	return s
}

// readPoint returns the longitude and latitude of a geometry that is a point.
func readPoint(d source.Document) (place []float64) {
	d.Object(`"geometry"`, func(key string) {
		if key != "coordinates" {
			d.Skip()
			return
		}
		d.Array(`"coordinates"`, func() {
			if d.Next() == jsonwalk.Number && len(place) < 2 {
				place = append(place, d.Walker.Number())
			} else {
				d.Skip()
			}
		})
	})
	return place
}

func (r *reader) identified(d source.Document, item planItem) planItem {
	if item.ID == "" && d.Err() == nil {
		d.Src.Failf(cmp.Or(item.Line, d.Line()), `the stop has no "id"`)
	}
	return item
}

func (r *reader) readItem(d source.Document) planItem {
	f, when := &problem.Facts{}, times{}
	item := planItem{DraftStop: problem.DraftStop{Facts: f}}
	item.Line = d.Object("a stop", func(key string) {
		switch name := `"` + key + `"`; key {
		case "id", "depot": // a reload in VROOM's output has the latter
			item.ID = d.Text(name)
		case "kind", "type":
			item.kind = d.Text(name)
		case "route":
			item.route = d.Text(name)
		case "vehicle":
			item.vehicle = d.Text(name)
		case "deliveries":
			f.Deliveries = d.Numbers(name)
		case "pickups":
			f.Pickups = d.Numbers(name)
		case "shipment":
			f.Shipment = readShipment(d)
		case "start", "arrival", "waiting_time":
			when.read(d, key)
		case "order":
			item.order = d.Number(name)
		case "location":
			if place := d.Numbers(name); len(place) == 2 {
				f.X, f.Y = &place[0], &place[1]
			}
		default:
			if fact := f.Named(key); fact != nil {
				*fact = new(d.Number(name))
			} else {
				d.Skip()
			}
		}
	})
	if f.Start = when.start(item); f.Opens != nil && f.Closes == nil {
		f.Closes = new(math.Inf(1))
	}
	r.entries++
	d.Src.PlanTooLong(d.Line(), r.entries)
	return item
}

package format

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
)

// A jsonDraft reads a plan in Caravan's JSON, VROOM's output or our GeoJSON. They share no key with two meanings, and
// what it does not need it passes over: times and totals are worked out afresh.
type jsonDraft struct {
	draft
	isPlan  bool
	entries int
	points  []jsonItem // the features that are stops on a route
}

// A jsonItem is a stop, a step or a feature's properties.
type jsonItem struct {
	draftStop
	kind, route string
	order       float64
}

func readJSONPlan(src *source) *draft {
	r := &jsonDraft{}
	readDocument(src, r.member)
	if !r.isPlan && !src.failed() {
		src.fail(0, `this is no plan: it has neither "routes" nor "features"`)
	}
	slices.SortStableFunc(r.points, func(a, b jsonItem) int { return cmp.Compare(a.order, b.order) })
	routes := map[string]int{}
	for _, point := range r.points {
		route := r.routeNamed(point.route, routes)
		route.stops = append(route.stops, point.draftStop)
	}
	return &r.draft
}

func (r *jsonDraft) member(d document, key string) {
	switch name := quote(key); key {
	case "version":
		d.version()
	case "routes":
		r.isPlan = true
		d.array(name, func() { r.readRoute(d) })
	case "features":
		r.isPlan = true
		d.array(name, func() { r.readFeature(d) })
	case "unserved", "unassigned":
		d.array(name, func() { r.unserved = append(r.unserved, r.readItem(d).id) })
	default:
		d.Skip()
	}
}

func (r *jsonDraft) readRoute(d document) {
	route := draftRoute{name: strconv.Itoa(len(r.routes) + 1)}
	d.object("a route", func(key string) {
		switch key {
		case "vehicle":
			route.name = d.text(`"vehicle"`)
		case "stops", "steps":
			d.array(quote(key), func() {
				if item := r.readItem(d); item.kind != "start" && item.kind != "end" {
					route.stops = append(route.stops, r.identified(d, item).draftStop)
				}
			})
		default:
			d.Skip()
		}
	})
	r.routes = append(r.routes, route)
	d.src.planTooLong(d.Line(), len(r.routes))
}

func (r *jsonDraft) readFeature(d document) {
	var item jsonItem
	var place []float64
	d.object("a feature", func(key string) {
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
	case "stop":
		if len(place) == 2 {
			item.facts.x, item.facts.y = &place[0], &place[1]
		}
		r.points = append(r.points, r.identified(d, item))
	case "unserved":
		r.unserved = append(r.unserved, item.id)
	}
}

// readPoint returns the longitude and latitude of a geometry that is a point.
func readPoint(d document) (place []float64) {
	d.object(`"geometry"`, func(key string) {
		if key != "coordinates" {
			d.Skip()
			return
		}
		d.array(`"coordinates"`, func() {
			if d.Next() == jsonwalk.Number && len(place) < 2 {
				place = append(place, d.Number())
			} else {
				d.Skip()
			}
		})
	})
	return place
}

func (r *jsonDraft) identified(d document, item jsonItem) jsonItem {
	if item.id == "" && d.Err() == nil {
		d.src.fail(cmp.Or(item.line, d.Line()), `the stop has no "id"`)
	}
	return item
}

func (r *jsonDraft) readItem(d document) jsonItem {
	f := &facts{}
	item := jsonItem{draftStop: draftStop{facts: f}}
	item.line = d.object("a stop", func(key string) {
		switch name := `"` + key + `"`; key {
		case "id":
			item.id = d.text(name)
		case "kind", "type":
			item.kind = d.text(name)
		case "route":
			item.route = d.text(name)
		case "order":
			item.order = d.number(name)
		case "location":
			if place := d.numbers(name); len(place) == 2 {
				f.x, f.y = &place[0], &place[1]
			}
		default:
			if fact := f.named(key); fact != nil {
				*fact = new(d.number(name))
			} else {
				d.Skip()
			}
		}
	})
	if f.opens != nil && f.closes == nil {
		f.closes = new(math.Inf(1))
	}
	r.entries++
	d.src.planTooLong(d.Line(), r.entries)
	return item
}

package plan

import (
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// sites knows the time that each vehicle spends at each stop.
type sites struct {
	byStop  []site
	classes int  // that the fleet has
	uneven  bool // whether any time depends on the vehicle, or on the stop before
}

type site struct {
	handling
	own    []handling // of some classes
	place  int32      // equal for stops that share one; known only if some stop has a setup
	shared bool
}

type handling struct {
	setup, service int64
	class          int32
}

func newSites(s *Space) sites {
	classes := map[string]int32{}
	for t := range s.Types {
		v := &s.Types[t]
		if _, known := classes[v.model.Class]; !known {
			classes[v.model.Class] = int32(len(classes))
		}
		v.class = classes[v.model.Class]
	}
	all := sites{byStop: make([]site, len(s.Instance.Stops)+1), classes: len(classes)}
	var setups, classed bool
	for i := range s.Instance.Stops {
		stop, site := &s.Instance.Stops[i], &all.byStop[i]
		site.handling = handling{setup: s.ticks.travel(stop.Setup), service: s.ticks.travel(stop.Service)}
		setups = setups || stop.Setup > 0
		for name, h := range byClass(stop) {
			if class, known := classes[name]; known {
				site.own = append(site.own, handling{s.ticks.travel(h.Setup), s.ticks.travel(h.Service), class})
				setups, classed = setups || h.Setup > 0, true
			}
		}
	}
	for t := 0; t < len(s.Types) && !classed; t++ {
		s.Types[t].class = 0 // a class that changes nothing must not part kin
	}
	if setups {
		all.findPlaces(s.Instance)
	}
	for _, d := range s.docks {
		reload := handling{service: s.ticks.travel(d.time)}
		all.byStop = append(all.byStop, site{handling: reload, place: all.byStop[d.depot].place})
	}
	return all
}

func byClass(stop *vrp.Stop) map[string]vrp.Handling {
	if stop.Needs == nil {
		return nil
	}
	return stop.Needs.ByClass
}

func longestWork(stop *vrp.Stop) float64 {
	longest := stop.Setup + stop.Service
	for _, h := range byClass(stop) {
		longest = max(longest, h.Setup+h.Service)
	}
	return longest
}

// findPlaces numbers the places as [vrp.Instance.SamePlace] tells them apart.
func (all *sites) findPlaces(in *vrp.Instance) {
	firsts := map[[2]float64]int32{}
	for i := range in.Stops {
		key := [2]float64{in.Stops[i].X, in.Stops[i].Y}
		if in.Places != nil {
			key = [2]float64{float64(in.Places[i])}
		} else if in.Geometry == vrp.NoCoordinates {
			key = [2]float64{float64(i)}
		}
		first, shared := firsts[key]
		if !shared {
			first, firsts[key] = int32(i), int32(i)
		}
		all.byStop[i].place, all.byStop[i].shared, all.byStop[first].shared = first, shared, shared
	}
	all.byStop[len(in.Stops)].place = -1
}

// work returns the time that a vehicle spends at a stop, when it comes from another.
func (all *sites) work(v *Vehicle, from, to int32) int64 {
	site := &all.byStop[to]
	h := &site.handling
	for i := range site.own {
		if site.own[i].class == v.class {
			h = &site.own[i]
		}
	}
	if site.shared && site.place == all.byStop[from].place {
		return h.service
	}
	return h.setup + h.service
}

// leastWork returns the least that any vehicle can spend at a stop, and notes whether any can spend more.
func (all *sites) leastWork(stop int32) int64 {
	site := &all.byStop[stop]
	least, most := int64(math.MaxInt64), int64(0)
	note := func(h handling) {
		if most = max(most, h.setup+h.service); site.shared {
			h.setup = 0
		}
		least = min(least, h.setup+h.service)
	}
	for _, h := range site.own {
		note(h)
	}
	if len(site.own) < all.classes {
		note(site.handling)
	}
	all.uneven = all.uneven || least < most
	return least
}

package wire

import (
	"cmp"
	"maps"
	"slices"

	"github.com/caravan/caravan/internal/spell"
	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// A Decoder reads a request from the keys of a file's top object.
type Decoder struct {
	Request Request
	// Seen says whether any key was one of VROOM's.
	Seen  bool
	Steps StepUse

	src       *source.Source
	isFurther func(key string) bool // a field, since the tables of keys refer to the methods that need it
	warned    map[string]bool
}

// NewDecoder returns a decoder that reports its faults to src.
func NewDecoder(src *source.Source) *Decoder {
	return &Decoder{
		Request: Request{Matrices: map[string]*Matrices{}}, src: src, isFurther: isFurther, warned: map[string]bool{},
	}
}

var topKeys = []string{"vehicles", "jobs", "shipments", "matrices", "matrix", ownKey}

// Member reads a key of the top object, and reports whether it is one of VROOM's.
func (r *Decoder) Member(d source.Document, key string) bool {
	switch v := (value{Document: d, decoder: r, key: key}); {
	case key == "vehicles" && d.Next() == jsonwalk.Array:
		d.Array(v.name(), v.vehicle)
	case key == "jobs":
		d.Array(v.name(), v.job)
	case key == "matrices":
		d.Object(v.name(), func(profile string) {
			r.Request.Matrices[cmp.Or(profile, DefaultProfile)] = v.at(profile).matrices()
		})
	case key == "matrix":
		r.Request.Matrix = &Matrices{Line: d.Line(), Durations: v.matrix(true)}
	case key == "shipments":
		v.list(vrp.MaxStops, "shipments", v.shipment)
	case key == ownKey:
		dayRuleKeys.further(v, &r.Request.Rules)
	default:
		return false
	}
	r.Seen = true
	return true
}

// Pass keeps quiet about a key of the top object that someone else reads.
func (r *Decoder) Pass(key string) { r.warned[key] = true }

// Unused warns of a key of the top object that is not VROOM's.
func (r *Decoder) Unused(line int, key string) { r.unused(line, key, "", topKeys) }

// unused warns of a key that VROOM passes over too, and names the one that was probably meant.
func (r *Decoder) unused(line int, key, where string, known []string) {
	if !r.first(key + where) {
		return
	}
	advice := hint(key, known)
	if slices.Contains(known, ownKey) && r.isFurther(key) {
		advice = "; Caravan's own rules go under " + phrase.Quote(ownKey)
	}
	r.src.Warnf(line, "%s%s is not used%s", phrase.Quote(key), where, advice)
}

func hint(key string, known []string) string {
	meant := synonyms[key]
	if !slices.Contains(known, meant) {
		meant, _ = spell.Nearest(key, known)
	}
	if meant == "" || meant == key {
		return ""
	}
	return "; did you mean " + phrase.Quote(meant) + "?"
}

// synonyms are slips that are no misspellings.
var synonyms = map[string]string{
	"demand": "delivery", "load": "delivery", "quantity": "delivery", "deliveries": "delivery", "capacities": "capacity",
	"duration": "service", "coordinates": "location", "index": "location_index", "windows": "time_windows",
	"shift": "time_window", "max_stops": "max_tasks", "max_jobs": "max_tasks", "max_duration": "max_travel_time",
	"fixed_cost": "costs", "times": "durations", "tasks": "jobs", "fleet": "vehicles",
}

// first reports whether a warning on this topic is yet to be given.
func (r *Decoder) first(topic string) bool {
	if r.warned[topic] || len(r.warned) > source.MaxFaults {
		return false
	}
	r.warned[topic] = true
	return true
}

// keys say how each key of an object is read into a T.
type keys[T any] map[string]func(v value, into *T)

// and returns these keys with more, which take the place of any that have the same name.
func (k keys[T]) and(more keys[T]) keys[T] {
	all := maps.Clone(k)
	maps.Copy(all, more)
	return all
}

// read reads the object that is next, and returns its line. The noun names it in messages.
func (k keys[T]) read(v value, noun string, into *T) int {
	line := v.Object(noun, func(key string) {
		if read := k[key]; read != nil {
			read(v.at(key), into)
			return
		}
		if where := " in " + noun; v.strict {
			v.Src.Failf(v.Line(), "%s is not a key of %s here%s",
				phrase.Quote(key), noun, hint(key, slices.Sorted(maps.Keys(k))))
		} else if !v.decoder.warned[key+where] {
			v.decoder.unused(v.Line(), key, where, slices.Sorted(maps.Keys(k)))
		}
		v.Skip()
	})
	return cmp.Or(line, v.Line())
}

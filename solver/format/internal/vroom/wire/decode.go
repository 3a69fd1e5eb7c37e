package wire

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/source"
)

// rules are the keys of VROOM's input that ask for a rule that Caravan lacks, unless they are empty.
var rules = map[string]string{
	"shipments": "pickups with deliveries", "pickup": "pickups", "skills": "skills",
	"priority": "priorities among stops", "setup": "setup times", "breaks": "breaks",
	"setup_per_type": "setup times", "service_per_type": "service times that differ by vehicle",
	"costs": "costs apart from time and distance",
}

// amounts are those of them that ask for nothing when they are zero.
var amounts = phrase.SetOf("pickup", "priority", "setup", "setup_per_type")

// A Decoder reads a request from the keys of a file's top object.
type Decoder struct {
	Request Request
	// Seen says whether any key was one of VROOM's.
	Seen bool

	src     *source.Source
	ignored map[string]bool
}

// NewDecoder returns a decoder that reports its faults to src.
func NewDecoder(src *source.Source) *Decoder {
	return &Decoder{Request: Request{Matrices: map[string]*Matrices{}}, src: src, ignored: map[string]bool{}}
}

// Member reads a key of the top object, and reports whether it is one of VROOM's.
func (r *Decoder) Member(d source.Document, key string) bool {
	switch name := phrase.Quote(key); {
	case key == "vehicles" && d.Next() == jsonwalk.Array:
		d.Array(name, func() { r.readVehicle(d) })
	case key == "jobs":
		d.Array(name, func() { r.readJob(d) })
	case key == "matrices":
		d.Object(name, func(profile string) { r.readMatrices(d, profile) })
	case key == "matrix":
		r.Request.Matrices["car"] = &Matrices{Line: d.Line(), Durations: d.Matrix(name)}
	case key == "shipments":
		r.other(d, key)
	default:
		return false
	}
	r.Seen = true
	return true
}

// other refuses a key that asks for a rule, and passes over any other with a warning, since VROOM passes over it too.
func (r *Decoder) other(d source.Document, key string) {
	if rule := rules[key]; rule != "" {
		line := d.Line()
		if empty, zero := d.Skip(); !empty && (!zero || !amounts[key]) {
			r.src.Refuse(line, phrase.Quote(key), rule)
		}
		return
	}
	if !r.ignored[key] && len(r.ignored) < source.MaxFaults {
		r.ignored[key] = true
		r.src.Warnf(d.Line(), "%s is not used", phrase.Quote(key))
	}
	d.Skip()
}

func (r *Decoder) readJob(d source.Document) {
	var job Job
	job.Line = d.Object("a job", func(key string) {
		switch name := `"` + key + `"`; key {
		case "id":
			job.ID = r.id(d)
		case "description":
			job.Description = d.Text(name)
		case "location":
			job.Place.readLocation(d, name)
		case "location_index":
			job.Place.readIndex(d, name)
		case "service":
			job.Service = d.Number(name)
		case "delivery", "amount":
			job.Delivery, _ = r.quantity(d, name)
		case "time_windows":
			job.Window = r.onlyWindow(d, name)
		default:
			r.other(d, key)
		}
	})
	if job.ID == "" && d.Err() == nil {
		r.src.Failf(cmp.Or(job.Line, d.Line()), `the job has no "id"`)
	}
	r.Request.Jobs = append(r.Request.Jobs, job)
	r.src.TooManyStops(job.Line, len(r.Request.Jobs))
}

// id reads an id as text, since it may have more digits than a float holds.
func (r *Decoder) id(d source.Document) string {
	content := d.Text(`"id"`)
	id, err := strconv.ParseUint(strings.TrimSuffix(content, ".0"), 10, 64)
	if err != nil && content != "" {
		r.src.Failf(d.Line(), `"id" is %s; it must be a whole number, 0 or more`, phrase.Quote(content))
	}
	if err != nil {
		return content
	}
	return strconv.FormatUint(id, 10)
}

func (r *Decoder) quantity(d source.Document, name string) (value float64, given bool) {
	values := d.Numbers(name)
	if len(values) > 1 {
		r.src.Refuse(d.Line(), name, "several capacities")
	}
	if len(values) == 0 {
		return 0, false
	}
	return values[0], true
}

func (r *Decoder) onlyWindow(d source.Document, name string) (only *Window) {
	windows := 0
	d.Array(name, func() {
		if only, windows = r.window(d, name), windows+1; windows == 2 {
			r.src.Refuse(d.Line(), name, "several windows a stop")
		}
	})
	return only
}

func (r *Decoder) window(d source.Document, name string) *Window {
	ends := d.Numbers(name)
	if len(ends) != 2 {
		r.src.Failf(d.Line(), "a window of %s must be [start, end]", name)
		return nil
	}
	return &Window{Start: ends[0], End: ends[1]}
}

func (p *Place) readLocation(d source.Document, name string) {
	if values := d.Numbers(name); len(values) == 2 {
		p.Lon, p.Lat, p.Located = values[0], values[1], true
	} else {
		d.Src.Failf(d.Line(), "%s must be [lon, lat]", name)
	}
}

func (p *Place) readIndex(d source.Document, name string) {
	index := d.Number(name)
	if index < 0 || index > math.MaxInt32 || index != math.Trunc(index) {
		d.Src.Failf(d.Line(), "%s is %g; it must be a whole number, 0 or more", name, index)
		return
	}
	p.Index, p.Indexed = int(index), true
}

func (r *Decoder) readMatrices(d source.Document, profile string) {
	m := &Matrices{Line: d.Line()}
	d.Object(phrase.Quote(profile), func(key string) {
		switch key {
		case "durations":
			m.Durations = d.Matrix(phrase.Quote(key))
		case "distances":
			m.Distances = d.Matrix(phrase.Quote(key))
		default:
			r.other(d, key)
		}
	})
	r.Request.Matrices[profile] = m
}

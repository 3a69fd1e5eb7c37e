package format

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/vrp"
)

// vroomRules are the keys of VROOM's input that ask for a rule that Caravan lacks, unless they are empty.
var vroomRules = map[string]string{
	"shipments": "pickups with deliveries", "pickup": "pickups", "skills": "skills",
	"priority": "priorities among stops", "setup": "setup times", "breaks": "breaks",
	"setup_per_type": "setup times", "service_per_type": "service times that differ by vehicle",
	"costs": "costs apart from time and distance",
}

// vroomAmounts are those of them that ask for nothing when they are zero.
var vroomAmounts = setOf("pickup", "priority", "setup", "setup_per_type")

// vroomSource is what VROOM's output needs from its input.
type vroomSource struct {
	Vehicles []vroomLabel `json:"vehicles"`
	Places   []vroomPlace `json:"places"` // by stop
}

type vroomLabel struct {
	ID          string `json:"id"`
	Description string `json:"description,omitempty"`
}

// A vroomPlace is a location, an index into the matrices, or both.
type vroomPlace struct {
	Lon     float64 `json:"lon,omitempty"`
	Lat     float64 `json:"lat,omitempty"`
	Index   int     `json:"index,omitempty"`
	Located bool    `json:"located,omitempty"`
	Indexed bool    `json:"indexed,omitempty"`
}

type vroomJob struct {
	vrp.Stop
	line        int
	place       vroomPlace
	description string
}

// A vroomMatrices is the travel of one profile.
type vroomMatrices struct {
	line                 int
	durations, distances vrp.Matrix
}

// A vroomReader reads the input of the VROOM routing engine, whose units are seconds and metres.
type vroomReader struct {
	*stopList
	seen     bool
	fleet    vroomFleet
	jobs     []vroomJob
	matrices map[string]*vroomMatrices
	ignored  map[string]bool
}

func newVROOMReader(src *source) *vroomReader {
	r := &vroomReader{stopList: newStopList(src), matrices: map[string]*vroomMatrices{}, ignored: map[string]bool{}}
	r.p.vroom = &vroomSource{}
	return r
}

// member reads a key of the top object, and reports whether it is one of VROOM's.
func (r *vroomReader) member(d document, key string) bool {
	switch name := quote(key); {
	case key == "vehicles" && d.Next() == jsonwalk.Array:
		d.array(name, func() { r.readVehicle(d) })
	case key == "jobs":
		d.array(name, func() { r.readJob(d) })
	case key == "matrices":
		d.object(name, func(profile string) { r.readMatrices(d, profile) })
	case key == "matrix":
		r.matrices["car"] = &vroomMatrices{line: d.Line(), durations: d.matrix(name)}
	case key == "shipments":
		r.other(d, key)
	default:
		return false
	}
	r.seen = true
	return true
}

// other refuses a key that asks for a rule, and passes over any other with a warning, since VROOM passes over it too.
func (r *vroomReader) other(d document, key string) {
	if rule := vroomRules[key]; rule != "" {
		line := d.Line()
		if empty, zero := d.Skip(); !empty && (!zero || !vroomAmounts[key]) {
			r.src.refuse(line, quote(key), rule)
		}
		return
	}
	if !r.ignored[key] && len(r.ignored) < maxFaults {
		r.ignored[key] = true
		r.src.warn(d.Line(), "%s is not used", quote(key))
	}
	d.Skip()
}

func (r *vroomReader) readJob(d document) {
	var job vroomJob
	job.line = d.object("a job", func(key string) {
		switch name := `"` + key + `"`; key {
		case "id":
			job.ID = r.id(d)
		case "description":
			job.description = d.text(name)
		case "location":
			job.place.readLocation(d, name)
		case "location_index":
			job.place.readIndex(d, name)
		case "service":
			job.Service = d.number(name)
		case "delivery", "amount":
			job.Demand, _ = r.quantity(d, name)
		case "time_windows":
			job.Window = r.onlyWindow(d, name)
		default:
			r.other(d, key)
		}
	})
	if job.ID == "" && d.Err() == nil {
		r.src.fail(cmp.Or(job.line, d.Line()), `the job has no "id"`)
	}
	r.jobs = append(r.jobs, job)
	r.src.tooManyStops(job.line, len(r.jobs))
}

// id reads an id as text, since it may have more digits than a float holds.
func (r *vroomReader) id(d document) string {
	content := d.text(`"id"`)
	id, err := strconv.ParseUint(strings.TrimSuffix(content, ".0"), 10, 64)
	if err != nil && content != "" {
		r.src.fail(d.Line(), `"id" is %s; it must be a whole number, 0 or more`, quote(content))
	}
	if err != nil {
		return content
	}
	return strconv.FormatUint(id, 10)
}

func (r *vroomReader) quantity(d document, name string) (value float64, given bool) {
	values := d.numbers(name)
	if len(values) > 1 {
		r.src.refuse(d.Line(), name, "several capacities")
	}
	if len(values) == 0 {
		return 0, false
	}
	return values[0], true
}

func (r *vroomReader) onlyWindow(d document, name string) (only *vrp.Window) {
	windows := 0
	d.array(name, func() {
		if only, windows = r.window(d, name), windows+1; windows == 2 {
			r.src.refuse(d.Line(), name, "several windows a stop")
		}
	})
	return only
}

func (r *vroomReader) window(d document, name string) *vrp.Window {
	ends := d.numbers(name)
	if len(ends) != 2 {
		r.src.fail(d.Line(), "a window of %s must be [start, end]", name)
		return nil
	}
	if ends[1] == math.MaxUint32 { // VROOM's own "never"
		ends[1] = huge
	}
	return window(ends[0], ends[1])
}

func (p *vroomPlace) readLocation(d document, name string) {
	if values := d.numbers(name); len(values) == 2 {
		p.Lon, p.Lat, p.Located = values[0], values[1], true
	} else {
		d.src.fail(d.Line(), "%s must be [lon, lat]", name)
	}
}

func (p *vroomPlace) readIndex(d document, name string) {
	index := d.number(name)
	if index < 0 || index > math.MaxInt32 || index != math.Trunc(index) {
		d.src.fail(d.Line(), "%s is %g; it must be a whole number, 0 or more", name, index)
		return
	}
	p.Index, p.Indexed = int(index), true
}

func (r *vroomReader) readMatrices(d document, profile string) {
	m := &vroomMatrices{line: d.Line()}
	d.object(quote(profile), func(key string) {
		switch key {
		case "durations":
			m.durations = d.matrix(quote(key))
		case "distances":
			m.distances = d.matrix(quote(key))
		default:
			r.other(d, key)
		}
	})
	r.matrices[profile] = m
}

// problem puts the parts together. It is given the top object's keys that belong to Caravan's JSON, and to neither.
func (r *vroomReader) problem(ours, unknown []Fault) *Problem {
	for _, key := range slices.Concat(ours, unknown) {
		if key.Cause == `"stops"` || key.Cause == `"depot"` {
			r.src.fail(key.Line, `%s is from Caravan's JSON, where "vehicles" is a number, but the rest is VROOM's`, key.Cause)
		} else {
			r.src.warn(key.Line, "%s is not used", key.Cause)
		}
	}
	if r.fleet.line == 0 {
		r.src.fail(0, `VROOM's JSON needs at least one of "vehicles"`)
		return nil
	}
	in, van := r.p.Instance, r.fleet.vroomVehicle
	in.Capacity, in.Vehicles = van.capacity, len(r.p.vroom.Vehicles)
	depot := vroomJob{Stop: vrp.Stop{ID: "depot", Window: &van.hours}, line: r.fleet.line, place: van.start}
	jobs := append([]vroomJob{depot}, r.jobs...)
	r.setTravel(jobs)
	for _, job := range jobs {
		job.X, job.Y = job.place.Lon, job.place.Lat
		r.add(job.line, job.Stop)
		r.p.vroom.Places, r.p.extra = append(r.p.vroom.Places, job.place), append(r.p.extra, []string{job.description})
		if job.description != "" {
			r.p.Columns = []string{"description"}
		}
	}
	return r.p
}

func (r *vroomReader) setTravel(jobs []vroomJob) {
	in, m := r.p.Instance, r.matrices[r.fleet.profile]
	located := !slices.ContainsFunc(jobs, func(job vroomJob) bool { return !job.place.Located })
	onEarth := !slices.ContainsFunc(jobs, func(job vroomJob) bool {
		return math.Abs(job.place.Lon) > 180 || math.Abs(job.place.Lat) > 90
	})
	switch {
	case m == nil && len(r.matrices) > 0:
		r.src.fail(r.fleet.line, `"matrices" has nothing for the profile %s`, quote(r.fleet.profile))
	case m == nil:
		in.Geometry = vrp.Sphere
		for _, job := range jobs {
			if !job.place.Located {
				r.src.fail(job.line, `%s has no location, and there are no "matrices"`, quote(job.ID))
			}
		}
	case m.durations == nil:
		r.src.fail(m.line, `the profile %s has no "durations"`, quote(r.fleet.profile))
	case len(jobs)-1 > vrp.MaxMatrixStops:
		r.src.fail(m.line, "%d jobs are more than the limit of %d with a matrix", len(jobs)-1, vrp.MaxMatrixStops)
	default:
		if !located {
			in.Geometry = vrp.NoCoordinates
		} else if onEarth {
			in.Geometry = vrp.Sphere
		}
		if in.Durations = r.pick(m.durations, jobs); m.distances != nil && !r.src.failed() {
			in.Distances, r.p.DistanceUnit = r.pick(m.distances, jobs), "m"
		}
	}
}

// pick returns the rows and columns of the jobs' places.
func (r *vroomReader) pick(all vrp.Matrix, jobs []vroomJob) vrp.Matrix {
	inOrder := len(all) == len(jobs)
	for i, job := range jobs {
		if inOrder = inOrder && job.place.Index == i; !job.place.Indexed || job.place.Index >= len(all) {
			r.src.fail(job.line, `%s needs a location index from 0 to %d, to find it in the matrix`, quote(job.ID), len(all)-1)
		}
	}
	if inOrder || r.src.failed() {
		return all
	}
	m := vrp.NewMatrix(len(jobs))
	for i, from := range jobs {
		for j := range jobs {
			m[i][j] = all[from.place.Index][jobs[j].place.Index]
		}
	}
	return m
}

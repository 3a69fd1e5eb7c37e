package vroom

import (
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// A profile is a way to travel that some vehicle uses.
type profile struct {
	wire.Matrices
	name  string
	alias string // in the instance; empty if it is the instance's own travel
	perKm bool   // some vehicle pays for distance
}

func (r *Reader) profile(name string) *profile {
	if i := slices.IndexFunc(r.profiles, func(p profile) bool { return p.name == name }); i >= 0 {
		return &r.profiles[i]
	}
	return nil
}

func (r *Reader) findProfiles() {
	r.settleOlderMatrix()
	r.opts.Roads = r.opts.Roads && (!r.opts.Fallback || len(r.request.Matrices) == 0)
	for _, van := range r.request.Vehicles {
		if r.profile(van.Profile) == nil {
			if len(r.profiles) == vrp.MaxProfiles {
				r.Src.Stopf(van.Line, "the vehicles have more profiles than the limit of %d", vrp.MaxProfiles)
				return
			}
			r.profiles = append(r.profiles, r.newProfile(van.Profile, van.Line))
		}
		p := r.profile(van.Profile)
		p.perKm = p.perKm || van.Costs.PerKm > 0 && p.Costs == nil
	}
	r.Problem.OwnProfile = r.profiles[0].name
	given := slices.ContainsFunc(r.profiles, func(p profile) bool { return p.Distances != nil })
	for _, p := range r.profiles {
		if given && p.Distances == nil {
			r.Src.Failf(p.Line, `the profile %s has no "distances"; give them for all profiles or none`, phrase.Quote(p.name))
		}
		r.Measured = r.Measured || given || p.perKm || r.opts.Geometry
	}
	// Distances are kilometres only where they give the travel times too, at a speed.
	if r.metresInUnit = 1; r.profiles[0].Durations == nil && !r.asVROOM() && !r.opts.Roads && !r.opts.Durations {
		r.metresInUnit = 1000
	}
}

func (r *Reader) settleOlderMatrix() {
	switch older, all := r.request.Matrix, r.request.Matrices; {
	case older == nil:
	case all[wire.DefaultProfile] != nil || len(all) > 0 && r.asVROOM():
		r.Src.Warnf(older.Line, `"matrix" is not used beside "matrices"`)
	default:
		all[r.profileOfOlderMatrix()] = older
	}
}

// profileOfOlderMatrix is the default one, unless no vehicle has that. VROOM then drops the matrix in silence, although
// it is all that openrouteservice's client can send, whose profiles have other names.
func (r *Reader) profileOfOlderMatrix() string {
	vans := r.request.Vehicles
	isDefault := func(van wire.Vehicle) bool { return van.Profile == wire.DefaultProfile }
	if len(vans) == 0 || len(r.request.Matrices) > 0 || slices.ContainsFunc(vans, isDefault) {
		return wire.DefaultProfile
	}
	if slices.ContainsFunc(vans, func(van wire.Vehicle) bool { return van.Profile != vans[0].Profile }) {
		r.Src.Warnf(r.request.Matrix.Line, `"matrix" is used only for the profile %s; give the others in "matrices"`,
			phrase.Quote(vans[0].Profile))
	}
	return vans[0].Profile
}

// newProfile takes the line of the first vehicle that has the profile.
func (r *Reader) newProfile(name string, line int) profile {
	p, given := profile{name: name, Matrices: wire.Matrices{Line: line}}, r.request.Matrices[name]
	if given != nil {
		p.Matrices = *given
	}
	if len(r.profiles) > 0 && (given != nil || r.asVROOM() || r.opts.Roads) || p.Costs != nil {
		p.alias = name
	}
	switch {
	case given != nil && p.Durations == nil && (p.Distances != nil || !r.asVROOM()):
		r.Src.Failf(p.Line, `the profile %s has no "durations"`, phrase.Quote(name))
	case r.asVROOM():
	case given == nil && len(r.request.Matrices) > 0:
		r.Src.Failf(line, `"matrices" has nothing for the profile %s`, phrase.Quote(name))
	case given == nil && r.opts.Roads:
	case given == nil && len(r.profiles) > 0:
		r.Src.Warnf(line, `there are no "matrices", so the profile %s travels as %s does`,
			phrase.Quote(name), phrase.Quote(r.profiles[0].name))
	case len(r.profiles) > 0 && r.replaced():
		r.Src.Failf(line, "the vehicles have matrices for several profiles, which a server or a table cannot replace")
	}
	return p
}

func (r *Reader) replaced() bool { return r.opts.Roads || r.opts.Durations || r.opts.Distances }

// needsLocations reports whether any of a profile's travel follows from where the stops are.
func (r *Reader) needsLocations(p profile) bool {
	return p.Durations == nil || r.asVROOM() && (r.opts.Geometry || p.perKm && p.Distances == nil)
}

// measures reports whether a profile will have true distances.
func (r *Reader) measures(p *profile) bool {
	if p.Distances != nil || r.opts.Roads || r.opts.Distances {
		return true
	}
	return r.needsLocations(*p) && !r.opts.Durations
}

// smallestMatrix returns the fewest rows of any matrix that is used, or 0 if none is.
func (r *Reader) smallestMatrix() (side int) {
	for _, p := range r.profiles {
		for _, m := range []vrp.Matrix{p.Durations, p.Distances, p.Costs} {
			if len(m) > 0 && (side == 0 || len(m) < side) {
				side = len(m)
			}
		}
	}
	return side
}

// addTravel gives the instance the first profile's travel, and the others as its profiles.
func (r *Reader) addTravel() {
	in := r.Problem.Instance
	if r.smallestMatrix() == 0 && !r.asVROOM() {
		return
	}
	in.Places = r.places()
	for i := range r.profiles {
		p := &r.profiles[i]
		if r.asVROOM() && p.Distances == nil && r.needsLocations(*p) && !r.ask(p) {
			return
		}
	}
	r.fillDistances()
	if len(in.Types) == 0 || r.replaced() {
		r.spreadByStop()
	}
	in.Durations, in.Distances = r.profiles[0].Durations, r.profiles[0].Distances
	for i, p := range r.profiles {
		own := vrp.Profile{Name: p.alias, Tolls: p.Costs}
		if i > 0 {
			own.Distances, own.Durations = p.Distances, p.Durations
		}
		if p.alias != "" {
			in.Profiles = append(in.Profiles, own)
		}
	}
}

// places returns each stop's row: its index, or without a matrix one for each location.
func (r *Reader) places() []int {
	places, rows, indexed := make([]int, len(r.sites)), map[[2]float64]int{}, r.smallestMatrix() > 0
	for stop, s := range r.sites {
		if places[stop] = s.Index; indexed {
			continue
		}
		at := [2]float64{s.Lon, s.Lat}
		if _, known := rows[at]; !known {
			rows[at] = len(rows)
		}
		places[stop] = rows[at]
	}
	return places
}

// fillDistances sees to the profiles that have none. If another has, they are zero, as in VROOM. Otherwise travel time
// stands in for them, as it will for the instance's own.
func (r *Reader) fillDistances() {
	measured := slices.ContainsFunc(r.profiles, func(p profile) bool { return p.Distances != nil })
	if measured {
		r.Problem.DistanceUnit = "m"
	}
	for i := range r.profiles {
		switch p := &r.profiles[i]; {
		case p.Distances != nil:
		case measured:
			p.Distances = slices.Repeat(vrp.Matrix{make([]float64, len(p.Durations))}, len(p.Durations))
		case i > 0:
			p.Distances = p.Durations
		}
	}
}

// spreadByStop gives each stop a row of its own in the only profile, as a plain day must have.
func (r *Reader) spreadByStop() {
	in, p := r.Problem.Instance, &r.profiles[0]
	for _, m := range []*vrp.Matrix{&p.Durations, &p.Distances, &p.Costs} {
		*m = pick(*m, in.Places)
	}
	in.Places = nil
}

// pick returns the rows and columns of some places. From a place to itself is no way at all.
func pick(all vrp.Matrix, places []int) vrp.Matrix {
	inOrder := len(all) == len(places)
	for place := range all {
		all[place][place], inOrder = 0, inOrder && places[place] == place
	}
	if inOrder || all == nil {
		return all
	}
	m := vrp.NewMatrix(len(places))
	for i, from := range places {
		for j, to := range places {
			m[i][j] = all[from][to]
		}
	}
	return m
}

package testday

import (
	"fmt"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

func (d *day) drawPauses() {
	d.typeRule(0.8, d.drawBreaks)
	d.typeRule(0.6, func(v *vrp.VehicleType) {
		if v.Breaks, v.Rest = nil, new(vrp.Rest{Duration: d.between(3, 25)}); d.chance(0.5) {
			v.Rest.AfterDriving = d.between(0.6*side, 2*side)
		} else {
			v.Rest.AfterDuty = d.between(side, 3*side)
		}
	})
}

// drawBreaks keeps those that fit into the type's hours when it has no work.
func (d *day) drawBreaks(v *vrp.VehicleType) {
	departure, end := d.Hours(v)
	free := departure.Open
	for k := range oneOf(d.rng, 1, 1, 2, 3) {
		b, opens := vrp.Break{ID: fmt.Sprint("b", k), Duration: d.between(0, 20)}, free
		for range oneOf(d.rng, 0, 1, 1, 1, 2) {
			opens += d.between(1, horizon/4)
			b.Windows = append(b.Windows, vrp.Window{Open: opens, Close: opens + d.between(0, oneOf(d.rng, 5.0, 40))})
			opens = b.Windows[len(b.Windows)-1].Close
		}
		if b.Windows != nil {
			free = b.Windows[0].Open
		}
		if d.chance(0.25) {
			b.MaxLoads = d.amounts(0, 15)
		}
		if free += b.Duration; free <= end.Close {
			v.Breaks = append(v.Breaks, b)
		}
	}
}

// drawReloads makes the vehicles that reload small and few.
func (d *day) drawReloads() {
	d.typeRule(0.8, func(v *vrp.VehicleType) {
		depots := []int{0}
		for depot := d.Customers() + 1; depot < len(d.Stops); depot++ {
			depots = append(depots, depot)
		}
		d.rng.Shuffle(len(depots), func(i, j int) { depots[i], depots[j] = depots[j], depots[i] })
		v.Reloads = depots[:min(len(depots), oneOf(d.rng, 1, 1, 2))]
		v.ReloadTime, v.MaxTrips = oneOf(d.rng, 0, d.between(1, 15)), oneOf(d.rng, 0, 0, 2, 3)
		if d.chance(0.7) {
			v.Capacities, v.Count = d.amounts(10, 4+4*d.routeSize()), int(math.Ceil(float64(min(v.Count, d.fleetSize()))/2))
		}
	})
}

func (d *day) drawLocks() {
	if len(d.Types) == 0 {
		return
	}
	for _, hold := range []vrp.Hold{vrp.AtHead, vrp.InOrder, vrp.Aboard, vrp.OnVehicle} {
		if !d.has() {
			continue
		}
		for t := range d.Types {
			if d.chance(0.5) {
				d.drawLock(hold, t)
			}
		}
	}
	if d.has() && d.chance(0.3) {
		d.lock(vrp.Lock{Type: vrp.NoType, Stops: d.shuffled()[:d.share(0)]})
	}
	if d.Objective == vrp.Cost && d.has() {
		stops := d.shuffled()[:d.share(0.4, 1)]
		for part := range slices.Chunk(stops, 1+len(stops)/len(d.Types)) {
			d.lock(vrp.Lock{Type: d.rng.IntN(len(d.Types)), Stops: part, Price: d.between(2, 60)})
		}
	}
}

// drawLock tries a few lists of stops, until one contradicts nothing.
func (d *day) drawLock(hold vrp.Hold, t int) {
	if hold != vrp.OnVehicle {
		t = d.single(t)
	}
	for range 4 {
		stops := d.shuffled()
		l := vrp.Lock{Type: t, Hold: hold, Stops: stops[:min(len(stops), 1+d.rng.IntN(int(d.routeSize())))]}
		if hold == vrp.AtHead && d.chance(0.9) {
			l.Stops = d.drivableHead(t, stops[:min(len(stops), 3*len(l.Stops))], len(l.Stops))
		}
		if d.lock(l) {
			return
		}
	}
}

// single returns a type of one vehicle: this one, or a vehicle that is split off it.
func (d *day) single(t int) int {
	v := d.Types[t]
	if v.Count == 1 {
		return t
	}
	if v.Count != vrp.Unlimited {
		d.Types[t].Count--
	}
	v.ID, v.Count = fmt.Sprint("v", len(d.Types)), 1
	d.Types = append(d.Types, v)
	return len(d.Types) - 1
}

// lock adds a lock if the day stays valid.
func (d *day) lock(l vrp.Lock) bool {
	before := d.Locks
	if d.Locks = append(d.Locks, l); len(l.Stops) == 0 || d.Validate() != nil {
		d.Locks = before
	}
	return len(d.Locks) > len(before)
}

// drivableHead takes up to so many of the stops in turn, sometimes after a reload, if the head stays feasible.
func (d *day) drivableHead(t int, stops []int, most int) (head []int) {
	for _, stop := range stops {
		longer := slices.Clone(head)
		if reloads := d.Types[t].Reloads; len(head) > 0 && len(reloads) > 0 && d.chance(0.3) {
			longer = append(longer, oneOf(d.rng, reloads...))
		}
		longer = append(longer, stop)
		if len(head) < most && d.lock(vrp.Lock{Type: t, Hold: vrp.AtHead, Stops: longer}) {
			if _, feasible := vrp.NewRouteChecker(d.Instance).Try(t, longer); feasible {
				head = longer
			}
			d.Locks = d.Locks[:len(d.Locks)-1]
		}
	}
	return head
}

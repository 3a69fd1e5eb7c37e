package plan

// A journal knows what has changed since the last commit.
type journal struct {
	touched []int   // routes
	entered []int32 // customers put on a route, who may have been on none
	served  int     // at the last commit; good while anything is touched
}

// Touched returns the routes changed since the last commit, in the order of their first change.
func (p *Plan) Touched() []int { return p.journal.touched }

// IsTouched reports whether a route has changed since the last commit.
func (p *Plan) IsTouched(r int) bool { return p.routes[r].touched }

// touch saves a route that is about to change.
func (p *Plan) touch(r int) {
	route := &p.routes[r]
	if route.touched {
		return
	}
	if len(p.journal.touched) == 0 {
		p.journal.served = p.served
	}
	route.touched, route.savedTally, route.intact = true, route.tally, len(route.visits)
	route.savedVisits = append(route.savedVisits[:0], route.visits...)
	p.journal.touched = append(p.journal.touched, r)
}

// Commit makes the changes so far permanent. A method that never undoes must still commit now and then, to keep the
// journal short.
func (p *Plan) Commit() {
	for _, r := range p.journal.touched {
		p.routes[r].touched = false
	}
	p.journal.touched, p.journal.entered = p.journal.touched[:0], p.journal.entered[:0]
}

// Undo takes back every change since the last commit.
func (p *Plan) Undo() {
	for _, c := range p.journal.entered {
		p.places[c].route = Absent
	}
	for _, r := range p.journal.touched {
		p.restore(r)
		p.served = p.journal.served
	}
	p.Commit()
}

func (p *Plan) restore(r int) {
	route := &p.routes[r]
	p.cost = p.cost.Plus(route.savedTally.cost.Minus(route.cost))
	p.out[route.vehicle.index] -= int(route.cost.Vehicles)
	p.out[route.savedTally.vehicle.index] += int(route.savedTally.cost.Vehicles)
	route.visits, route.savedVisits, route.tally = route.savedVisits, route.visits, route.savedTally
	visits, places := route.visits, p.places
	for i := route.intact + 1; i < len(visits); i++ {
		places[visits[i].Stop] = place{int32(r), int32(i)}
		p.mark(&visits[i-1], visits[i].Stop)
	}
	p.markRoom(r)
	if p.Rich {
		p.resum(route, min(route.intact, len(visits)-2), len(visits)-1)
	}
}

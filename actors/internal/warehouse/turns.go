package warehouse

import (
	"slices"
	"time"

	"github.com/caravan/caravan/subjects"
)

const (
	maxActors = 2000 // so that a status fits in any server's messages
	// grace is how long after twice its length a turn may keep a lease or a trainee from the others.
	grace = 2 * time.Second
)

// An actor is what the warehouse knows of one.
type actor struct {
	subjects.Contribution
	seq  uint64 // of its last request
	turn turn
}

// A turn is what an actor was last granted. Its id is zero once it is over.
type turn struct {
	id       uint64
	deadline time.Duration
	phase    int
	arcs     int // of its constraints

	lease             *lease
	trainee, polished *solution
}

// A roll lists the actors.
type roll struct {
	byName  map[string]*actor
	inOrder []*actor
}

// enrol returns the actor of that name, which may be new. It returns nil for a message that must be dropped.
func (w *Warehouse) enrol(name, method string) *actor {
	a := w.actors.byName[name]
	switch {
	case !subjects.ValidName(name) || !subjects.ValidName(method):
		w.dropped.Garbage++
		return nil
	case a == nil && len(w.actors.inOrder) == maxActors:
		w.dropped.Overflow++
	case a == nil:
		a = &actor{Contribution: subjects.Contribution{Actor: name, Method: method}}
		w.actors.byName[name], w.actors.inOrder = a, append(w.actors.inOrder, a)
	}
	return a
}

var starts = []subjects.Start{subjects.Draw, subjects.Best, subjects.Part, subjects.Trainee}

func (w *Warehouse) takeRequest(data []byte) *subjects.Reply {
	c := &w.clock
	reply := &subjects.Reply{Done: c.done, Clock: c.now, End: c.end(), Progress: c.progress, Phase: w.Phase()}
	request, err := subjects.Unmarshal[subjects.Request](data)
	if err != nil || request.Duration <= 0 || !slices.Contains(starts, request.Start) {
		w.dropped.Garbage++
		return reply
	}
	w.turns++
	switch a := w.enrol(request.Actor, request.Method); {
	case a == nil:
	case request.Seq != 0 && request.Seq <= a.seq:
		w.dropped.Repeated++
	default:
		a.seq = request.Seq
		w.endTurn(a, nil)
		w.reclaim()
		if !c.done && w.best != nil {
			w.grant(a, &request, reply)
		}
	}
	return reply
}

// grant starts a turn and describes it in the reply, if there is what the request asks for.
func (w *Warehouse) grant(a *actor, request *subjects.Request, reply *subjects.Reply) {
	duration := min(request.Duration, reply.End-reply.Clock)
	t := turn{id: w.turns, deadline: reply.Clock + 2*duration + grace, phase: reply.Phase}
	cooling := subjects.Cooling{To: 1, Effort: duration.Seconds() / float64(max(1, w.in.Customers()))}
	start := w.best
	switch request.Start {
	case subjects.Best:
	case subjects.Draw:
		start = w.drawAdult(nil)
	case subjects.Trainee:
		if t.trainee = w.pool.nextTrainee(); t.trainee == nil {
			return
		}
		start = t.trainee
	case subjects.Part:
		if t.lease = w.parts.lease(w.best, &w.clock, duration, request); t.lease == nil {
			return
		}
		duration = t.lease.length
		w.parts.cooling.tended = max(w.parts.cooling.tended, reply.Clock+duration)
		start, reply.Lease, cooling = t.lease.start, &t.lease.terms, w.parts.stretch(t.lease, w.clock.now)
		if request.Leads {
			reply.Leads = w.parts.trails.leads(t.lease)
		}
	}
	reply.Turn, reply.Duration, reply.Cooling = t.id, duration, cooling
	reply.Routes, reply.Types = start.Routes, start.Types
	if request.Mate && t.lease == nil {
		mate := w.drawAdult(start)
		reply.Mate, reply.MateTypes = mate.Routes, mate.Types
	}
	if request.Obey {
		w.guidance.constrain(reply, t.lease)
	}
	t.arcs = len(reply.Fixed) + len(reply.Prohibited)
	a.turn = t
	a.Turns++
}

// drawAdult never fails: rather than keep searchers waiting for the first adult, the best comes of age untrained.
func (w *Warehouse) drawAdult(avoid *solution) *solution {
	if w.pool.adults.Len() == 0 {
		w.pool.admit(w.best)
	}
	return w.pool.draw(avoid)
}

func (w *Warehouse) takeReport(data []byte) {
	report, err := subjects.Unmarshal[subjects.Report](data)
	if err != nil || report.Turn == 0 {
		w.dropped.Garbage++
		return
	}
	a := w.actors.byName[report.Actor]
	if a == nil || a.turn.id != report.Turn {
		w.dropped.Late++
		return
	}
	if a.turn.arcs > 0 {
		w.guidance.totals[a.turn.phase-1].GivenUp += min(len(report.GivenUp), a.turn.arcs)
	}
	var current *solution
	if len(report.Current) > 0 || w.rich && report.Emptied {
		a.Sent++
		if current = w.check(report.Current, report.Types, a); current != nil && !w.acceptPart(current) {
			current = nil
		}
	}
	w.endTurn(a, current)
}

// endTurn takes back what an actor holds. Current, if not nil, is what its part has become.
func (w *Warehouse) endTurn(a *actor, current *solution) {
	w.settle(a, current)
	a.turn = turn{}
}

func (w *Warehouse) settle(a *actor, current *solution) {
	t := &a.turn
	switch {
	case t.lease != nil:
		w.returnPart(t.lease, current)
	case t.polished != nil:
		if w.pool.admit(t.polished) {
			t.trainee.credit()
		}
	case t.trainee != nil:
		w.pool.admit(t.trainee)
	}
	t.lease, t.trainee, t.polished = nil, nil, nil
}

// reclaim takes back what overdue turns hold, and ends the training when nobody is left to do it. Such a turn may still
// offer whole solutions, which harm nobody.
func (w *Warehouse) reclaim() {
	for _, a := range w.actors.inOrder {
		if w.clock.now > a.turn.deadline {
			if w.parts.honours(a.turn.lease) {
				w.usage.ExpiredLeases++
			}
			w.settle(a, nil)
		}
	}
	for len(w.pool.training) > 0 && !w.polishing() {
		w.pool.admit(w.pool.nextTrainee())
	}
}

// Package warehouse is the actor that every searcher talks to. It keeps the pool, guides the search, and leases parts
// of one shared plan.
//
// It is a pure state machine: it has no clock, goroutine or I/O, and the same messages give the same replies.
package warehouse

import (
	"math/rand/v2"
	"time"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// Logic numbers the behaviour of the warehouse. Raise it with any change, here or in the guide, after which the same
// messages get other replies: the test of the committed recording tells.
const Logic = 2

// A Kind is a sort of message. Recordings hold these numbers.
type Kind byte

// The kinds.
const (
	Tick      Kind = iota // only time has passed
	Offer                 // a [subjects.Offer]
	Request               // a [subjects.Request]
	Report                // a [subjects.Report]
	Unknown               // something on a subject that takes nothing
	Oversized             // something larger than [Warehouse.Largest]
)

// A Message is one input of the warehouse.
type Message struct {
	Kind Kind
	Data []byte
	// At is the time since the run began. Clock is the same, unless the run is counted in steps.
	At, Clock time.Duration
	// Lost is how many messages the inbox has had no room for so far.
	Lost int
}

// A Warehouse is the state of a run.
type Warehouse struct {
	in     *vrp.Instance
	rich   bool // the instance is not plain
	config *configs.Config
	clock  clock

	best     *solution
	pool     pool
	guidance guidance
	parts    parts

	actors  roll
	turns   uint64 // requests so far
	dropped subjects.Dropped
	lost    int
	usage   Usage
}

// New returns an empty warehouse. The instance must be valid, and the configuration parsed.
func New(in *vrp.Instance, config *configs.Config, limits Limits, seed uint64) (*Warehouse, error) {
	// Each use of chance has a generator of its own, so that a replay under other phases leases the same parts.
	stream := func(n uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, n)) }
	rich := !in.Plain()
	w := &Warehouse{
		in: in, rich: rich, config: config, clock: clock{Limits: limits},
		pool:   newPool(in, rich, config.Pool, stream(1)),
		parts:  parts{in: in, rich: rich, kin: kinOf(in), config: config.Parts, rng: stream(2)},
		actors: roll{byName: map[string]*actor{}},
	}
	if config.Guidance.Enabled {
		w.parts.trails.from = make([][]trail, 1+in.Customers())
	}
	var err error
	w.guidance, err = newGuidance(w.pool.adults, config.Guidance, in.Customers(), stream(3))
	return w, err
}

// Largest returns the most bytes that a message can have a use for.
func (w *Warehouse) Largest() int {
	const envelope, perCustomer = 4096, 64 // a stop on a route of its own and two arcs, in the widest integers
	if w.rich {
		const perType = 9
		return envelope + (perCustomer+perType)*w.in.Customers()
	}
	return envelope + perCustomer*w.in.Customers()
}

// Take handles a message. It returns a reply to a request, and otherwise nil.
func (w *Warehouse) Take(m Message) *subjects.Reply {
	w.account(m.At)
	w.clock.advance(m.At, m.Clock, w.best != nil)
	w.lost = max(w.lost, m.Lost)
	switch m.Kind {
	case Tick:
	case Offer:
		w.takeOffer(m.Data)
	case Request:
		return w.takeRequest(m.Data)
	case Report:
		w.takeReport(m.Data)
	case Oversized:
		w.dropped.Oversized++
	default:
		w.dropped.Garbage++
	}
	return nil
}

// Best returns the best solution so far, whose routes must not be changed. Until there is one, it has no actor.
func (w *Warehouse) Best() subjects.Improvement {
	if w.best == nil {
		return subjects.Improvement{}
	}
	s := w.best.score
	return subjects.Improvement{
		At: w.best.at, Actor: w.best.sender.Actor, Routes: w.best.Routes, Types: w.best.Types,
		Unserved: s.Unserved, Vehicles: s.Vehicles, Distance: s.Distance, Priority: s.Priority, Cost: s.Cost,
	}
}

// Done reports whether the run has reached one of its limits.
func (w *Warehouse) Done() bool { return w.clock.done }

// End returns when the run will end as things stand, on its own clock.
func (w *Warehouse) End() time.Duration { return w.clock.end() }

// Phase returns the phase of the guidance, counted from 1, or 0 if there is none.
func (w *Warehouse) Phase() int { return w.guidance.phase(w.clock.progress) }

// Status returns the statistics of the run so far.
func (w *Warehouse) Status() subjects.Status {
	status := subjects.Status{
		At: w.clock.at, Length: w.clock.Time, Progress: w.clock.progress, Phase: w.Phase(),
		Entropy: w.pool.adults.Entropy(), Adults: w.pool.adults.Len(), Training: len(w.pool.training),
		Phases:  append([]subjects.PhaseTotals(nil), w.guidance.totals...),
		Dropped: w.dropped,
	}
	status.Dropped.Overflow += w.lost
	for _, a := range w.actors.inOrder {
		status.Actors = append(status.Actors, a.Contribution)
	}
	return status
}

// beats reports whether a score is better than the best so far, by more than the order of a sum could make it.
func (w *Warehouse) beats(score vrp.Score) bool {
	if w.best == nil {
		return true
	}
	const margin = 1 + 1e-12
	if score.Distance *= margin; score.Cost < w.best.score.Cost {
		score.Cost = min(score.Cost*margin, w.best.score.Cost) // a tie, which the rest of the score settles
	}
	return w.in.Objective.Compare(score, w.best.score) < 0
}

func (w *Warehouse) crown(s *solution) {
	w.best = s
	w.clock.improved = w.clock.now
	s.sender.Bests++
}

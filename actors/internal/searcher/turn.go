package searcher

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

const (
	idleRests   = 50                     // an idle method rests for the run's length over this
	longestRest = 50 * time.Millisecond  // of an actor that keeps getting no turn
	yieldEvery  = 100 * time.Millisecond // the least time between two offers of one turn
	// constructionTime, and a millisecond a stop, is what a construction gets at least where no time limit ends it.
	constructionTime = 10 * time.Second
)

// A turn is one call of a method.
type turn struct {
	crew  *Crew
	actor *actor
	reply subjects.Reply
	view  view

	steps     int64
	rest      time.Duration // that the actor takes afterwards
	pending   *vrp.Solution // yielded, and not yet offered
	lastOffer time.Time
}

func (c *Crew) takeTurn(ctx context.Context, a *actor) (err error) {
	t, began := turn{crew: c, actor: a}, time.Now()
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("method %s panicked: %v\n%s", a.Method, r, debug.Stack())
		}
		c.schedule.finish(a, c.Clock.charge(began, t.steps), t.rest)
	}()
	if a.Role == configs.Construct {
		defer func() { t.steps = 0 }() // the steps of a run are for its search
		return t.search(ctx, t.prepareConstruction())
	}
	if t.reply, err = c.requestTurn(ctx, a); err != nil || t.reply.Turn == 0 {
		a.backoff = min(longestRest, 2*a.backoff+time.Millisecond)
		t.rest = a.backoff
		return err
	}
	if a.backoff = 0; t.reply.Lease != nil {
		c.leases.add(1)
		defer c.leases.add(-1)
	}
	return t.search(ctx, c.lengthOf(&t.reply))
}

// prepareConstruction stands in for the reply that a construction does not ask for, and returns the turn's length.
func (t *turn) prepareConstruction() time.Duration {
	t.reply.Cooling.To = 1
	if length := t.actor.Turn.Of(t.crew.Span); length > 0 {
		t.reply.Cooling.Effort = length.Seconds() / float64(t.crew.Problem.Instance.Customers())
		return length
	}
	if t.crew.Clock.limits.Time > 0 && !t.crew.Clock.Counted() {
		return endless // its context ends it
	}
	return max(t.crew.Span, constructionTime+time.Duration(t.crew.Problem.Instance.Customers())*time.Millisecond)
}

func (t *turn) search(ctx context.Context, length time.Duration) error {
	c, a := t.crew, t.actor
	hurried := endless
	if a.Role != configs.Construct || a.Turn.Of(c.Span) > 0 {
		hurried = max(time.Millisecond, a.Turn.Of(c.Clock.limits.Time))
	}
	b := newBudget(ctx, c.Clock, length, hurried)
	b.look, t.lastOffer = t.offerIfDue, b.began
	t.view = newView(c.Problem, &t.reply)
	outcome := a.method.Search(t.task(b))
	t.steps = b.steps
	t.offer()
	t.report(outcome)
	if outcome.Idle {
		t.rest = max(c.Span/idleRests, idleLags*c.lag())
	}
	if outcome.Optimal && t.view.isWhole() && c.Worker == "" {
		return ErrOptimal
	}
	return nil
}

func (t *turn) task(b *budget) solver.Task {
	reply, v := &t.reply, &t.view
	return solver.Task{
		Problem:     v.problem,
		Start:       v.inward(startOf(reply)),
		Mate:        mateOf(reply),
		Constraints: vrp.Constraints{Fixed: v.arcsInward(reply.Fixed), Prohibited: v.arcsInward(reply.Prohibited)},
		Leads:       v.arcsInward(reply.Leads),
		Cooling:     solver.Cooling(reply.Cooling),
		Progress:    reply.Progress,
		Budget:      b,
		Rand:        t.actor.rng,
		Yield:       func(s vrp.Solution) { t.pending = &s },
	}
}

func (t *turn) offerIfDue() {
	if t.pending != nil && time.Since(t.lastOffer) >= yieldEvery {
		t.offer()
	}
}

// offer publishes the last solution yielded, if it has not been.
func (t *turn) offer() {
	if t.pending == nil {
		return
	}
	offer := NewOffer(t.view.problem.Instance, t.actor.name, t.actor.Method, *t.pending)
	s := t.view.outward(*t.pending)
	offer.Turn, offer.Part, offer.Routes, offer.Types = t.reply.Turn, t.reply.Lease != nil, s.Routes, s.Types
	t.crew.Bus.Send(t.crew.Run.Offers(), subjects.Marshal(offer))
	t.pending, t.lastOffer, t.actor.offered = nil, time.Now(), true
}

// NewOffer returns the offer of a whole solution, outside any turn.
func NewOffer(in *vrp.Instance, actor, method string, s vrp.Solution) subjects.Offer {
	score, _ := vrp.Check(in, s) // the warehouse counts what is infeasible
	return subjects.Offer{
		Actor: actor, Method: method, Routes: s.Routes, Types: s.Types, Vehicles: score.Vehicles, Distance: score.Distance,
	}
}

func (t *turn) report(outcome solver.Outcome) {
	if t.reply.Turn == 0 {
		return
	}
	report := subjects.Report{Actor: t.actor.name, Turn: t.reply.Turn, GivenUp: t.view.arcsOutward(outcome.GivenUp)}
	if t.reply.Lease != nil {
		current := t.view.outward(outcome.Current)
		report.Current, report.Types = current.Routes, current.Types
		report.Emptied = current.Routes != nil && len(current.Routes) == 0 && !t.crew.Problem.Instance.Plain()
	}
	t.crew.Bus.Send(t.crew.Run.Reports(), subjects.Marshal(report))
}

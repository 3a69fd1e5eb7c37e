package searcher

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/subjects"
)

// A worker's thread stands still while it waits for a reply. These keep the waits a small share of its time.
const (
	turnLags = 5  // a turn lasts at least so many times the lag
	farTurns = 3  // a worker is far if that is more than so many of its usual turns
	idleLags = 20 // an idle method rests for so many times the lag
	// A worker takes a run for lost after so long without a reply, and silentLags more.
	silence, silentLags = 3 * time.Second, 4
)

// shortestTurn is the least that is worth two messages and a part's tables.
const shortestTurn = 2 * time.Millisecond

// requestTurn asks for a turn, and for a part again as soon as the round that it was refused for may be over.
func (c *Crew) requestTurn(ctx context.Context, a *actor) (subjects.Reply, error) {
	for {
		changed := c.leases.watch()
		reply, err := c.request(ctx, a)
		if err != nil || reply.Turn != 0 || subjects.Start(a.Start) != subjects.Part {
			return reply, err
		}
		if changed == nil {
			changed = c.leases.watch()
		}
		if !await(ctx, changed) {
			return reply, nil
		}
	}
}

// lag returns how long a worker waits for a reply. Beside the warehouse it counts as nothing, so that a run repeats.
func (c *Crew) lag() time.Duration {
	if c.Worker == "" {
		return 0
	}
	return c.Bus.Lag()
}

// request asks for a turn. A request that goes astray gets an empty reply.
func (c *Crew) request(ctx context.Context, a *actor) (subjects.Reply, error) {
	asked := c.Clock.Elapsed()
	reply, err := c.ask(ctx, c.requestOf(a))
	switch {
	case err == nil && reply.Done, err != nil && (c.Clock.Counted() || c.Worker != "") && c.schedule.overdue():
		return reply, ErrOver
	case err == nil:
		c.unanswered.Store(0)
		c.schedule.hear(reply.End, reply.Progress)
		if c.Worker != "" {
			c.Clock.follow(reply.Clock)
		}
	case c.Worker != "" && ctx.Err() == nil:
		c.unanswered.CompareAndSwap(0, int64(asked))
		if c.Clock.Elapsed()-time.Duration(c.unanswered.Load()) > silence+silentLags*c.lag() {
			return reply, fmt.Errorf("%w: %w", ErrSilent, err)
		}
	}
	return reply, nil
}

func (c *Crew) requestOf(a *actor) subjects.Request {
	a.seq++
	request := subjects.Request{
		Actor: a.name, Method: a.Method, Seq: a.seq, Start: subjects.Start(a.Start), Mate: a.needsMate,
		Duration: max(Step, a.longestTurn(c.Span)), Obey: a.rng.Float64() < *a.Obey,
	}
	if a.Role == configs.Polish {
		request.Start = subjects.Trainee
	}
	useful := turnLags * c.lag()
	request.Shortest, request.Leads = max(shortestTurn, 2*useful), a.takesLeads
	request.Duration, request.Far = max(request.Duration, useful), useful > farTurns*request.Duration
	return request
}

// longestTurn keeps an actor that has a share of a very short run from taking all of it in one turn, or in
// so few that it cannot give up early.
func (a *actor) longestTurn(span time.Duration) time.Duration {
	const fewestTurns = 12 // of a fixed duration
	if share := a.Until - a.From; share > 0 && share < 1 {
		if a.Turn.Duration > 0 {
			share /= fewestTurns
		}
		return min(a.Turn.Of(span), time.Duration(share*float64(span)))
	}
	return a.Turn.Of(span)
}

// lengthOf returns how long to search in a turn. A worker stops in time for what it finds to arrive before the end.
func (c *Crew) lengthOf(reply *subjects.Reply) time.Duration {
	if c.Worker == "" {
		return reply.Duration
	}
	const margin = 10 * time.Millisecond
	return max(Step, min(reply.Duration, reply.End-reply.Clock-c.lag()*5/4-margin))
}

func (c *Crew) ask(ctx context.Context, request subjects.Request) (subjects.Reply, error) {
	data, err := c.Bus.Ask(ctx, c.Run.Requests(), subjects.Marshal(request), int(c.replySize.Load()))
	if err != nil {
		return subjects.Reply{}, err
	}
	c.replySize.Store(int64(len(data)))
	reply, err := subjects.Unmarshal[subjects.Reply](data)
	if err != nil || !sound(c.Problem.Instance, &reply) {
		return subjects.Reply{}, errors.New("what comes back is no sound reply")
	}
	return reply, nil
}

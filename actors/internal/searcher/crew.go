// Package searcher runs the searcher actors of one process on a fixed number of threads. An actor asks the warehouse
// for a turn, hands it to its method, and publishes what comes of it. It knows no algorithm.
package searcher

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// The reasons for which a crew stops of its own accord.
var (
	ErrOver    = errors.New("the run is over")
	ErrOptimal = errors.New("the best solution is optimal")
	ErrSilent  = errors.New("the warehouse does not answer")
)

// A Bus carries a crew's messages, and itself deals with whatever goes wrong with them.
type Bus interface {
	Send(subject string, data []byte)
	// Ask expects about so many bytes in reply. After an error the request may be made again.
	Ask(ctx context.Context, subject string, data []byte, expected int) ([]byte, error)
	// Lag returns how long a request takes to be answered.
	Lag() time.Duration
}

// Options describe a crew.
type Options struct {
	Bus       Bus
	Run       subjects.Run
	Problem   *solver.Problem
	Searchers []configs.Searcher
	Seed      uint64
	Threads   int

	Clock *Clock
	// Span and End are as in a [subjects.Announcement].
	Span, End time.Duration

	// Worker names a crew in another process than the warehouse. It makes no construction, follows the warehouse's clock,
	// and leaves when it has had no reply for a while.
	Worker string
	// FirstPlan is nil if the warehouse has a solution already. Otherwise the first construction lasts until this
	// context ends, which may be later than the run, and if it lasts so long CutShort is called.
	FirstPlan context.Context
	CutShort  func()
}

// A Crew is the searchers of one process.
type Crew struct {
	Options
	schedule   schedule
	leases     leases
	unanswered atomic.Int64 // since when, by Clock.Elapsed; zero if the last request was answered
	replySize  atomic.Int64 // of the last
	// Lacks lists the methods that this program does not have, or not with those parameters, or not for such a day.
	Lacks []string
}

// An actor runs one method. Only the thread that the schedule gives it to touches what is not in its standing.
type actor struct {
	configs.Searcher
	standing
	name       string
	method     solver.Method
	needsMate  bool
	takesLeads bool
	rng        *rand.Rand
	seq        uint64
	offered    bool          // anything, ever
	backoff    time.Duration // its last rest for want of a turn
}

// NewCrew makes the actors that the instance's size calls for.
func NewCrew(o Options) *Crew {
	c := &Crew{Options: o, schedule: schedule{clock: o.Clock, end: o.End}}
	made := map[string]int{}
	for _, s := range o.Searchers {
		if !s.Fits(o.Problem.Instance.Customers()) || s.Role == configs.Construct && o.Worker != "" {
			continue
		}
		count := int(s.Count)
		if s.Count == configs.PerThread {
			count = o.Threads
		}
		for range count {
			made[s.Method]++
			if !c.hire(s, made[s.Method]) {
				c.Lacks = append(c.Lacks, s.Method)
				break
			}
		}
	}
	return c
}

// hire adds the nth actor of a method, and reports whether it could.
func (c *Crew) hire(s configs.Searcher, n int) bool {
	definition, known := solver.Lookup(s.Method)
	if !known || n == 1 && definition.CheckInstance(c.Problem.Instance) != nil {
		return false
	}
	method, err := definition.Make(s.Params)
	if err != nil {
		return false
	}
	name := fmt.Sprintf("%.32s/%d", s.Method, n)
	if c.Worker != "" {
		name += "@" + c.Worker
	}
	s.Method = fmt.Sprintf("%.64s", s.Method)
	hash := fnv.New64a()
	hash.Write([]byte(name))
	c.schedule.actors = append(c.schedule.actors, &actor{
		Searcher: s, name: name, method: method, needsMate: definition.NeedsMate, takesLeads: definition.TakesLeads,
		rng: rand.New(rand.NewPCG(c.Seed, hash.Sum64())),
	})
	return true
}

// Constructs reports whether the crew has a construction.
func (c *Crew) Constructs() bool {
	for _, a := range c.schedule.actors {
		if a.Role == configs.Construct {
			return true
		}
	}
	return false
}

// Work takes turns until the context ends, or no actor has any left, and then returns nil. Otherwise it returns one of
// this package's errors, or that of a method that panicked.
func (c *Crew) Work(ctx context.Context) error {
	threads, ctx := errgroup.WithContext(ctx)
	var first *actor
	if c.FirstPlan != nil && c.Constructs() {
		first, _ = c.schedule.pick()
	}
	threads.Go(func() error { return c.thread(ctx, first) })
	for range c.Threads - 1 {
		threads.Go(func() error { return c.thread(ctx, nil) })
	}
	return threads.Wait()
}

// construct makes the first plan, which the others must have to start from.
func (c *Crew) construct(first *actor) error {
	if err := c.takeTurn(c.FirstPlan, first); err != nil {
		return err
	}
	if !first.offered && c.FirstPlan.Err() == nil {
		repaired, _ := solver.Repair(c.Problem, vrp.Solution{})
		(&turn{crew: c, actor: first, view: view{problem: c.Problem}, pending: &repaired}).offer()
	}
	if c.FirstPlan.Err() != nil {
		c.CutShort()
	}
	return nil
}

func (c *Crew) thread(ctx context.Context, first *actor) error {
	if first != nil {
		if err := c.construct(first); err != nil {
			return err
		}
	}
	for a := c.schedule.next(ctx); a != nil; a = c.schedule.next(ctx) {
		if err := c.takeTurn(ctx, a); err != nil {
			return err
		}
	}
	return nil
}

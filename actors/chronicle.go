package actors

import (
	"slices"
	"time"

	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

const (
	sampledArcs = 250 // the most of a pattern that an event shows
	historySize = 500 // the most events of a kind that a history keeps, about
)

// A chronicle watches a warehouse, tells of what it does as events, and keeps their history.
type chronicle struct {
	warehouse *warehouse.Warehouse
	tell      func(subjects.Event)

	best                       subjects.Improvement // the last told
	phase                      int
	bestPace, status, guidance pace
	improvements               series[subjects.Improvement]
	statuses                   series[subjects.Status]
	patterns                   series[subjects.Guidance]
}

func newChronicle(
	w *warehouse.Warehouse, limits warehouse.Limits, customers int, tell func(subjects.Event),
) *chronicle {
	return &chronicle{
		warehouse: w, tell: tell, phase: -1,
		bestPace: pace{every: tick + time.Duration(customers)*5*time.Microsecond}, // a large plan is costly to send
		status:   pace{every: min(limits.Span()/200, 250*time.Millisecond)},
		guidance: pace{every: min(limits.Span()/100, time.Second)},
	}
}

// noteBest tells of the warehouse's best solution if it is new, and it is time to or the last chance.
func (c *chronicle) noteBest(at time.Duration, last bool) {
	if best := c.warehouse.Best(); !sameBest(best, c.best) && (last || c.bestPace.due(at)) {
		c.improve(best)
	}
}

func sameBest(a, b subjects.Improvement) bool { return a.Actor == b.Actor && a.Score() == b.Score() }

func (c *chronicle) improve(best subjects.Improvement) {
	c.best = best
	c.tell(subjects.Event{Improvement: &best})
	best.Routes, best.Types = nil, nil
	c.improvements.add(best, false)
}

// note follows each message that the warehouse takes.
func (c *chronicle) note(m warehouse.Message, reply *subjects.Reply) {
	if phase := c.warehouse.Phase(); phase != c.phase || m.Kind == warehouse.Tick && c.status.due(m.At) {
		c.noteStatus(c.warehouse.Status())
	}
	if reply != nil && len(reply.Fixed)+len(reply.Prohibited) > 0 && c.guidance.due(m.At) {
		request, _ := subjects.Unmarshal[subjects.Request](m.Data) // the warehouse has read it
		cut := func(arcs subjects.Arcs) subjects.Arcs { return slices.Clone(arcs[:min(len(arcs), sampledArcs)]) }
		sample := subjects.Guidance{
			At: m.At, Actor: request.Actor, Phase: reply.Phase, Fixed: cut(reply.Fixed), Prohibited: cut(reply.Prohibited),
		}
		c.tell(subjects.Event{Guidance: &sample})
		c.patterns.add(sample, false)
	}
}

func (c *chronicle) noteStatus(status subjects.Status) {
	c.tell(subjects.Event{Status: &status})
	status.Actors, status.Phases = nil, nil
	c.statuses.add(status, status.Phase != c.phase)
	c.phase = status.Phase
}

// end sends the last event, and returns the result of the run.
func (c *chronicle) end(optimal bool) Result {
	status := c.warehouse.Status()
	status.Done = true
	c.noteStatus(status)
	usage := c.warehouse.Usage()
	return Result{
		Solution: vrp.Solution{Routes: append([][]int{}, c.best.Routes...), Types: c.best.Types}.Clone(),
		Score:    c.best.Score(), Optimal: optimal, Elapsed: status.At,
		Actors: status.Actors, Phases: status.Phases, Dropped: status.Dropped,
		Faults:  Faults{Unsearched: usage.Unsearched, ExpiredLeases: usage.ExpiredLeases},
		History: History{Improvements: c.improvements.all(), Statuses: c.statuses.all(), Guidance: c.patterns.all()},
	}
}

// A pace lets something happen at most so often.
type pace struct{ every, next time.Duration }

func (p *pace) due(at time.Duration) bool {
	if at < p.next {
		return false
	}
	p.next = at + p.every
	return true
}

// A series keeps an even sample of what is added, with the last item and those that are pinned.
type series[T any] struct {
	kept   []numbered[T]
	added  int
	halved uint // the sample is every 2^halved-th item
}

type numbered[T any] struct {
	item   T
	number int // zero if it is pinned, which every stride divides
}

func (s *series[T]) add(item T, pinned bool) {
	skipped := func(n numbered[T]) bool { return n.number%(1<<s.halved) != 0 }
	if last := len(s.kept) - 1; last >= 0 && skipped(s.kept[last]) {
		s.kept = s.kept[:last]
	}
	if len(s.kept) >= historySize {
		s.halved++
		s.kept = slices.DeleteFunc(s.kept, skipped)
	}
	next := numbered[T]{item: item}
	if !pinned {
		next.number = s.added
	}
	s.kept, s.added = append(s.kept, next), s.added+1
}

func (s *series[T]) all() (items []T) {
	for _, n := range s.kept {
		items = append(items, n.item)
	}
	return items
}

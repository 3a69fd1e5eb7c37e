package live

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

const (
	latest = time.Duration(math.MaxInt64)

	mostEvents = 500       // of each kind
	mostStops  = 2_000_000 // on the routes of all the plans kept, which then take about 16 MB
)

// An eventLog remembers enough of a run to tell how it stood at any time.
type eventLog struct {
	instance *vrp.Instance

	mu       sync.Mutex
	bests    series[edition]
	statuses series[subjects.Status]
	guidance series[subjects.Guidance]
	editions int
	length   time.Duration // that the run is expected to take
	finished bool
}

// An edition is a best plan, numbered from 1.
type edition struct {
	subjects.Improvement
	number int
}

func newEventLog(in *vrp.Instance) *eventLog {
	plans := min(mostEvents, mostStops/len(in.Stops))
	newPhase := func(before, status subjects.Status) bool { return before.Phase != status.Phase }
	return &eventLog{
		instance: in,
		bests:    series[edition]{limit: plans},
		statuses: series[subjects.Status]{limit: mostEvents, turns: newPhase},
		guidance: series[subjects.Guidance]{limit: mostEvents},
	}
}

// add drops an event that cannot be drawn: on a shared server, anyone may publish one. The listener of package actors
// has checked the plans already.
func (l *eventLog) add(event subjects.Event) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case event.Improvement != nil:
		l.addBest(*event.Improvement)
	case event.Status != nil:
		l.addStatus(*event.Status)
	case event.Guidance != nil:
		l.addGuidance(*event.Guidance)
	}
}

func (l *eventLog) addBest(best subjects.Improvement) {
	l.editions++
	l.bests.add(best.At, edition{best, l.editions})
}

func (l *eventLog) addStatus(status subjects.Status) {
	if math.IsNaN(status.Entropy) || math.IsInf(status.Entropy, 0) {
		return
	}
	l.statuses.add(status.At, status)
	l.length = status.Length
}

func (l *eventLog) addGuidance(g subjects.Guidance) {
	stray := func(arc vrp.Arc) bool {
		return min(arc.From, arc.To) < 0 || max(arc.From, arc.To) >= len(l.instance.Stops)
	}
	if !slices.ContainsFunc(g.Fixed, stray) && !slices.ContainsFunc(g.Prohibited, stray) {
		l.guidance.add(g.At, g)
	}
}

func (l *eventLog) finish(result actors.Result) {
	l.mu.Lock()
	defer l.mu.Unlock()
	best := lastOf(result.History.Improvements)
	best.At, best.Routes, best.Types = max(best.At, l.bests.last()), result.Solution.Routes, result.Solution.Types
	l.addBest(best)

	status := lastOf(result.History.Statuses)
	status.At, status.Length = max(result.Elapsed, l.heard()), 0
	status.Actors, status.Phases = result.Actors, result.Phases
	l.addStatus(status)
	l.finished = true
}

// heard returns the time of the latest event.
func (l *eventLog) heard() time.Duration {
	return max(l.bests.last(), l.statuses.last(), l.guidance.last())
}

// A moment is the result that a run would have had, had it stopped at some time.
type moment struct {
	actors.Result
	edition    int
	heard, end time.Duration
	finished   bool
}

func (l *eventLog) at(now time.Duration) moment {
	l.mu.Lock()
	defer l.mu.Unlock()
	m := moment{heard: l.heard(), end: max(l.length, l.heard()), finished: l.finished}
	m.Elapsed = min(now, m.heard)
	for _, best := range l.bests.until(now) {
		m.History.Improvements = append(m.History.Improvements, best.Improvement)
		m.Solution, m.edition = best.Solution(), best.number
	}
	m.History.Statuses, m.History.Guidance = l.statuses.until(now), l.guidance.until(now)
	status := lastOf(m.History.Statuses)
	m.Actors, m.Phases = status.Actors, status.Phases
	if over := m.finished && now >= m.heard; !over {
		m.History.Guidance = lastOfEachPhase(m.History.Guidance) // so that frames stay small
	}
	return m
}

func lastOfEachPhase(guidance []subjects.Guidance) []subjects.Guidance {
	slices.Reverse(guidance)
	guidance = slices.CompactFunc(guidance, func(a, b subjects.Guidance) bool { return a.Phase == b.Phase })
	slices.Reverse(guidance)
	return guidance
}

// lastOf returns the zero value for an empty list.
func lastOf[T any](list []T) (last T) {
	if len(list) > 0 {
		last = list[len(list)-1]
	}
	return last
}

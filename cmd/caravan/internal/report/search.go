package report

import (
	"strconv"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/subjects"
)

// A Search is the story of a run, as the page draws it. Times are seconds since the run began.
type Search struct {
	Now      float64   `json:"now"`
	End      float64   `json:"end"`
	Bests    []best    `json:"bests"`
	Entropy  []sample  `json:"entropy"`
	Spans    []span    `json:"spans"`
	Patterns []pattern `json:"patterns"`
	Actors   []actor   `json:"actors"`
	Phases   []phase   `json:"phases"`
}

type best struct {
	At       float64 `json:"at"`
	Vehicles int     `json:"vehicles"`
	Distance float64 `json:"distance"`
	Cost     float64 `json:"cost"`
	Actor    string  `json:"actor"`
}

type sample struct {
	At    float64 `json:"at"`
	Value float64 `json:"value"`
}

// A span is the time that a phase took.
type span struct {
	Phase string  `json:"phase"`
	Order string  `json:"order"` // "fixed", "prohibited", or empty if it is not known to have sent anything
	From  float64 `json:"from"`
	To    float64 `json:"to"`
}

type pattern struct {
	At         float64  `json:"at"`
	Phase      string   `json:"phase"`
	Fixed      [][2]int `json:"fixed"`
	Prohibited [][2]int `json:"prohibited"`
}

type actor struct {
	Name  string `json:"name"`
	Sent  int    `json:"sent"`
	Kept  int    `json:"kept"`
	Bests int    `json:"bests"`
}

type phase struct {
	Name     string `json:"name"`
	Patterns int    `json:"patterns"`
	Arcs     int    `json:"arcs"`
	GivenUp  int    `json:"givenUp"`
}

// NewSearch tells of a run as far as the result goes. The run's clock will stop at end.
func NewSearch(result actors.Result, end time.Duration) Search {
	history := result.History
	return Search{
		Now: result.Elapsed.Seconds(),
		End: end.Seconds(),
		Bests: convert(history.Improvements, func(_ int, b subjects.Improvement) best {
			return best{At: b.At.Seconds(), Vehicles: b.Vehicles, Distance: b.Distance, Cost: b.Cost, Actor: b.Actor}
		}),
		Entropy: convert(history.Statuses, func(_ int, s subjects.Status) sample {
			return sample{At: s.At.Seconds(), Value: s.Entropy}
		}),
		Spans:    spans(history, result.Elapsed),
		Patterns: convert(history.Guidance, newPattern),
		Actors: convert(result.Actors, func(_ int, c subjects.Contribution) actor {
			return actor{Name: c.Actor, Sent: c.Sent, Kept: c.Kept, Bests: c.Bests}
		}),
		Phases: convert(result.Phases, func(i int, p subjects.PhaseTotals) phase {
			return phase{Name: phaseName(i + 1), Patterns: p.Patterns, Arcs: p.Arcs, GivenUp: p.GivenUp}
		}),
	}
}

func spans(history actors.History, now time.Duration) []span {
	orders := map[int]string{}
	for _, g := range history.Guidance {
		if len(g.Fixed) > 0 {
			orders[g.Phase] = "fixed"
		} else if len(g.Prohibited) > 0 {
			orders[g.Phase] = "prohibited"
		}
	}
	spans, current := []span{}, 0
	for _, status := range history.Statuses {
		if status.Phase <= current {
			continue
		}
		next := span{Phase: phaseName(status.Phase), Order: orders[status.Phase], To: now.Seconds()}
		if len(spans) > 0 {
			next.From = status.At.Seconds()
			spans[len(spans)-1].To = next.From
		}
		spans, current = append(spans, next), status.Phase
	}
	return spans
}

func newPattern(_ int, g subjects.Guidance) pattern {
	return pattern{At: g.At.Seconds(), Phase: phaseName(g.Phase), Fixed: pairs(g.Fixed), Prohibited: pairs(g.Prohibited)}
}

func pairs(arcs subjects.Arcs) [][2]int {
	pairs := make([][2]int, len(arcs))
	for i, arc := range arcs {
		pairs[i] = [2]int{arc.From, arc.To}
	}
	return pairs
}

// phaseName numbers phases from 1, in the paper's Roman numerals.
func phaseName(phase int) string {
	numerals := []string{"I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"}
	if phase < 1 || phase > len(numerals) {
		return strconv.Itoa(phase)
	}
	return numerals[phase-1]
}

// convert never returns nil, which the page would get as null.
func convert[From, To any](list []From, each func(index int, item From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = each(i, item)
	}
	return converted
}

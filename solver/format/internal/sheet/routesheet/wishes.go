package routesheet

import (
	"strings"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A wish is a column of something that only some days ask of a stop. Its value is nil for a stop that does not ask.
type wish struct {
	name      string
	forDriver bool // it is printed
	value     func(*problem.Problem, *vrp.Stop, *vrp.Tie) any
}

var wishes = []wish{
	{"windows", true, windowsOf},
	{"skills", false, ofStop(func(s *vrp.Stop) string { return strings.Join(s.Skills(), " ") })},
	{"priority", false, ofStop(func(s *vrp.Stop) float64 { return float64(s.Priority) })},
	{"prize", false, ofStop(func(s *vrp.Stop) float64 { return s.Prize })},
	{"release", false, ofNeeds(func(n *vrp.Needs) moment { return moment(n.Release) })},
	{"goods", true, ofNeeds(func(n *vrp.Needs) string { return n.Goods })},
	{"first or last", false, ofNeeds(func(n *vrp.Needs) string {
		return strings.TrimPrefix(n.Position.String(), vrp.Anywhere.String())
	})},
	{"locked to", false, lockOf},
}

func ofStop[T comparable](value func(*vrp.Stop) T) func(*problem.Problem, *vrp.Stop, *vrp.Tie) any {
	return func(_ *problem.Problem, s *vrp.Stop, _ *vrp.Tie) any {
		if x := value(s); x != *new(T) {
			return x
		}
		return nil
	}
}

func ofNeeds[T comparable](value func(*vrp.Needs) T) func(*problem.Problem, *vrp.Stop, *vrp.Tie) any {
	return ofStop(func(s *vrp.Stop) (x T) {
		if s.Needs != nil {
			x = value(s.Needs)
		}
		return x
	})
}

func windowsOf(p *problem.Problem, stop *vrp.Stop, _ *vrp.Tie) any {
	if stop.Needs == nil || len(stop.Needs.Windows) < 2 {
		return nil
	}
	var windows []string
	for _, w := range problem.StatedWindows(stop) {
		windows = append(windows, p.FormatTime(w.Open)+"-"+p.FormatTime(w.Close))
	}
	return strings.Join(windows, "; ")
}

func lockOf(p *problem.Problem, _ *vrp.Stop, tie *vrp.Tie) any {
	if !tie.Urgent() {
		return nil
	}
	return p.TypeID(tie.Type)
}

// isAsked reports whether any stop has a wish.
func (l *layout) isAsked(w wish) bool {
	for i := range l.Instance.Stops {
		if w.value(l.Problem, &l.Instance.Stops[i], l.tie(i)) != nil {
			return true
		}
	}
	return false
}

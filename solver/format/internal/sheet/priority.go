package sheet

import (
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// ranks are the senses of the words for priorities, from 0 up. Their initials are those of low, medium, high and
// critical.
var ranks, rankInitials = []string{"low", "normal", "high", "urgent"}, []string{"l", "m", "h", "c"}

// rankOf returns the priority that a word or an initial stands for, or -1.
func rankOf(content string) int {
	if i := slices.Index(rankInitials, strings.ToLower(content)); i >= 0 {
		return i
	}
	word := words.Last(content)
	return slices.IndexFunc(ranks, func(sense string) bool { return word.Is(sense) })
}

func isRanked(c *column) bool {
	return c.filled() && !slices.ContainsFunc(c.sample, func(content string) bool { return rankOf(content) < 0 })
}

func (t *stopTable) findPriority() {
	if t.priority = t.take(priorityField); t.priority != nil && isRanked(t.priority) {
		t.ranked = true
		t.Problem.Notef("the words under %s are read as priorities: low 0, normal 1, high 2, urgent 3", t.priority)
	}
}

func (t *stopTable) priorityOf(row table.Row) float64 {
	if t.ranked {
		if rank := rankOf(t.priority.in(row)); rank >= 0 {
			return float64(rank)
		}
	}
	return t.number(row, t.priority)
}

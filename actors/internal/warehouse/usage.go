package warehouse

import (
	"slices"
	"time"
)

// longestGap is far more than ever passes between two ticks, unless the whole process stands still.
const longestGap = 2 * time.Second

// Usage says how much of a run went to waste.
type Usage struct {
	// Unsearched is the time during which no actor had a turn.
	Unsearched time.Duration
	// ExpiredLeases counts the parts that were taken back from actors who fell silent.
	ExpiredLeases int
}

// Usage returns the figures so far.
func (w *Warehouse) Usage() Usage { return w.usage }

// account books the time up to a message.
func (w *Warehouse) account(at time.Duration) {
	inTurn := func(a *actor) bool { return a.turn.id != 0 && w.clock.now <= a.turn.deadline }
	if gap := at - w.clock.at; gap > longestGap || gap > 0 && !slices.ContainsFunc(w.actors.inOrder, inTurn) {
		w.usage.Unsearched += gap
	}
}

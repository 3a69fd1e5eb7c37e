package eject

const (
	// nearlyEmpty is the size of pool from which an attempt can succeed at any moment, however long it has lasted.
	nearlyEmpty = 3
	// An attempt gets morePatience times as long once its pool has been down to fewLeft, or one customer in slightShare.
	morePatience, fewLeft, slightShare = 3, 5, 100
	// A customer that has failed so often, and makes up one in deadlockShare of all failures, is locked in a fight
	// with a few others, no two of whom can share a route.
	deadlockFailures = 500
	deadlockShare    = 10
)

// An outlook judges whether an attempt is worth more time. Most runs end with one that cannot succeed.
type outlook struct {
	patience float64 // as a share of the run

	promising       int     // a size of pool
	smallest        int     // pool so far
	since           float64 // the run's progress when it was reached
	failures, worst int     // in all, and the most of one customer
}

func (o *outlook) begin(pool, customers int, progress float64) {
	*o = outlook{patience: o.patience, promising: max(fewLeft, customers/slightShare), smallest: pool, since: progress}
}

// note takes the size of the pool, and reports whether it is the smallest yet.
func (o *outlook) note(pool int, progress float64) bool {
	if pool >= o.smallest {
		return false
	}
	o.smallest, o.since = pool, progress
	return true
}

// fail counts a customer that found no room, given how often it has not.
func (o *outlook) fail(times int) { o.failures, o.worst = o.failures+1, max(o.worst, times) }

func (o *outlook) hopeless(progress float64) bool {
	deadlocked := o.worst > deadlockFailures && o.worst*deadlockShare > o.failures
	patience := o.patience
	if o.smallest <= o.promising && !deadlocked {
		patience *= morePatience
	}
	return progress-o.since > patience && (o.smallest > nearlyEmpty || deadlocked)
}

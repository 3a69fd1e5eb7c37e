// Package solver defines what a search method is, and holds the methods by name. It knows nothing of NATS: an actor
// hands a [Method] a [Task], and publishes what it yields. A [Plan] prices and makes a method's moves.
package solver

import (
	"math/rand/v2"

	"github.com/caravan/caravan/solver/vrp"
)

// A Method searches for better solutions, one turn at a time. It is never called from two goroutines at once, and may
// keep what it learns between turns.
type Method interface {
	// Search works on the task until its budget is spent, or until there is nothing left to do.
	Search(Task) Outcome
}

// A Task is one turn of a method.
type Task struct {
	// Problem is what to solve. It may be a different one at each turn, for a part of a plan is a problem of its own.
	Problem *Problem
	// Start is a feasible solution, and the method's to change. For a construction it has no routes.
	Start vrp.Solution
	// Mate is a second solution, for a method whose [Definition] asks for one.
	Mate vrp.Solution
	// Constraints hold for every solution yielded, but for the arcs that the outcome gives up. Start may break them.
	Constraints vrp.Constraints
	// Leads are arcs between customers that other plans of the run have found worth driving, the likeliest first. They
	// bind nothing. Only a method whose [Definition] takes leads gets any, and only with a part.
	Leads []vrp.Arc
	// Cooling is the stretch of an annealing schedule that this turn covers. A method that does not anneal ignores it.
	Cooling Cooling
	// Progress is the share of the run that had passed when the turn began, from 0 to 1.
	Progress float64
	// Budget says when the turn is over.
	Budget Budget
	// Rand is the only source of chance that keeps a run repeatable.
	Rand *rand.Rand
	// Yield takes each feasible solution worth sharing, the best one last, and keeps it: pass a copy.
	Yield func(vrp.Solution)
}

// Cooling is a stretch of a schedule that runs from 0, the hottest, to 1, the coldest.
type Cooling struct {
	From, To float64
	// Effort is the processor time that the whole schedule gets, in seconds for each customer. A short schedule does
	// better to start cooler.
	Effort float64
}

// A Budget meters a turn, by the clock or by counting steps. A step is a few microseconds of work: about what it
// takes to price 500 moves.
type Budget interface {
	// Spend records steps of work, and reports whether the turn goes on. It is cheap enough to call at every step.
	Spend(steps int) bool
	// Used returns the share of the turn that is spent, from 0 to 1.
	Used() float64
}

// An Outcome is how a turn ended.
type Outcome struct {
	// GivenUp lists the arcs of the constraints that the method could not honour.
	GivenUp []vrp.Arc
	// Current, if it has routes, is the feasible solution at which an annealing stands. It may be worse than the
	// start. A shared plan goes on from here, and otherwise from the last solution yielded. On a day that is not
	// plain, routes that are empty but not nil count too.
	Current vrp.Solution
	// Idle says that the method has nothing to do for now, and that others should have its time.
	Idle bool
	// Optimal says that no solution is better than the last one yielded, whatever the constraints.
	Optimal bool
}

// Package actors is Caravan's front door. [Solve] plans routes, [Work] lends a machine to the runs on a cluster, and
// [Replay] goes through a recorded run again.
//
// A run is a warehouse and some searchers, which talk only through NATS. Unless told otherwise it starts a server of
// its own, inside the process, which opens no port and leaves no file.
package actors

import (
	"errors"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// DefaultTime is the length of a run that has no other limit.
const DefaultTime = 10 * time.Second

// ErrInvalid marks an error that is the fault of the instance, the options or a recording, and not of the network or
// the disk. Test for it with [errors.Is].
var ErrInvalid = errors.New("invalid input")

// ErrRefused marks the error of a NATS server that will not do something until it, or the caller's account, is set up
// otherwise. The error names the subject or the limit, and what to change.
var ErrRefused = bus.ErrRefused

// Options tune [Solve]. The zero value is usable.
type Options struct {
	// Time is how long to search. If it, Iterations and Stall are all zero, the run lasts until the context's deadline,
	// or else for [DefaultTime].
	Time time.Duration
	// Iterations, if set, measures the run in steps of work instead: 200,000 count as one second of one thread. With
	// one thread the run is then repeatable, unless Time, which stays a cap, cuts in.
	Iterations int64
	// Stall, if set, ends the run when the best solution has not improved for so long.
	Stall time.Duration
	// Threads is how many cores to keep busy. Zero means all.
	Threads int
	// Seed is the source of all chance.
	Seed uint64
	// Config is nil for the preset "default".
	Config *configs.Config
	// Start, if it has routes, is repaired as far as it needs, and the result is never worse than that. On a rich
	// day, where staying at home may be the best plan, Routes that are empty and not nil are a start too.
	Start vrp.Solution

	// Record is a file to write the run's recording to.
	Record string
	// Stream is a JetStream stream to keep the recording in, which must not exist yet. It needs Connection.URL.
	Stream string
	// Attachment is kept in the recording for the caller: see [Recording].
	Attachment []byte
	// Resume is a recording of the same instance, whose best and latest solutions this run starts with.
	Resume string

	// Connection says which NATS server the run uses.
	Connection Connection
	// Listen is a host:port at which the embedded server takes workers, who must give the token, or the user and the
	// password, of Connection. Without either, only a loopback address will do.
	Listen string

	// Started, if set, is called once the run can be joined, with its id and, if Listen is set, the server's URL.
	Started func(run subjects.Run, url string)
	// Progress, if set, is called for each new best and a few times a second. Events, if set, is called with each
	// event. Both are fed by one subscription, on a goroutine of its own: if they are slow they miss some, and the search
	// goes on. Neither is called once the run has returned.
	Progress func(Progress)
	Events   func(subjects.Event)
	// Warn, if set, is called with each of [Result.Warnings] as it happens, one at a time. It should return quickly.
	Warn func(line string)
}

// A Connection says how to reach NATS. No part of it is ever logged or recorded.
type Connection struct {
	// URL is one server, or several with commas between. Empty means an embedded server.
	URL string
	// Token, or User and Password, or the file Credentials or NKey, prove who is calling.
	Token, User, Password string
	Credentials, NKey     string
	// Cert and Key are the files of this side's TLS certificate, and CA of the authority that signed the other side's.
	// With [Options.Listen] they turn TLS on, and CA makes workers show a certificate.
	Cert, Key, CA string
}

// Progress is where a run stands.
type Progress struct {
	Elapsed time.Duration
	Share   float64   // of the run that has passed, from 0 to 1
	Phase   int       // of the guidance, counted from 1; 0 if the run is unguided
	Best    vrp.Score // of the best solution so far
	Actor   string    // who found it; empty until there is one
}

// A Result is the best solution of a run, and the story of the search.
type Result struct {
	Solution vrp.Solution
	Score    vrp.Score
	// Optimal says that a method proved that no solution is better.
	Optimal bool
	Elapsed time.Duration

	Actors  []subjects.Contribution
	Phases  []subjects.PhaseTotals
	Dropped subjects.Dropped
	Faults  Faults
	History History
	// Warnings tell of what went wrong and did not end the run, and of a plan that had much less search than its time.
	Warnings []string
}

// Faults count what kept a run from its full search, or from its workers and listeners.
type Faults struct {
	// Unsearched is the time during which no searcher had a turn. The time that the first plan takes is part of it.
	Unsearched time.Duration
	// ExpiredLeases counts the parts of the plan that were taken back from actors who fell silent.
	ExpiredLeases int
	// Disconnects and Reconnects count how often the connection to NATS was lost and regained, and Offline is how long
	// it was gone. Meanwhile only the threads here search.
	Disconnects, Reconnects int
	Offline                 time.Duration
	// SlowConsumers counts how often messages were dropped because they came faster than someone could take them.
	SlowConsumers int
	// LostMessages counts those that could not be sent, most of them for listeners, and those that came in part.
	LostMessages int
	// LackingWorkers counts the workers that lack a method of the run, or cannot take part at all.
	LackingWorkers int
}

// A History is the events of a run, in order, thinned evenly to a few hundred of each kind.
type History struct {
	// Improvements lack their routes, and the types of those.
	Improvements []subjects.Improvement
	// Statuses lack their lists of actors and phases. The first of each phase is there.
	Statuses []subjects.Status
	Guidance []subjects.Guidance
}

// WorkOptions tune [Work].
type WorkOptions struct {
	// Connection needs a URL.
	Connection Connection
	// Threads is how many cores to lend. Zero means all.
	Threads int
	// Log, if set, is told in a line when the worker joins a run, leaves it, or cannot take part.
	Log func(line string)
	// Warn, if set, is told of what goes wrong, which otherwise goes to Log. The two are called one at a time.
	Warn func(line string)
}

// ReplayOptions tune [Replay]. One of File and Stream must be set.
type ReplayOptions struct {
	// File is a recording, and Stream the name of one on the servers of Connection.
	File, Stream string
	// Config, if set, replaces the recorded configuration, to show what it would have sent. Nothing is then compared.
	Config *configs.Config
	// Connection, if it has a URL, is where the run's messages and events are published again, under a new id.
	Connection Connection
	// Pace is how many times faster than the run to go. Zero means as fast as possible.
	Pace float64

	// Opened, if set, is called before the first message, with the recording and the id that it is published under.
	Opened func(Recording, subjects.Run)
	// Progress and Events are as in [Options], with the recorded times, but miss nothing.
	Progress func(Progress)
	Events   func(subjects.Event)
	// Warn is as in [Options].
	Warn func(line string)
}

// A Recording is what a recorded run began with.
type Recording struct {
	Instance   *vrp.Instance
	Config     *configs.Config
	Seed       uint64
	Attachment []byte
}

// Replayed is the outcome of [Replay].
type Replayed struct {
	Recording Recording
	// Result has the recorded run's plan, and the statistics of the warehouse that was just run.
	Result Result
	// Messages is how many the warehouse took, Replies how many it answered, and Different how many of those answers
	// were not the recorded ones.
	Messages, Replies, Different int
	// OtherVersion says that the recorded replies come from another version of the warehouse, and may well differ.
	OtherVersion bool
	// CutOff says that the recording stops before the end of its run.
	CutOff bool
}

// ErrDiverged marks the error of a replay that should have given the recorded replies, and did not.
var ErrDiverged = errors.New("the replay diverged")

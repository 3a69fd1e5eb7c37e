// Package configs holds what shapes a search: which searchers run, and how the warehouse ranks, guides and shares out
// its solutions. A configuration is a preset, or a YAML file of the same form.
package configs

import "time"

// Version is the newest format of configuration that this package reads.
const Version = 1

// A Config describes a search. To make one in Go, [Load] a preset and change it.
type Config struct {
	Version   int        `yaml:"version"`
	Pool      Pool       `yaml:"pool"`
	Guidance  Guidance   `yaml:"guidance"`
	Parts     Parts      `yaml:"parts"`
	Searchers []Searcher `yaml:"searchers"`
}

// Pool says how many solutions the warehouse keeps, and how it ranks and draws them.
type Pool struct {
	// PerStop is the number of adults for each customer, within MinSize and MaxSize. A huge instance gets fewer.
	PerStop float64 `yaml:"per_stop" range:"0,100"`
	MinSize int     `yaml:"min_size" range:"1,10000"`
	MaxSize int     `yaml:"max_size" range:"1,10000"`
	// Training is the most solutions that wait for post-optimisation.
	Training int `yaml:"training" range:"1,1000"`
	// Bias is how strongly a draw favours the best: it takes the best of so many even draws.
	Bias    int     `yaml:"bias" range:"1,100"`
	Weights Weights `yaml:"weights"`
}

// Weights turn a solution's totals into the cost that ranks it among those with as many vehicles.
type Weights struct {
	Time     float64 `yaml:"time" range:"0,1e6"`
	Distance float64 `yaml:"distance" range:"0,1e6"`
	Wait     float64 `yaml:"wait" range:"0,1e6"`
	Slack    float64 `yaml:"slack" range:"0,1e6"`
}

// Guidance says which patterns of arcs the searchers are told to fix or prohibit.
type Guidance struct {
	Enabled bool `yaml:"enabled"`
	// MaxLength is the most arcs in a pattern, as a share of the customers.
	MaxLength float64 `yaml:"max_length" range:"0.0001,1"`
	// Phases share the run equally.
	Phases []Phase `yaml:"phases"`
}

// A Phase is one stretch of the guidance.
type Phase struct {
	Group   string `yaml:"group" oneof:"elite average worst"`
	Pattern string `yaml:"pattern" oneof:"frequent infrequent"`
	Trend   string `yaml:"trend" oneof:"promising unpromising"`
	Order   string `yaml:"order" oneof:"fix prohibit"`
	Length  string `yaml:"length" oneof:"rising falling"`
	// Step is how much the length changes from one reply to the next.
	Step int `yaml:"step,omitempty" range:"1,100000"`
}

// Parts says how the shared plan is divided among the searchers that start from a part.
type Parts struct {
	// Stops is the most customers in a part, unless it needs more to have its Routes.
	Stops int `yaml:"stops" range:"2,100000"`
	// Routes is the fewest routes that make a good part.
	Routes int `yaml:"routes" range:"2,100000"`
}

// A Role is what a searcher is for.
type Role string

// The roles.
const (
	Construct Role = "construct" // makes a solution from nothing, once, before the others start
	Search    Role = "search"    // improves what its start gives it
	Polish    Role = "polish"    // post-optimises solutions in training
)

// A Searcher describes one or more actors that run a method. A field left at zero has its default.
type Searcher struct {
	Method string `yaml:"method"`
	Role   Role   `yaml:"role,omitempty" oneof:"construct search polish"`
	Count  Count  `yaml:"count,omitempty"`
	// Start is for the role [Search].
	Start string `yaml:"start,omitempty" oneof:"draw best part"`
	// Share is each actor's claim on the threads, relative to the others'.
	Share float64 `yaml:"share,omitempty" range:"0.001,1000"`
	Turn  Turn    `yaml:"turn,omitempty"`
	// From and Until are the shares of the run between which it takes turns.
	From  float64 `yaml:"from,omitempty" range:"0,1"`
	Until float64 `yaml:"until,omitempty" range:"0.0001,1"`
	// MinStops and MaxStops bound the customers of the instances for which it exists.
	MinStops int `yaml:"min_stops,omitempty" range:"0,100000"`
	MaxStops int `yaml:"max_stops,omitempty" range:"1,100000"`
	// Obey is the share of its turns that get constraints. Nil means all of a search's, and none of a polish's.
	Obey   *float64           `yaml:"obey,omitempty" range:"0,1"`
	Params map[string]float64 `yaml:"params,omitempty"`
}

// Fits reports whether the searcher exists for an instance with so many customers.
func (s Searcher) Fits(customers int) bool {
	return customers >= s.MinStops && (s.MaxStops == 0 || customers <= s.MaxStops)
}

// Active reports whether the searcher takes turns when that share of the run has passed.
func (s Searcher) Active(progress float64) bool {
	return progress >= s.From && (progress < s.Until || s.Until == 0 || s.Until == 1)
}

// A Count is a number of actors, or [PerThread].
type Count int

// PerThread asks for as many actors as there are threads.
const PerThread Count = -1

// A Turn is how long a searcher works between two requests: a duration, or else a share of the run.
type Turn struct {
	Duration time.Duration
	Share    float64
}

// Of returns the length of the turn in a run of that length.
func (t Turn) Of(run time.Duration) time.Duration {
	return t.Duration + time.Duration(t.Share*float64(run))
}

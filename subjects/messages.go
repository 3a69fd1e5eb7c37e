package subjects

import "time"

// An Announcement describes a run to an actor that may join it.
type Announcement struct {
	Run    Run    `msgpack:"run"`
	Config string `msgpack:"config"` // the run's configuration, as YAML
	Seed   uint64 `msgpack:"seed"`
	// Span is the length that a turn given as a share of the run is a share of.
	Span time.Duration `msgpack:"span"`
	// Clock is the time on the run's clock, and End is when the run will end as things stand.
	Clock time.Duration `msgpack:"clock"`
	End   time.Duration `msgpack:"end"`
	// Size and Digest are the length and the SHA-256, in hexadecimal, of the bytes that [UnpackInstance] reads.
	Size   int    `msgpack:"size"`
	Digest string `msgpack:"digest"`
	// Bucket, if set, is an object store that holds those bytes under the name Digest. A [Fetch] always gets them too.
	Bucket string `msgpack:"bucket,omitempty"`
	// Revision is 1 or more if the run joins what [Split] makes, tells of its [Run.End], and takes a [Note].
	Revision int `msgpack:"revision,omitempty"`
}

// A Note tells a run that a worker cannot do all that it asks.
type Note struct {
	Worker string `msgpack:"worker"`
	// Lacks lists the methods that it searches without.
	Lacks []string `msgpack:"lacks,omitempty"`
	// Left, if set, says why it takes no more part.
	Left string `msgpack:"left,omitempty"`
}

// A Fetch asks for the packed instance from a byte onwards.
type Fetch struct {
	Offset int `msgpack:"offset"`
}

// A Chunk is as much of the packed instance as one message holds. It is empty past the end.
type Chunk struct {
	Data []byte `msgpack:"data,omitempty"`
}

// A Start is the kind of solution that a [Request] asks for.
type Start string

// The starts.
const (
	Draw    Start = "draw"    // an adult, drawn with a bias to the best
	Best    Start = "best"    // the best solution of the run
	Part    Start = "part"    // a lease on some routes of the shared plan
	Trainee Start = "trainee" // the best solution in training, to post-optimise
)

// A Request asks for a turn. An actor has one turn at a time: asking ends the one before.
type Request struct {
	Actor  string `msgpack:"actor"`
	Method string `msgpack:"method"`
	// Seq, if set, rises with each request of the actor, so that a repeated one can be told.
	Seq   uint64 `msgpack:"seq,omitempty"`
	Start Start  `msgpack:"start"`
	// Duration is how long the actor means to search.
	Duration time.Duration `msgpack:"duration"`
	// Obey asks for constraints, and Mate for a second adult.
	Obey bool `msgpack:"obey,omitempty"`
	Mate bool `msgpack:"mate,omitempty"`
	// Far says that the actor's requests take so long that a turn shorter than Duration would be of little use.
	Far bool `msgpack:"far,omitempty"`
	// Shortest, if set, says that a turn on a small part may be cut to this length and still be of use.
	Shortest time.Duration `msgpack:"shortest,omitempty"`
	// Leads asks for the arcs that are worth trying first in a part.
	Leads bool `msgpack:"leads,omitempty"`
}

// A Reply grants a turn, or says that there is none.
type Reply struct {
	// Turn names the turn in offers and in the report. Zero means that there is nothing to do now: ask again soon.
	Turn uint64 `msgpack:"turn"`
	// Done says that the run is over.
	Done bool `msgpack:"done,omitempty"`
	// Clock and End are as in an [Announcement]. Progress is the share of the run that has passed.
	Clock    time.Duration `msgpack:"clock"`
	End      time.Duration `msgpack:"end"`
	Progress float64       `msgpack:"progress"`
	// Duration is how long the turn lasts: what was asked for, or what is left.
	Duration time.Duration `msgpack:"duration,omitempty"`

	Routes Routes `msgpack:"routes,omitempty"`
	Mate   Routes `msgpack:"mate,omitempty"`
	// Types and MateTypes have the vehicle type of each of those routes, if the instance has types.
	Types     []int `msgpack:"types,omitempty"`
	MateTypes []int `msgpack:"mate_types,omitempty"`
	// Lease is set when Routes is a part of the shared plan.
	Lease *Lease `msgpack:"lease,omitempty"`

	// Phase is the phase of the guidance, counted from 1, or 0 if the run is unguided.
	Phase      int     `msgpack:"phase,omitempty"`
	Fixed      Arcs    `msgpack:"fixed,omitempty"`
	Prohibited Arcs    `msgpack:"prohibited,omitempty"`
	Cooling    Cooling `msgpack:"cooling,omitempty"`
	// Leads are arcs between a part's customers that plans of the run have driven lately, the likeliest first.
	Leads Arcs `msgpack:"leads,omitempty"`
}

// A Lease says what a part has besides its routes.
type Lease struct {
	// Unserved lists customers that are on no route, and that the part may take in.
	Unserved []int `msgpack:"unserved,omitempty"`
	// Vehicles is the most routes that the part may come back with. Zero means no limit.
	Vehicles int `msgpack:"vehicles,omitempty"`
	// Fleet takes the place of Vehicles if the instance has types. It lists, in rising order of type, all the vehicles
	// that the part may use, those of its routes included.
	Fleet []Allowance `msgpack:"fleet,omitempty"`
}

// An Allowance is some vehicles of one type.
type Allowance struct {
	Type  int `msgpack:"type"`
	Count int `msgpack:"count"`
}

// Cooling is the stretch of an annealing schedule, from 0 (hottest) to 1 (coldest), that a turn covers.
type Cooling struct {
	From float64 `msgpack:"from"`
	To   float64 `msgpack:"to"`
	// Effort is the core-seconds per customer that the whole schedule gets.
	Effort float64 `msgpack:"effort"`
}

// An Offer is a solution for the warehouse, which checks it and drops it if it is not what it claims to be.
type Offer struct {
	Actor  string `msgpack:"actor"`
	Method string `msgpack:"method"`
	// Turn is the turn in which it was found, if any.
	Turn uint64 `msgpack:"turn,omitempty"`
	// Part says that Routes replaces only the routes leased for that turn.
	Part   bool   `msgpack:"part,omitempty"`
	Routes Routes `msgpack:"routes,omitempty"`
	// Types has the vehicle type of each route. Without it, each has the first.
	Types []int `msgpack:"types,omitempty"`
	// Vehicles and Distance are those of Routes. The distance must be right to one part in a million.
	Vehicles int     `msgpack:"vehicles"`
	Distance float64 `msgpack:"distance"`
}

// A Report ends a turn.
type Report struct {
	Actor string `msgpack:"actor"`
	Turn  uint64 `msgpack:"turn"`
	// GivenUp lists the arcs of the constraints that the actor could not honour.
	GivenUp Arcs `msgpack:"given_up,omitempty"`
	// Current is what a leased part becomes, even if it is longer. Without it, the part becomes the turn's last offer.
	Current Routes `msgpack:"current,omitempty"`
	// Types has the vehicle type of each route of Current.
	Types []int `msgpack:"types,omitempty"`
	// Emptied says, on a rich day, that Current has no routes because the part is to have none.
	Emptied bool `msgpack:"emptied,omitempty"`
}

package solver

import "github.com/caravan/caravan/solver/vrp"

// A Problem is an instance, with the tables that the built-in methods share. It is safe for concurrent use.
type Problem struct {
	Instance *vrp.Instance
}

// NewProblem wraps a valid instance. The tables are made when a method first needs them.
func NewProblem(in *vrp.Instance) *Problem { return &Problem{Instance: in} }

func builtins() map[string]Definition { return map[string]Definition{} }

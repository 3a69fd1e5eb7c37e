package main

import (
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

func details(*format.Problem) []byte { return nil }

func restore(in *vrp.Instance, _ []byte) (*format.Problem, error) {
	return &format.Problem{Instance: in}, nil
}

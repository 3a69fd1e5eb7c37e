package ruin

import (
	"os"
	"strconv"
)

func env(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return value
}

var (
	Eager, EagerBy, Hope              = env("Eager", 0.3), env("EagerBy", 1), env("Hope", 0.5)
	Admit, Elsewhere, Company         = env("Admit", 0.25), env("Elsewhere", 0.3), env("Company", 4)
	Guests, Bold, Close, Retype, Open = env("Guests", 10), env("Bold", 0.1), env("Close", 0.4), env("Retype", 0.5), env("Open", 0.3)
	Largest, Refits                   = env("Largest", 30), env("Refits", 8)
)

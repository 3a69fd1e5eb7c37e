package configs

import (
	"embed"
	"io/fs"
)

//go:embed example/stops.csv example/fleet.csv
var example embed.FS

// Example returns a made-up day, as the files example/stops.csv and example/fleet.csv.
func Example() fs.FS { return example }

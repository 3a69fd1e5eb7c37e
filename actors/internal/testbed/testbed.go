// Package testbed makes the instances, configurations and servers that the actors are tested on.
package testbed

import (
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
)

// Instance returns customers of demand 1 scattered round a depot, for vehicles that carry 10. Any ten make a route.
func Instance(customers int) *vrp.Instance {
	rng := rand.New(rand.NewPCG(1, uint64(customers)))
	in := &vrp.Instance{Capacity: 10, Stops: []vrp.Stop{{ID: "depot", X: 500, Y: 500}}}
	for i := range customers {
		x, y := float64(rng.IntN(1000)), float64(rng.IntN(1000))
		in.Stops = append(in.Stops, vrp.Stop{ID: strconv.Itoa(i + 1), X: x, Y: y, Demand: 1})
	}
	return in
}

// Routes deals the customers to routes of a size: in order, or shuffled if there is a generator.
func Routes(customers, size int, rng *rand.Rand) (routes [][]int) {
	order := make([]int, customers)
	for i := range order {
		order[i] = i + 1
	}
	if rng != nil {
		rng.Shuffle(customers, func(i, j int) { order[i], order[j] = order[j], order[i] })
	}
	for i := 0; i < customers; i += size {
		end := min(i+size, customers)
		routes = append(routes, order[i:end:end])
	}
	return routes
}

// Config reads a configuration, which needs no version, and whose methods need not exist.
func Config(t testing.TB, text string) *configs.Config {
	t.Helper()
	c := new(configs.Config)
	if err := c.UnmarshalText([]byte("version: 1\n" + text)); err != nil {
		t.Fatal(err)
	}
	return c
}

// Server starts a NATS server on loopback, for the length of the test.
func Server(t testing.TB, options *server.Options) *server.Server {
	t.Helper()
	options.Host, options.NoSigs = "127.0.0.1", true
	if options.Port == 0 {
		options.Port = server.RANDOM_PORT
	}
	if options.JetStream {
		options.StoreDir = t.TempDir()
	}
	s, err := server.NewServer(options)
	if err != nil {
		t.Fatal(err)
	}
	s.Start()
	t.Cleanup(func() {
		s.Shutdown()
		s.WaitForShutdown()
	})
	if !s.ReadyForConnections(time.Minute) {
		t.Fatal("the server did not start")
	}
	return s
}

// Await waits for a condition, for as long as a loaded machine could need.
func Await(t testing.TB, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !condition(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

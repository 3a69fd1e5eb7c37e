//go:build unix

package main

import (
	"context"
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/caravan/caravan/subjects"
)

// A natsProcess is a server on loopback that a test can kill.
type natsProcess struct {
	*process
	name, address string
}

func startServer(t *testing.T, name string, flags ...string) natsProcess {
	p := start(t, "", append([]string{"nats-server", "--addr", "127.0.0.1", "--port", "-1", "--name", name}, flags...)...)
	return natsProcess{p, name, p.says(`client connections on (127\.0\.0\.1:\d+)\n`)[1]}
}

// startCluster returns three servers once they can keep a stream with three replicas.
func startCluster(t *testing.T) (servers []natsProcess) {
	routes := freeRoutes(t, 3)
	for i, route := range routes {
		servers = append(servers, startServer(t, fmt.Sprint("s", i), "--jetstream", "--store_dir", t.TempDir(),
			"--cluster_name", "test", "--cluster", route, "--routes", strings.Join(routes, ",")))
	}
	js := jetStream(t, servers[0].address)
	waitUntil(t, "the cluster takes a stream", func() bool {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, err := js.CreateStream(ctx, jetstream.StreamConfig{Name: "probe", Replicas: len(servers)})
		return err == nil
	})
	return servers
}

func freeRoutes(t *testing.T, count int) (routes []string) {
	for range count {
		listener := listen(t)
		defer listener.Close()
		routes = append(routes, "nats://"+listener.Addr().String())
	}
	return routes
}

func listen(t *testing.T) net.Listener {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	return listener
}

func connect(t *testing.T, address string) *nats.Conn {
	conn, err := nats.Connect(address, nats.ReconnectWait(50*time.Millisecond), nats.MaxReconnects(-1))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(conn.Close)
	return conn
}

func jetStream(t *testing.T, address string) jetstream.JetStream {
	js, err := jetstream.New(connect(t, address))
	if err != nil {
		t.Fatal(err)
	}
	return js
}

// An observer follows the events of the runs on a server, as any listener may.
type observer struct {
	t  *testing.T
	mu sync.Mutex
	// turns counts the turns that the warehouse has granted, by where the actor runs.
	turns map[place]int
}

type place string

const (
	inSolver place = "the solver"
	inWorker place = "a worker"
)

func observe(t *testing.T, address string) *observer {
	o := &observer{t: t}
	conn := connect(t, address)
	_, err := conn.Subscribe(subjects.Run("*").Events(), func(message *nats.Msg) {
		if event, _ := subjects.Unmarshal[subjects.Event](message.Data); event.Status != nil {
			o.count(event.Status.Actors)
		}
	})
	if err != nil || conn.Flush() != nil {
		t.Fatal("cannot follow the events:", err)
	}
	return o
}

func (o *observer) count(actors []subjects.Contribution) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.turns = map[place]int{}
	for _, actor := range actors {
		if strings.Contains(actor.Actor, "@") {
			o.turns[inWorker] += actor.Turns
		} else {
			o.turns[inSolver] += actor.Turns
		}
	}
}

func (o *observer) turnsOf(where place) int {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.turns[where]
}

// awaitTurns waits for more turns than a status that was already on its way could account for.
func (o *observer) awaitTurns(where place) {
	o.t.Helper()
	for range 2 {
		before := o.turnsOf(where)
		waitUntil(o.t, string(where)+" takes turns", func() bool { return o.turnsOf(where) > before })
	}
}

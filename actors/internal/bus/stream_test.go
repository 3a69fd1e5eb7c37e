package bus

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/caravan/caravan/actors/internal/testbed"
)

// cluster starts three servers with JetStream, and returns them by name, and their URLs.
func cluster(t *testing.T) (servers map[string]*server.Server, urls string) {
	var ports []int
	var routes, clients []string
	for range 3 {
		free, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		ports, routes = append(ports, free.Addr().(*net.TCPAddr).Port), append(routes, "nats://"+free.Addr().String())
		_ = free.Close()
	}
	servers = map[string]*server.Server{}
	for i, port := range ports {
		s := testbed.Server(t, &server.Options{
			ServerName: fmt.Sprint("s", i), JetStream: true, Routes: server.RoutesFromStr(strings.Join(routes, ",")),
			Cluster: server.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: port},
		})
		servers[s.Name()], clients = s, append(clients, s.ClientURL())
	}
	testbed.Await(t, "a leader of all three", func() bool {
		peers := 0
		for _, s := range servers {
			peers += len(s.JetStreamClusterPeers())
		}
		return peers == 3
	})
	return servers, strings.Join(clients, ",")
}

func TestAStreamLosesNothingWithItsLeader(t *testing.T) {
	servers, urls := cluster(t)
	b, err := Connect(t.Context(), Access{URL: urls}, func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	w, err := b.CreateStream("kept", "run")
	if err != nil || !w.AwaitStream(ctx) {
		t.Fatal(err, b.Refusal())
	}
	stream, err := b.jetStream().Stream(ctx, "kept")
	if err != nil || stream.CachedInfo().Config.Replicas != 3 {
		t.Fatal(stream, err)
	}
	var want bytes.Buffer
	for i := range 200_000 {
		if fmt.Fprintln(io.MultiWriter(w, &want), i); i == 100_000 {
			testbed.Await(t, "the first half", func() bool { return len(w.advance(0)) == 0 })
			servers[stream.CachedInfo().Cluster.Leader].Shutdown()
		}
	}
	complete := w.Finish(ctx)
	r, err := b.OpenStream(ctx, "kept")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(r); err != nil || !complete || !bytes.Equal(got, want.Bytes()) {
		t.Errorf("%d bytes of %d came back (complete: %t), %v", len(got), want.Len(), complete, err)
	}
}

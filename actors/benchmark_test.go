package actors_test

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// BenchmarkTwoHundredActors has each, on a connection of its own, take turns of a second at 1,000 customers: it asks
// for a guided draw, offers a new solution, and reports. Run it with -benchtime 10x.
func BenchmarkTwoHundredActors(b *testing.B) {
	const count, turn = 200, time.Second
	in := testbed.Instance(1000)
	c := testbed.Config(b, "searchers: [{method: deal, role: construct}]")
	r := start(b, in, actors.Options{Config: c, Listen: "127.0.0.1:0"})
	r.awaitMore(b, "deal")
	latencies := make([][]time.Duration, count)
	var crowd sync.WaitGroup
	for i := range count {
		a := outsider{conn: connect(b, r.url), run: r.id, in: in, name: fmt.Sprint("actor", i)}
		crowd.Go(func() {
			time.Sleep(turn * time.Duration(i) / count)
			for n := range b.N {
				latencies[i] = append(latencies[i], a.takeTurn(b, i+n*count, turn))
			}
		})
	}
	crowd.Wait()
	all := slices.Concat(latencies...)
	slices.Sort(all)
	b.ReportMetric(all[len(all)/2].Seconds()*1000, "p50-ms")
	b.ReportMetric(all[len(all)*99/100].Seconds()*1000, "p99-ms")
}

// An outsider is an actor that knows only the wire contract.
type outsider struct {
	conn *nats.Conn
	run  subjects.Run
	in   *vrp.Instance
	name string
}

func (a outsider) takeTurn(b *testing.B, n int, length time.Duration) (latency time.Duration) {
	request := subjects.Request{Actor: a.name, Method: "m", Start: subjects.Draw, Duration: length, Obey: true}
	began := time.Now()
	message, err := a.conn.Request(a.run.Requests(), subjects.Marshal(request), time.Minute)
	if latency = time.Since(began); err != nil {
		b.Error(err)
		return latency
	}
	reply, err := subjects.Unmarshal[subjects.Reply](message.Data)
	time.Sleep(length - latency)
	route := reply.Routes[n%len(reply.Routes)]
	route[0], route[1+n%3] = route[1+n%3], route[0]
	score, _ := vrp.Check(a.in, vrp.Solution{Routes: reply.Routes})
	offer := subjects.Offer{
		Actor: a.name, Method: "m", Turn: reply.Turn, Routes: reply.Routes,
		Vehicles: score.Vehicles, Distance: score.Distance,
	}
	err = errors.Join(err, a.conn.Publish(a.run.Offers(), subjects.Marshal(offer)),
		a.conn.Publish(a.run.Reports(), subjects.Marshal(subjects.Report{Actor: a.name, Turn: reply.Turn})))
	if err != nil {
		b.Error(err)
	}
	return latency
}

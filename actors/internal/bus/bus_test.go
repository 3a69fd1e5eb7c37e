package bus

import (
	"bytes"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/internal/testlink"
	"github.com/caravan/caravan/subjects"
)

func join(t *testing.T, address string) *Bus {
	b, err := Connect(t.Context(), Access{URL: address}, func(line string) { t.Log(line) })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

func subscribe(t *testing.T, b *Bus, take func(Message)) *Subscription {
	s, err := b.Subscribe("caravan.v1.test", take)
	if err != nil || b.Flush(t.Context()) != nil {
		t.Fatal("cannot subscribe:", err)
	}
	return s
}

// Each way takes four seconds, which is longer than a silent link is given.
func TestTheLargestMessageCrossesASlowLinkBothWays(t *testing.T) {
	t.Parallel()
	address := testbed.Server(t, &server.Options{}).Addr().String()
	near, far := join(t, address), join(t, testlink.New(t, address, testlink.Weather{Rate: 2 << 20}).Address)
	subscribe(t, near, func(m Message) { near.Answer(m, m.Data) })
	sent := bytes.Repeat([]byte("caravan!"), subjects.MaxSize/8)
	got, err := far.Ask(t.Context(), "caravan.v1.test", sent, len(sent))
	if err != nil || !bytes.Equal(got, sent) || far.Tally() != (Tally{}) {
		t.Errorf("%d bytes came back, %v, with %+v", len(got), err, far.Tally())
	}
}

func TestPatienceGrowsUntilAFarAnswerComes(t *testing.T) {
	t.Parallel()
	address := testbed.Server(t, &server.Options{}).Addr().String()
	link := testlink.New(t, address, testlink.Weather{})
	near, far := join(t, address), join(t, link.Address)
	subscribe(t, far, func(m Message) { far.Answer(m, nil) })
	const trip = 3 * leastPatience / 2
	link.Set(testlink.Weather{RoundTrip: trip})
	testbed.Await(t, "an answer", func() bool {
		_, err := near.Ask(t.Context(), "caravan.v1.test", nil, 0)
		return err == nil
	})
	if near.Lag() < trip || near.Patience(0) < 2*trip {
		t.Errorf("the lag is %v, and the patience %v", near.Lag(), near.Patience(0))
	}
}

func TestASlowConsumerIsCounted(t *testing.T) {
	t.Parallel()
	address := testbed.Server(t, &server.Options{}).Addr().String()
	sender, taker := join(t, address), join(t, address)
	s := subscribe(t, taker, func(Message) { <-t.Context().Done() })
	if err := s.nats.SetPendingLimits(1, -1); err != nil {
		t.Fatal(err)
	}
	for range 5 {
		sender.Send("caravan.v1.test", nil)
	}
	testbed.Await(t, "the count", func() bool { return taker.Tally().SlowConsumers == 1 && s.Dropped() == 4 })
}

func TestPostingNeverWaitsForAStalledLink(t *testing.T) {
	t.Parallel()
	link := testlink.New(t, testbed.Server(t, &server.Options{}).Addr().String(), testlink.Weather{})
	b := join(t, link.Address)
	link.Set(testlink.Weather{Stalled: true})
	const posts = 1000
	for range posts {
		b.Post("caravan.v1.test", make([]byte, usualSize))
	}
	if lost := b.Tally().Lost; lost < posts/2 {
		t.Errorf("only %d were dropped", lost)
	}
}

func TestAnEstimateTakesNoStallForDistance(t *testing.T) {
	var e estimate
	for _, sample := range []time.Duration{10, 5000, 10} {
		e.add(sample)
	}
	if e.typical != 10 {
		t.Errorf("got %v", e.typical)
	}
}

package bus

import (
	"context"
	"net"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	// slowest is the least that a link is expected to carry, in bytes a second.
	slowest = 16 << 10
	// A link is dead when it has confirmed nothing for leastSilence, four round trips, and the time that the bytes on
	// their way may take; or for mostSilence.
	leastSilence, mostSilence = 3 * time.Second, time.Minute
	lookEvery                 = 100 * time.Millisecond
)

// timeFor returns how long so many bytes may take.
func timeFor(bytes int) time.Duration { return time.Duration(bytes) * time.Second / slowest }

// A link is the socket to a server, one after another. It tells a dead one from a slow one by what it carries, where
// nats.go's timeouts would cut a large message, or miss the pong behind it.
type link struct {
	life context.Context

	mu                 sync.Mutex
	socket             net.Conn
	written, confirmed int // bytes
	read               int // since the last look
	silence            time.Duration
	roundTrip          estimate
}

func (l *link) options() []nats.Option {
	return []nats.Option{
		nats.SetCustomDialer(l), nats.SkipHostLookup(), nats.Timeout(mostSilence), nats.FlusherTimeout(0), nats.NoEcho(),
		nats.MaxReconnects(-1), nats.ReconnectWait(250 * time.Millisecond), nats.ReconnectOnFlusherError(),
		nats.ReconnectJitter(100*time.Millisecond, 100*time.Millisecond),
	}
}

// Dial is for nats.go.
func (l *link) Dial(network, address string) (net.Conn, error) {
	dialer := net.Dialer{Timeout: leastSilence + 4*l.typicalTrip()}
	socket, err := dialer.DialContext(l.life, network, address)
	if err != nil {
		return nil, err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.socket, l.confirmed, l.silence = socket, l.written, 0
	return &meteredSocket{socket, l, context.AfterFunc(l.life, func() { _ = socket.Close() })}, nil
}

type meteredSocket struct {
	net.Conn
	link    *link
	release func() bool
}

func (s *meteredSocket) Read(data []byte) (int, error) {
	n, err := s.Conn.Read(data)
	s.link.count(&s.link.read, n)
	return n, err
}

func (s *meteredSocket) Write(data []byte) (int, error) {
	s.link.count(&s.link.written, len(data))
	return s.Conn.Write(data)
}

func (s *meteredSocket) Close() error {
	s.release()
	s.link.mu.Lock()
	defer s.link.mu.Unlock()
	if s.link.socket == s.Conn {
		s.link.socket = nil
	}
	return s.Conn.Close()
}

func (l *link) count(counter *int, bytes int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	*counter += bytes
}

// mark is called before a ping, and what it returns after the pong. A nil link has nothing to note.
func (l *link) mark() (confirm func()) {
	if l == nil {
		return func() {}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	written, began := l.written, time.Now()
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.confirmed, l.silence = max(l.confirmed, written), 0
		l.roundTrip.add(time.Since(began))
	}
}

// guard counts looks and not the time, so that a process that was suspended does not blame its link.
func (l *link) guard() {
	for ; l.life.Err() == nil; Pause(l.life, lookEvery) {
		l.look()
	}
}

func (l *link) look() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.silence = max(0, l.silence+lookEvery-timeFor(l.read))
	l.read = 0
	allowed := min(leastSilence+4*l.roundTrip.typical+timeFor(l.written-l.confirmed), mostSilence)
	if l.socket != nil && l.silence > allowed {
		_ = l.socket.Close() // nats.go finds it closed, and reconnects
	}
}

func (l *link) typicalTrip() time.Duration {
	if l == nil {
		return 0
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.roundTrip.typical
}

// RoundTrip returns how long the server takes to answer, as last measured.
func (b *Bus) RoundTrip() time.Duration { return b.link.typicalTrip() }

// An estimate follows a time down at once and up by degrees, so that one stall does not pass for distance.
type estimate struct{ typical time.Duration }

func (e *estimate) add(sample time.Duration) {
	if e.typical == 0 {
		e.typical = sample
	}
	e.typical = min(sample, e.typical+(sample-e.typical)/4)
}

// Package testlink is a bad network for tests: a proxy on loopback that delays, throttles, stalls and cuts.
package testlink

import (
	"net"
	"sync"
	"testing"
	"time"
)

// Weather is how a link behaves. The zero value passes everything at once.
type Weather struct {
	RoundTrip time.Duration
	Rate      int  // bytes a second each way, or zero for any number
	Stalled   bool // connections stay open, and nothing moves
	Cut       bool // connections are closed, and new ones too
}

// A Link passes connections on to a server, for the length of a test.
type Link struct {
	// Address is where clients connect.
	Address string

	mu      sync.Mutex
	server  string
	weather Weather
	open    []net.Conn
	cuts    int
	running sync.WaitGroup
}

// New returns a link to a server on loopback.
func New(t testing.TB, server string, weather Weather) *Link {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	l := &Link{Address: listener.Addr().String(), server: server, weather: weather}
	l.running.Go(func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			l.pass(client)
		}
	})
	t.Cleanup(func() {
		_ = listener.Close()
		l.Set(Weather{Cut: true})
		l.running.Wait()
	})
	return l
}

// Set changes the weather, for the open connections too.
func (l *Link) Set(weather Weather) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.weather = weather; weather.Cut {
		for _, conn := range l.open {
			_ = conn.Close()
		}
		l.open = nil
		l.cuts++
	}
}

// Redirect sends new connections to another server.
func (l *Link) Redirect(server string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.server = server
}

func (l *Link) pass(client net.Conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.weather.Cut {
		if server, err := net.Dial("tcp", l.server); err == nil {
			l.open = append(l.open, client, server)
			l.pipe(client, server)
			l.pipe(server, client)
			return
		}
	}
	_ = client.Close()
}

func (l *Link) now() (weather Weather, cuts int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.weather, l.cuts
}

type packet struct {
	data []byte
	due  time.Time
}

// pipe carries one direction. Like a real link it holds only so much, and then makes the sender wait.
func (l *Link) pipe(to, from net.Conn) {
	const packetSize, packets = 8 << 10, 256
	wire, born := make(chan packet, packets), l.cuts
	l.running.Go(func() {
		defer close(wire)
		for {
			data := make([]byte, packetSize)
			n, err := from.Read(data)
			if err != nil {
				return
			}
			weather, _ := l.now()
			wire <- packet{data[:n], time.Now().Add(weather.RoundTrip / 2)}
		}
	})
	l.running.Go(func() {
		defer to.Close()
		var free time.Time
		for p := range wire {
			if l.hold(p, &free, born) {
				_, _ = to.Write(p.data) // the other direction finds that end closed
			}
		}
	})
}

// hold waits until a packet has crossed a link that is free from some time on. It reports false after a cut.
func (l *Link) hold(p packet, free *time.Time, born int) bool {
	const poll = 10 * time.Millisecond
	weather, cuts := l.now()
	for ; weather.Stalled && cuts == born; weather, cuts = l.now() {
		time.Sleep(poll)
		*free = time.Now()
	}
	if cuts != born {
		return false
	}
	if p.due.After(*free) {
		*free = p.due
	}
	if weather.Rate > 0 {
		*free = free.Add(time.Duration(len(p.data)) * time.Second / time.Duration(weather.Rate))
	}
	time.Sleep(time.Until(*free))
	return true
}

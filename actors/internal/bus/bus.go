// Package bus is a run's use of NATS itself: an embedded server or a connection, discovery, and the passing of
// instances and recordings through JetStream.
//
// It drops no error. One that will not pass is the bus's [Bus.Refusal]. Any other is said, and counted in its [Tally].
package bus

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

var (
	// ErrUsage marks an error in what was asked for.
	ErrUsage = errors.New("bad connection settings")
	// ErrUnreachable marks a failure to connect that may pass.
	ErrUnreachable = errors.New("no server answers")
	// ErrRefused marks what a server will not do until it, or the caller's account, is set up otherwise.
	ErrRefused = errors.New("NATS refuses")
)

// A Bus is a connection, with its server if that is embedded.
//
// nats.go holds one lock while it writes to a socket or shakes hands, so a call may block for as long as a link stalls.
// [Bus.Sever] ends that. The methods that only report on the bus never block, and neither does [Bus.Post].
type Bus struct {
	conn   *nats.Conn
	server *server.Server
	link   *link // nil if the server is embedded
	watch  *watch
	outbox outbox
	asker  asker

	life       context.Context // it ends when the bus is severed
	end        context.CancelFunc
	background sync.WaitGroup
}

// newBus takes a function to say, in a line, what goes wrong and may pass. It is called from any goroutine.
func newBus(say func(string)) *Bus {
	life, end := context.WithCancel(context.Background())
	return &Bus{life: life, end: end, watch: newWatch(life, say), outbox: outbox{wake: make(chan struct{}, 1)}}
}

// Embedded reports whether the server is in this process.
func (b *Bus) Embedded() bool { return b.server != nil }

// Sever cuts the link to a server elsewhere for good, and so ends every call that waits for it.
func (b *Bus) Sever() { b.end() }

// SeverAfter severs the bus a while after a context ends, which is the time that it has for its last words.
func (b *Bus) SeverAfter(ctx context.Context, while time.Duration) {
	b.background.Go(func() {
		select {
		case <-ctx.Done():
			Pause(b.life, while)
			b.Sever()
		case <-b.life.Done():
		}
	})
}

// Close ends the connection, and the server if it is embedded. When it returns, nothing more will be said or counted.
func (b *Bus) Close() {
	b.Sever()
	if b.conn != nil {
		b.conn.Close()
		<-b.watch.closed // the last of the callbacks, which come in order
	}
	b.background.Wait()
	if b.server != nil {
		b.server.Shutdown()
		b.server.WaitForShutdown()
	}
}

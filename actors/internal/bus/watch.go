package bus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// A Tally counts what went wrong on a bus and could pass.
type Tally struct {
	Disconnects, Reconnects int
	Offline                 time.Duration
	SlowConsumers           int
	Lost                    int // messages that could not be sent, or came in part
}

// A watch takes every error of a connection: those of its calls, and those that come only by callback.
type watch struct {
	say     func(string)
	life    context.Context // the bus's
	refused context.Context // it ends with the first refusal as its cause
	refuse  context.CancelCauseFunc
	closed  chan struct{}

	mu      sync.Mutex
	tally   Tally
	down    chan struct{} // closed when the present connection is lost
	lostAt  time.Time     // zero while there is a connection
	said    map[string]bool
	denials map[use]chan struct{}
}

func newWatch(life context.Context, say func(string)) *watch {
	w := &watch{
		say: say, life: life, closed: make(chan struct{}), down: make(chan struct{}), said: map[string]bool{},
		denials: map[use]chan struct{}{},
	}
	w.refused, w.refuse = context.WithCancelCause(context.Background())
	return w
}

func (w *watch) options() []nats.Option {
	return []nats.Option{
		nats.Name("caravan"),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { w.failed(err) }),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil { // without one, the connection is closed for good
				w.disconnected(err)
			}
		}),
		nats.ReconnectErrHandler(func(_ *nats.Conn, err error) {
			if remedy := remedyFor(err); remedy != "" { // else no server is there, as has been said
				w.mention(remedy, "%v", refusal("to connect again, so far", err))
			}
		}),
		nats.ReconnectHandler(func(*nats.Conn) { w.reconnected() }),
		nats.ClosedHandler(func(conn *nats.Conn) {
			if !w.leaving() {
				w.refuse(refusal("to keep the connection", cmp.Or(conn.LastError(), nats.ErrConnectionClosed)))
			}
			close(w.closed)
		}),
	}
}

// failed takes an error that no caller waits for.
func (w *watch) failed(err error) {
	switch {
	case isDenial(err):
		w.deny(denial(err))
	case w.leaving():
	case errors.Is(err, nats.ErrSlowConsumer):
		w.slowConsumer("messages come faster than this process can take them, and some are dropped")
	case w.connected():
		w.mention("failed", "NATS reports an error: %v", err)
	}
}

func (w *watch) deny(use use, refused error) {
	if use == vital {
		w.refuse(refused)
		return
	}
	denied := w.denied(use)
	w.mu.Lock()
	first := !isClosed(denied)
	if first {
		close(denied)
	}
	w.mu.Unlock()
	if first && use != forSweep {
		w.say(fmt.Sprintf("%v; until then, %s", refused, use))
	}
}

// denied returns a channel that is closed once the server has refused a subject of that use.
func (w *watch) denied(u use) chan struct{} {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.denials[u] == nil {
		w.denials[u] = make(chan struct{})
	}
	return w.denials[u]
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

func (w *watch) slowConsumer(line string) {
	w.mu.Lock()
	w.tally.SlowConsumers++
	w.mu.Unlock()
	w.mention(line, "slow consumer: %s", line)
}

// lose counts a message, and says why unless the loss of the connection has said so.
func (w *watch) lose(why error) {
	w.mu.Lock()
	w.tally.Lost++
	explained := w.leaving() || !w.lostAt.IsZero()
	w.mu.Unlock()
	if !explained {
		w.mention("lost", "a message is lost: %v", why)
	}
}

// mention says a thing of a kind once.
func (w *watch) mention(kind, format string, args ...any) {
	w.mu.Lock()
	said := w.said[kind]
	w.said[kind] = true
	w.mu.Unlock()
	if !said {
		w.say(fmt.Sprintf(format, args...))
	}
}

func (w *watch) disconnected(err error) {
	if errors.Is(err, io.EOF) {
		err = errors.New("it was closed from the other side")
	} else if errors.Is(err, net.ErrClosed) { // by the link, for its silence
		err = errors.New("the server does not answer")
	}
	w.mu.Lock()
	news := !w.leaving() && w.lostAt.IsZero()
	if news {
		w.tally.Disconnects++
		w.lostAt = time.Now()
		close(w.down)
	}
	w.mu.Unlock()
	if news {
		w.say(fmt.Sprintf("the connection to NATS is lost (%v); trying again", err))
	}
}

func (w *watch) reconnected() {
	w.mu.Lock()
	lostAt := w.lostAt
	if !lostAt.IsZero() {
		w.tally.Reconnects++
		w.tally.Offline += time.Since(lostAt)
		w.lostAt, w.down = time.Time{}, make(chan struct{})
		clear(w.said)
	}
	w.mu.Unlock()
	if !lostAt.IsZero() {
		w.say(fmt.Sprintf("the connection to NATS is back, after %.1f s", time.Since(lostAt).Seconds()))
	}
}

// leaving reports whether the connection is being ended from this side.
func (w *watch) leaving() bool { return w.life.Err() != nil }

// loss returns a channel that is closed if there is no connection, or when the present one is lost.
func (w *watch) loss() <-chan struct{} {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.down
}

func (w *watch) connected() bool { return !isClosed(w.loss()) && !isClosed(w.closed) }

// Connected reports whether the bus has a server, as far as it knows.
func (b *Bus) Connected() bool { return b.watch.connected() && b.life.Err() == nil }

// Tally returns the counts so far.
func (b *Bus) Tally() Tally {
	w := b.watch
	w.mu.Lock()
	defer w.mu.Unlock()
	tally := w.tally
	if !w.lostAt.IsZero() {
		tally.Offline += time.Since(w.lostAt)
	}
	return tally
}

// Refusal returns the first error that will not pass, if there has been one.
func (b *Bus) Refusal() error { return context.Cause(b.watch.refused) }

// OnRefusal has a function called once there is a [Bus.Refusal], unless stop is called first.
func (b *Bus) OnRefusal(f func()) (stop func() bool) { return context.AfterFunc(b.watch.refused, f) }

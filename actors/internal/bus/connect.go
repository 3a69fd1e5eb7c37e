package bus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/caravan/caravan/subjects"
)

// Connect joins a server or a cluster, unless the context ends first. Once joined, it reconnects for ever. It does not
// hear its own messages.
func Connect(ctx context.Context, a Access, say func(string)) (*Bus, error) {
	hosts, err := a.hosts()
	if err != nil {
		return nil, err
	}
	options, err := a.options()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUsage, err)
	}
	b := newBus(say)
	b.link = &link{life: b.life}
	b.background.Go(b.link.guard)
	defer context.AfterFunc(ctx, b.Sever)()
	b.conn, err = nats.Connect(a.URL, slices.Concat(options, b.watch.options(), b.link.options())...)
	if err == nil {
		err = b.checkPayload(ctx)
	}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		defer b.Close()
		return nil, connectError(hosts, err, ctx.Err() != nil || errors.Is(err, net.ErrClosed))
	}
	b.background.Go(b.beat)
	b.background.Go(b.deliver)
	return b, nil
}

// checkPayload waits for a round trip, since an account's own limit is told only after the handshake.
func (b *Bus) checkPayload(ctx context.Context) error {
	if err := b.Settle(ctx); err != nil {
		return err
	}
	if size := b.conn.MaxPayload(); size < subjects.MinPayload {
		return fmt.Errorf("%w messages of more than %d bytes; raise max_payload to %d at least, or better to 1MB",
			ErrRefused, size, subjects.MinPayload)
	}
	return nil
}

func connectError(hosts string, err error, cutHere bool) error {
	op, isOp := errors.AsType[*net.OpError](err)
	broken := errors.Is(err, io.EOF) || isOp && op.Op != "remote error"
	switch {
	case errors.Is(err, nats.ErrNoServers), cutHere:
		return fmt.Errorf("%w at %s", ErrUnreachable, hosts)
	case broken && !errors.Is(err, nats.ErrTLS), strings.Contains(err.Error(), "Authentication Timeout"):
		return fmt.Errorf("%w at %s: %w", ErrUnreachable, hosts, err)
	case remedyFor(err) != "" && !errors.Is(err, ErrRefused):
		err = refusal("the connection", err)
	}
	return fmt.Errorf("connecting to %s: %w", hosts, err)
}

// beat measures the round trip, which also shows the link to be alive.
func (b *Bus) beat() {
	const every = 250 * time.Millisecond
	for ; b.life.Err() == nil; Pause(b.life, every) {
		if b.Connected() {
			_ = b.Flush(b.life) // it fails only with the connection, which the watch tells of
		}
	}
}

// Flush waits until the server has all that was sent. If it has refused any of it, that is the error.
func (b *Bus) Flush(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, time.Hour) // nats.go wants a deadline, and the link has its own
	defer cancel()
	confirm := b.link.mark()
	err := b.conn.FlushWithContext(ctx)
	if err == nil {
		confirm()
	}
	if last := b.conn.LastError(); isDenial(last) { // whose callback may not have run yet
		b.watch.failed(last)
	}
	if refusal := b.Refusal(); refusal != nil {
		return refusal
	}
	return err
}

// Settle gives the server a round trip in which to refuse what was sent, and returns the refusal. A link that is too
// slow for that, or broken, is no error: a refusal can come later too.
func (b *Bus) Settle(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, b.Patience(0))
	defer cancel()
	if b.Connected() && b.Drain(ctx) == nil {
		return nil
	}
	return b.Refusal()
}

// Pause reports whether the time passed before the context ended.
func Pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

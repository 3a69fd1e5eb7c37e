package bus

import (
	"context"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// createStream makes a stream on three servers, if there are so many. It may ask twice, which JetStream takes as once.
// It outwaits the loss of every server.
func (b *Bus) createStream(ctx context.Context, config jetstream.StreamConfig) error {
	const replicas = 3
	config.Replicas = replicas
	for losses := 0; ; losses = b.Tally().Disconnects {
		_, err := persist(ctx, b, 0, func(ctx context.Context) (jetstream.Stream, error) {
			return b.jetStream().CreateStream(ctx, config)
		})
		switch {
		case hasCode(err, notClustered) && config.Replicas > 1:
			config.Replicas = 1
		case hasCode(err, noPeers) && config.Replicas > 1:
			config.Replicas--
		case err == nil && config.Replicas < replicas && b.conn.ConnectedClusterName() != "":
			b.watch.say(fmt.Sprintf("the stream %s is kept on only %d of the cluster's servers",
				config.Name, config.Replicas))
			return nil
		case err == nil:
			return nil
		case isFinal(err) || ctx.Err() != nil || b.Refusal() != nil || b.Connected() && b.Tally().Disconnects == losses:
			return creationError(config.Name, err)
		}
	}
}

func creationError(name string, err error) error {
	switch {
	case errors.Is(err, ErrRefused):
		return err
	case errors.Is(err, jetstream.ErrStreamNameAlreadyInUse):
		return fmt.Errorf("%w: the stream %s exists; choose another name, or delete it", ErrUsage, name)
	case isFinal(err), errors.Is(err, nats.ErrNoResponders):
		return fmt.Errorf("%w the stream %s: %w; it needs JetStream, and room within the account's limits on streams "+
			"and storage", ErrRefused, name, err)
	default:
		return fmt.Errorf("the stream %s was not made within %v: %w; JetStream needs most of its servers up",
			name, election, err)
	}
}

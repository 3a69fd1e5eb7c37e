// Package bus is a run's use of NATS itself: an embedded server or a connection, discovery, and the passing of
// instances and recordings through JetStream.
package bus

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// Access says how to reach a server, or who may reach an embedded one.
type Access struct {
	URL                   string
	Token, User, Password string
	Credentials, NKey     string
	Cert, Key, CA         string
}

var (
	// ErrUsage marks an error in what was asked for.
	ErrUsage = errors.New("bad connection settings")
	// ErrUnreachable marks a failure to connect that may pass.
	ErrUnreachable = errors.New("no server answers")
)

// A Bus is a connection, with its server if that is embedded.
type Bus struct {
	*nats.Conn
	server *server.Server
}

// Connect joins a server or a cluster. Once joined, it reconnects for ever.
func Connect(a Access) (*Bus, error) {
	hosts, err := a.hosts()
	if err != nil {
		return nil, err
	}
	options, err := a.options()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUsage, err)
	}
	conn, err := nats.Connect(a.URL, options...)
	if op, ok := errors.AsType[*net.OpError](err); errors.Is(err, nats.ErrNoServers) || ok && op.Op == "dial" {
		return nil, fmt.Errorf("%w at %s", ErrUnreachable, hosts)
	} else if err != nil {
		return nil, fmt.Errorf("connecting to %s: %w", hosts, err)
	}
	return &Bus{Conn: conn}, nil
}

// hosts returns the URL's hosts, without any secret. A URL that does not parse is never quoted, for the same reason.
func (a Access) hosts() (string, error) {
	var hosts []string
	for address := range strings.SplitSeq(a.URL, ",") {
		if address = strings.TrimSpace(address); !strings.Contains(address, "://") {
			address = "nats://" + address
		}
		u, err := url.Parse(address)
		if err != nil || u.Hostname() == "" || strings.Contains(u.Path+u.RawQuery+u.Fragment, "@") {
			return "", fmt.Errorf("%w: a NATS URL has the form nats://host:port, with any password percent-encoded", ErrUsage)
		}
		hosts = append(hosts, u.Host)
	}
	return strings.Join(hosts, ", "), nil
}

func (a Access) options() ([]nats.Option, error) {
	options := append(a.identity(),
		nats.MaxReconnects(-1), nats.ReconnectWait(250*time.Millisecond),
		nats.ReconnectJitter(100*time.Millisecond, 100*time.Millisecond),
		// A host that vanishes in silence is noticed in seconds, where the defaults take minutes.
		nats.PingInterval(time.Second), nats.MaxPingsOutstanding(3), nats.FlusherTimeout(500*time.Millisecond),
	)
	if a.Credentials != "" {
		options = append(options, nats.UserCredentials(a.Credentials))
	}
	if a.NKey != "" {
		option, err := nats.NkeyOptionFromSeed(a.NKey)
		if err != nil {
			return nil, err
		}
		options = append(options, option)
	}
	if a.Cert != "" || a.Key != "" {
		options = append(options, nats.ClientCert(a.Cert, a.Key))
	}
	if a.CA != "" {
		options = append(options, nats.RootCAs(a.CA))
	}
	var trial nats.Options // the options read their files as they are applied
	for _, option := range options {
		if err := option(&trial); err != nil {
			return nil, err
		}
	}
	return options, nil
}

// identity returns the options that every connection has.
func (a Access) identity() []nats.Option {
	options := []nats.Option{
		nats.Name("caravan"),
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // the default prints; losses are counted
	}
	if token := a.token(); token != "" {
		return append(options, nats.Token(token))
	}
	return append(options, nats.UserInfo(a.User, a.Password))
}

// token follows the nats command, for which a user without a password is a token.
func (a Access) token() string {
	if a.Token == "" && a.Password == "" {
		return a.User
	}
	return a.Token
}

// Embedded reports whether the server is in this process.
func (b *Bus) Embedded() bool { return b.server != nil }

// Close ends the connection, and the server if it is embedded.
func (b *Bus) Close() {
	b.Conn.Close()
	if b.server != nil {
		b.server.Shutdown()
		b.server.WaitForShutdown()
	}
}

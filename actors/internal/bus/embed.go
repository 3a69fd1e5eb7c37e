package bus

import (
	"errors"
	"fmt"
	"net"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/caravan/caravan/subjects"
)

// Embed starts a server in this process, and connects to it. It keeps no file, and opens no port unless listen is set.
func Embed(listen string, a Access, say func(string)) (*Bus, error) {
	options := &server.Options{
		DontListen: listen == "", NoSigs: true, NoSystemAccount: true, MaxPayload: subjects.MaxSize,
	}
	if listen != "" {
		if err := open(options, listen, a); err != nil {
			return nil, fmt.Errorf("%w: %w", ErrUsage, err)
		}
	}
	return embed(options, a, say)
}

// EmbedStore starts a server in this process that keeps JetStream's files in a folder, and opens no port. It confirms
// only what is on the disk.
func EmbedStore(folder string, say func(string)) (*Bus, error) {
	return embed(&server.Options{
		DontListen: true, NoSigs: true, MaxPayload: subjects.MaxSize, JetStream: true, StoreDir: folder, SyncAlways: true,
	}, Access{}, say)
}

func embed(options *server.Options, a Access, say func(string)) (*Bus, error) {
	b := newBus(say)
	var err error
	if b.server, err = start(options, b.watch); err != nil {
		return nil, fmt.Errorf("starting the NATS server: %w", err)
	}
	b.conn, err = nats.Connect("",
		append(b.watch.options(), a.secret(), nats.InProcessServer(b.server), nats.Timeout(time.Minute))...)
	if err != nil {
		b.Close()
		return nil, fmt.Errorf("connecting to the embedded NATS server: %w", err)
	}
	return b, nil
}

// open makes the server listen, for those whom a admits.
func open(options *server.Options, listen string, a Access) error {
	address, err := net.ResolveTCPAddr("tcp", listen)
	if err != nil {
		return fmt.Errorf("cannot listen at %q: %w", listen, err)
	}
	if options.Port = address.Port; address.Port == 0 {
		options.Port = server.RANDOM_PORT
	}
	if address.IP != nil {
		options.Host = address.IP.String()
	}
	switch {
	case a.token() != "":
		options.Authorization = a.token()
	case a.User != "":
		options.Username, options.Password = a.User, a.Password
	case a.Password != "" || a.Credentials != "" || a.NKey != "":
		return errors.New("the embedded server admits workers by a token, or by a user with a password")
	case a.CA == "" && !address.IP.IsLoopback():
		return fmt.Errorf("%s is open to other hosts, so it needs a token, or a user and a password", listen)
	}
	if a.Cert == "" && a.Key == "" && a.CA == "" {
		return nil
	}
	if a.Cert == "" || a.Key == "" {
		return errors.New("to listen with TLS, give both a certificate and its key")
	}
	options.TLSVerify, options.TLSTimeout = a.CA != "", 5
	options.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{
		CertFile: a.Cert, KeyFile: a.Key, CaFile: a.CA, Verify: options.TLSVerify,
	})
	return err
}

func start(options *server.Options, w *watch) (*server.Server, error) {
	s, err := server.NewServer(options)
	if err != nil {
		return nil, err
	}
	failure := make(chan error, 1)
	var log server.Logger = serverLog{w, failure}
	if options.JetStream {
		log = storeLog{serverLog{w, failure}}
	}
	s.SetLogger(log, false, false)
	s.Start()
	for len(failure) == 0 {
		if s.ReadyForConnections(50 * time.Millisecond) {
			return s, nil
		}
	}
	s.Shutdown()
	return nil, <-failure
}

// A serverLog keeps the first fatal error, which is the server's only way to say that it did not start, and passes on
// what it says of its clients. That may hold what they gave for a name, and so is not quoted.
type serverLog struct {
	watch   *watch
	failure chan error
}

func (l serverLog) Fatalf(format string, args ...any) {
	select {
	case l.failure <- fmt.Errorf(format, args...):
	default:
	}
}

func (l serverLog) Errorf(format string, args ...any) {
	switch line := fmt.Sprintf(format, args...); {
	case l.watch.leaving():
	case strings.Contains(line, server.ErrAuthentication.Error()):
		l.watch.mention("stranger", "a client was turned away: it lacks the right token, or user and password")
	case strings.Contains(line, "TLS"):
		l.watch.mention("tls", "a client was turned away: its TLS handshake failed")
	default:
		l.watch.mention("client", "the embedded NATS server dropped a client, or could not take one")
	}
}

func (l serverLog) Noticef(format string, args ...any) {
	if strings.Contains(fmt.Sprintf(format, args...), "Slow Consumer Detected") {
		l.watch.slowConsumer("a worker or a listener cannot keep up, and is cut off")
	}
}

func (serverLog) Warnf(string, ...any)  {}
func (serverLog) Debugf(string, ...any) {}
func (serverLog) Tracef(string, ...any) {}

// A storeLog is that of a server without other clients, whose errors are those of the disk.
type storeLog struct{ serverLog }

func (l storeLog) Warnf(format string, args ...any) { l.Errorf(format, args...) }

func (l storeLog) Errorf(format string, args ...any) {
	if !l.watch.leaving() {
		l.watch.say("the store says: " + fmt.Sprintf(format, args...))
	}
}

// URL returns where an embedded server listens, or "" if there is no such thing.
func (b *Bus) URL() string {
	if b.server == nil || b.server.Addr() == nil {
		return ""
	}
	return b.server.ClientURL()
}

package bus

import (
	"fmt"
	"net/url"
	"strings"

	"github.com/nats-io/nats.go"
)

// Access says how to reach a server, or who may reach an embedded one.
type Access struct {
	URL                   string
	Token, User, Password string
	Credentials, NKey     string
	Cert, Key, CA         string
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
	options := []nats.Option{a.secret()}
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

func (a Access) secret() nats.Option {
	if token := a.token(); token != "" {
		return nats.Token(token)
	}
	return nats.UserInfo(a.User, a.Password)
}

// token follows the nats command, for which a user without a password is a token.
func (a Access) token() string {
	if a.Token == "" && a.Password == "" {
		return a.User
	}
	return a.Token
}

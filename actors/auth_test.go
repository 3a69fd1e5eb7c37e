package actors_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"math/big"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/testbed"
)

const secret = "open-sesame"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// selfSigned returns a connection with a certificate for loopback that is its own authority.
func selfSigned(t *testing.T) actors.Connection {
	key := ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		IsCA: true, BasicConstraintsValid: true,
	}
	file := func(kind string, der []byte) string {
		return write(t, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
	}
	cert := file("CERTIFICATE", must(x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)))
	return actors.Connection{Cert: cert, CA: cert, Key: file("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(key)))}
}

func TestAListeningRunAdmitsOnlyThoseWhoKnowItsSecret(t *testing.T) {
	t.Parallel()
	tls := selfSigned(t)
	for _, c := range []struct{ right, wrong actors.Connection }{
		{actors.Connection{Token: secret}, actors.Connection{Token: secret + "?"}},
		{actors.Connection{User: "ann", Password: secret}, actors.Connection{}},
		{tls, actors.Connection{CA: tls.CA}},
	} {
		file := filepath.Join(t.TempDir(), "run.rec")
		o := actors.Options{Config: swapping(t), Listen: "127.0.0.1:0", Connection: c.right, Record: file}
		r := start(t, testbed.Instance(60), o)
		c.right.URL, c.wrong.URL = r.url, r.url
		err := actors.Work(t.Context(), actors.WorkOptions{Connection: c.wrong})
		leave := work(t, c.right)
		r.awaitMore(t, "@")
		leave()
		if r.stop(); err == nil || strings.Contains(err.Error()+r.url+string(read(t, file)), secret) {
			t.Errorf("the wrong worker got %v, or the secret is out", err)
		}
	}
}

func TestACredentialsFileAndAnNKeyOpenAServer(t *testing.T) {
	t.Parallel()
	operator, account, user := must(nkeys.CreateOperator()), must(nkeys.CreateAccount()), must(nkeys.CreateUser())
	accounts := new(server.MemAccResolver)
	accountID, userID := must(account.PublicKey()), must(user.PublicKey())
	if err := accounts.Store(accountID, must(jwt.NewAccountClaims(accountID).Encode(operator))); err != nil {
		t.Fatal(err)
	}
	credentials := must(jwt.FormatUserConfig(must(jwt.NewUserClaims(userID).Encode(account)), must(user.Seed())))
	for connection, s := range map[actors.Connection]*server.Server{
		{Credentials: write(t, credentials)}: testbed.Server(t, &server.Options{
			TrustedKeys: []string{must(operator.PublicKey())}, AccountResolver: accounts,
		}),
		{NKey: write(t, must(user.Seed()))}: testbed.Server(t, &server.Options{Nkeys: []*server.NkeyUser{{Nkey: userID}}}),
	} {
		o := actors.Options{Iterations: 500, Config: swapping(t), Connection: actors.Connection{URL: s.ClientURL()}}
		if _, err := actors.Solve(t.Context(), testbed.Instance(20), o); err == nil {
			t.Error("the server took a stranger")
		}
		connection.URL = s.ClientURL()
		o.Connection = connection
		solve(t, testbed.Instance(20), o)
	}
}

func TestAPasswordInAURLNeverReachesAnError(t *testing.T) {
	refusing := testbed.Server(t, &server.Options{Authorization: "other"}).Addr().String()
	for _, url := range []string{
		"nats://ann:" + secret + "@127.0.0.1:1",
		"nats://ann:" + secret + "@" + refusing,
		"nats://ann:" + secret + "%zz@127.0.0.1:1",
		"nats://" + secret + "/x@127.0.0.1:1",
	} {
		_, err := actors.Solve(t.Context(), testbed.Instance(5), actors.Options{Connection: actors.Connection{URL: url}})
		if err == nil || strings.Contains(err.Error(), secret) {
			t.Errorf("got %v", err)
		}
	}
}

func TestAPortInUseIsAFailureAndNotBadInput(t *testing.T) {
	taken := testbed.Server(t, &server.Options{}).Addr().String()
	_, err := actors.Solve(t.Context(), testbed.Instance(5), actors.Options{Listen: taken})
	if err == nil || errors.Is(err, actors.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

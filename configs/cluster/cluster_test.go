// Package cluster holds the configuration of three NATS servers, and this test of it.
package cluster

import (
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/caravan/caravan/subjects"
)

func TestLoopbackServersFormACluster(t *testing.T) {
	url := startThree(t, must(filepath.Abs("loopback.conf")))
	replicate(t, url)
}

func TestHostsFormAClusterAndAskForThePassword(t *testing.T) {
	file := must(filepath.Abs("host.conf"))
	t.Chdir(t.TempDir())
	writeCertificate(t)
	t.Setenv("CLIENT_PASSWORD", "'1 made-up secret'")
	url := startThree(t, file)
	replicate(t, url, nats.RootCAs("ca.pem"), nats.UserInfo("caravan", "1 made-up secret"))

	if _, err := nats.Connect(url, nats.RootCAs("ca.pem")); !errors.Is(err, nats.ErrAuthorization) {
		t.Errorf("without the password: %v", err)
	}
}

// startThree starts servers on loopback, with the variables of either file, and returns the URL of the last.
func startThree(t *testing.T, file string) (url string) {
	var routes []string
	var reserved []net.Listener
	for range 3 {
		listener := must(net.Listen("tcp", "127.0.0.1:0"))
		routes, reserved = append(routes, "nats://"+listener.Addr().String()), append(reserved, listener)
	}
	t.Setenv("ROUTES", "["+strings.Join(routes, ", ")+"]")
	t.Setenv("CLIENT_PORT", "-1")
	t.Setenv("CLIENT_ADDRESS", "'127.0.0.1:-1'")
	for i, listener := range reserved {
		t.Setenv("SERVER_NAME", fmt.Sprint("caravan-", i))
		t.Setenv("STORE_DIR", "'"+t.TempDir()+"'")
		t.Setenv("ROUTE_ADDRESS", listener.Addr().String())
		t.Setenv("ROUTE_PORT", fmt.Sprint(listener.Addr().(*net.TCPAddr).Port))
		options := must(server.ProcessConfigFile(file))
		options.NoSigs = true
		s := must(server.NewServer(options))
		listener.Close()
		s.Start()
		t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
		if !s.ReadyForConnections(time.Minute) {
			t.Fatalf("server %d did not start", i)
		}
		url = s.ClientURL()
	}
	return url
}

// replicate makes a stream on all three servers, as soon as they have chosen a leader.
func replicate(t *testing.T, url string, options ...nats.Option) {
	conn := must(nats.Connect(url, append(options, nats.Timeout(time.Minute))...))
	defer conn.Close()
	if conn.MaxPayload() != subjects.MaxSize {
		t.Errorf("the servers take messages of %d bytes; the contract has %d", conn.MaxPayload(), subjects.MaxSize)
	}
	for deadline := time.Now().Add(time.Minute); ; {
		attempt, cancel := context.WithTimeout(t.Context(), time.Second)
		_, err := must(jetstream.New(conn)).CreateStream(attempt, jetstream.StreamConfig{Name: "run", Replicas: 3})
		if err != nil {
			<-attempt.Done()
		}
		cancel()
		if err == nil {
			return
		} else if time.Now().After(deadline) {
			t.Fatal(err)
		}
	}
}

// writeCertificate writes one for loopback, which is its own authority.
func writeCertificate(t *testing.T) {
	key := ed25519.NewKeyFromSeed([]byte(rand.Text() + rand.Text())[:ed25519.SeedSize])
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{{127, 0, 0, 1}}}
	certificate := must(x509.CreateCertificate(rand.Reader, template, template, key.Public(), key))
	for name, block := range map[string]*pem.Block{
		"ca.pem":         {Type: "CERTIFICATE", Bytes: certificate},
		"server.pem":     {Type: "CERTIFICATE", Bytes: certificate},
		"server-key.pem": {Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(key))},
	} {
		if err := os.WriteFile(name, pem.EncodeToMemory(block), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

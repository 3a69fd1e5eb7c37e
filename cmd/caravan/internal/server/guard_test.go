package server

import (
	"bytes"
	"compress/gzip"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"mime/multipart"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/caravan/caravan/actors/jobs"
)

func TestBeyondLoopbackATokenIsNeeded(t *testing.T) {
	if _, err := New(Options{Address: "0.0.0.0:3000"}); err == nil || !strings.Contains(err.Error(), "token") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyTheTokenOpensARouteAndNeitherItNorAStopIsLogged(t *testing.T) {
	t.Parallel()
	r := start(t, Options{Token: "secret token"}, jobs.Options{})
	for _, route := range r.routes() {
		if line := route.method + " " + route.path; !route.open {
			r.ask(http.StatusUnauthorized, line, nil)
			r.ask(http.StatusUnauthorized, line, nil, "Authorization", "Bearer secret")
		}
	}
	r.ask(http.StatusOK, "GET /health", nil)
	r.ask(http.StatusOK, "POST /", request(2, ""), "Authorization", "secret token")
	r.ask(http.StatusBadRequest, "POST /v1/jobs?depot=secret", "id,x,y\nsecret,secret,1\n",
		"Authorization", "bearer secret token")
	r.ask(http.StatusNotFound, "GET /secret", nil)
	r.stop()
	if log := r.log.String(); strings.Contains(log, "secret") || !strings.Contains(log, `"status":400`) {
		t.Errorf("the log is %s", log)
	}
}

func TestOtherNamesAndOtherSitesAreRefusedUnlessAllowed(t *testing.T) {
	t.Parallel()
	const friend, stranger, allow = "https://friend.example", "https://stranger.example", "Access-Control-Allow-Origin"
	r := start(t, Options{Hosts: []string{"planner"}, Origins: []string{friend}}, jobs.Options{})
	r.refuses(http.StatusForbidden, "--allow-host", "GET /metrics", nil, "Host", "rebound.example")
	r.ask(http.StatusOK, "GET /metrics", nil, "Host", "planner:80")
	r.refuses(http.StatusForbidden, "--allow-origin", "POST /", request(2, ""), "Origin", stranger)
	r.refuses(http.StatusForbidden, "--allow-origin", "DELETE /v1/jobs/A", nil, "Sec-Fetch-Site", "same-site")
	r.ask(http.StatusOK, "POST /", request(2, ""), "Origin", r.URL())
	for origin, want := range map[string]string{friend: friend, stranger: ""} {
		if got := r.ask(http.StatusOK, "OPTIONS /", nil, "Origin", origin).header.Get(allow); got != want {
			t.Errorf("%s is told that %q may call", origin, got)
		}
	}
	r = start(t, Options{Origins: []string{anyOrigin}}, jobs.Options{})
	if got := r.ask(http.StatusOK, "POST /", request(2, ""), "Origin", stranger).header.Get(allow); got != anyOrigin {
		t.Errorf("got %q", got)
	}
}

func TestItServesHTTPSUnderTheNamesOfItsCertificate(t *testing.T) {
	t.Parallel()
	lender := httptest.NewTLSServer(nil)
	lender.Close()
	r := start(t, Options{Certificate: &lender.TLS.Certificates[0]}, jobs.Options{})
	roots := x509.NewCertPool()
	roots.AddCert(lender.Certificate())
	r.client.Transport = &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}, ForceAttemptHTTP2: true}
	r.ask(http.StatusOK, "POST /", request(2, ""), "Host", lender.Certificate().DNSNames[0])
	r.finished(r.submit("time=1ms", exampleDay()))
}

func TestRequestsPastALimitAreRefused(t *testing.T) {
	t.Parallel()
	r := start(t, Options{Limits: Limits{Body: 1 << 20, Stops: 50}}, jobs.Options{})
	large := strings.Repeat(" ", 20<<20)
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	must(io.WriteString(packer, large))
	packer.Close()
	const tooLarge = http.StatusRequestEntityTooLarge
	r.refuses(tooLarge, "limit of 1 MiB", "POST /", large)
	r.refuses(tooLarge, "limit of 1 MiB", "POST /v1/jobs", io.MultiReader(strings.NewReader(large)))
	r.refuses(tooLarge, "limit of 1 MiB", "POST /v1/jobs", &packed, "Content-Encoding", "gzip")
	r.refuses(tooLarge, "limit of 50", "POST /v1/jobs", exampleDay())
	r.refuses(http.StatusUnsupportedMediaType, "gzip", "POST /", "{}", "Content-Encoding", "br")
	r.refuses(http.StatusMethodNotAllowed, "POST", "PUT /v1/jobs", nil)
	r.await("the memory to be given back", func() bool { return r.bodies.held.Load() == 0 })

	r = start(t, Options{Limits: Limits{Rate: 0.001}}, jobs.Options{})
	r.ask(http.StatusOK, "POST /", request(2, ""))
	r.refuses(http.StatusTooManyRequests, "posts a second", "POST /", request(2, ""))
}

func TestAClientThatFallsSilentIsCutOff(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	wants := map[net.Conn]string{}
	for sent, want := range map[string]string{
		"POST / HTTP/1.1\r\nHost: localhost\r\n":                            "",
		"POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{": "HTTP/1.1 408",
	} {
		conn := must(net.Dial("tcp", r.listener.Addr().String()))
		defer conn.Close()
		must(fmt.Fprint(conn, sent))
		wants[conn] = want
	}
	for conn, want := range wants {
		if got := string(must(io.ReadAll(conn))); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func FuzzForm(f *testing.F) {
	part := "--b\r\nContent-Disposition: form-data; name=%s\r\n\r\n%s\r\n"
	f.Add(fmt.Sprintf(part+part+part+"--b--", "stops; filename=fleet", "id", "fleet", "id", "time", "5s"), "fair=duty")
	f.Fuzz(func(t *testing.T, body, query string) {
		parameters, _ := url.ParseQuery(query)
		u, asked := &upload{files: files{}, names: map[string]string{}, parameters: parameters}, new(submission)
		if u.addForm(multipart.NewReader(strings.NewReader(body), "b"), dayParts) != nil ||
			setFlags(asked.flags(), u.parameters) != nil {
			return
		}
		if o := asked.options; len(u.files) != len(u.names) || o.Fleet+o.Durations+o.Distances+o.OSRM != "" {
			t.Errorf("the parts %q give %d files, and the options %+v", u.names, len(u.files), o)
		}
	})
}

package live

import (
	"cmp"
	"net"
	"net/http"
	"net/netip"
	"os"
	"slices"
	"strconv"
	"strings"
)

// A site is where the page is served, and the names that it answers to.
type site struct {
	url      string
	loopback bool
	names    []string // in lower case
}

func listen(address string) (net.Listener, site, error) {
	if _, err := strconv.Atoi(address); err == nil {
		address = ":" + address
	}
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, site{}, err
	}
	host = cmp.Or(host, "127.0.0.1")
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, site{}, err
	}
	return listener, newSite(host, netip.MustParseAddrPort(listener.Addr().String())), nil
}

func newSite(host string, bound netip.AddrPort) site {
	s := site{loopback: bound.Addr().IsLoopback(), names: []string{"localhost", strings.ToLower(host)}}
	if machine, err := os.Hostname(); err == nil && !s.loopback {
		s.names = append(s.names, strings.ToLower(machine))
	}
	if bound.Addr().IsUnspecified() {
		host = "localhost"
	}
	s.url = "http://" + net.JoinHostPort(host, strconv.Itoa(int(bound.Port()))) + "/"
	return s
}

// answersTo reports whether a Host header names this server. Any other name may be that of a web site which has
// pointed its DNS here in order to read the plan; a bare address cannot be. The port is free, for tunnels change it.
func (s site) answersTo(header string) bool {
	host, _, err := net.SplitHostPort(header)
	if err != nil {
		host = strings.Trim(header, "[]")
	}
	if address, err := netip.ParseAddr(host); err == nil {
		return address.IsLoopback() || !s.loopback
	}
	return slices.Contains(s.names, strings.ToLower(host))
}

func (s site) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("X-Frame-Options", "DENY")
		w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
		if !s.answersTo(r.Host) {
			http.Error(w, "this page is not served under that name; use its IP address", http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}

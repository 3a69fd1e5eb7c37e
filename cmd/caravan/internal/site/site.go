// Package site says where a server listens, and under which names it answers.
package site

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

// A Site is an address, and the names that lead to it.
type Site struct {
	host    string // as it was given
	address *net.TCPAddr
	names   []string
}

// At takes host:port, or a port of loopback. The site answers to the names too.
func At(address string, names ...string) (*Site, error) {
	if _, err := strconv.Atoi(address); err == nil {
		address = ":" + address
	}
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	s := &Site{host: cmp.Or(host, "127.0.0.1")}
	if s.address, err = net.ResolveTCPAddr("tcp", net.JoinHostPort(s.host, port)); err != nil {
		return nil, err
	}
	s.names = append([]string{"localhost", s.host}, names...)
	if machine, err := os.Hostname(); err == nil && !s.Loopback() {
		s.names = append(s.names, machine)
	}
	return s, nil
}

// Loopback reports whether only this machine can reach the site.
func (s *Site) Loopback() bool { return s.address.IP.IsLoopback() }

// Listen binds the address, and so settles a port of 0.
func (s *Site) Listen() (net.Listener, error) {
	listener, err := net.Listen("tcp", s.address.String())
	if err == nil {
		s.address.Port = int(netip.MustParseAddrPort(listener.Addr().String()).Port())
	}
	return listener, err
}

// URL returns what to open on this machine, without a path.
func (s *Site) URL(scheme string) string {
	host := s.host
	if s.address.IP.IsUnspecified() {
		host = "localhost"
	}
	return scheme + "://" + net.JoinHostPort(host, strconv.Itoa(s.address.Port))
}

// AnswersTo reports whether a Host header names this server. Any other name may be that of a web site which has
// pointed its DNS here in order to read the plan; a bare address cannot be. The port is free, for tunnels change it.
func (s *Site) AnswersTo(header string) bool {
	host, _, err := net.SplitHostPort(header)
	if err != nil {
		host = strings.Trim(header, "[]")
	}
	if address, err := netip.ParseAddr(host); err == nil && (address.IsLoopback() || !s.Loopback()) {
		return true
	}
	return slices.ContainsFunc(s.names, func(name string) bool { return strings.EqualFold(name, host) })
}

// KeepPrivate tells browsers not to store a reply, and to show it to no other site.
func KeepPrivate(header http.Header) {
	header.Set("Cache-Control", "no-store")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("X-Frame-Options", "DENY")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
}

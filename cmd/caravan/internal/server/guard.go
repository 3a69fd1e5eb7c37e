package server

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"strings"

	"github.com/caravan/caravan/cmd/caravan/internal/site"
)

// guard refuses a request that is not for this server, or not from one of its users.
func (s *Server) guard(e *exchange, r route) error {
	site.KeepPrivate(e.Header())
	if !s.answersTo(e.request.Host) {
		return refuse(http.StatusForbidden,
			"this server does not answer under that name; use its address, or start it with --allow-host")
	}
	if err := s.origins.check(e); err != nil {
		return err
	}
	if r.method == http.MethodPost && !s.rates.allow(e.request.RemoteAddr) {
		return refuse(http.StatusTooManyRequests, "this address is past the limit of %g posts a second", s.Limits.Rate)
	}
	if !r.open && !s.hasToken(e.request) {
		e.Header().Set("WWW-Authenticate", "Bearer")
		return refuse(http.StatusUnauthorized, "this server needs its token, in the header Authorization")
	}
	return nil
}

func (s *Server) answersTo(header string) bool {
	host, _, err := net.SplitHostPort(header)
	if err != nil {
		host = header
	}
	return s.site.AnswersTo(header) || s.Certificate != nil && s.Certificate.Leaf.VerifyHostname(host) == nil
}

// hasToken takes a bare token too, which is how openrouteservice's clients send their key.
func (s *Server) hasToken(r *http.Request) bool {
	given := r.Header.Get("Authorization")
	if scheme, rest, found := strings.Cut(given, " "); found && strings.EqualFold(scheme, "Bearer") {
		given = strings.TrimSpace(rest)
	}
	got, want := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(s.Token))
	return s.Token == "" || subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

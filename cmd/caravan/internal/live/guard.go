package live

import (
	"net"
	"net/http"

	"github.com/caravan/caravan/cmd/caravan/internal/site"
)

func listen(address string) (net.Listener, *site.Site, error) {
	s, err := site.At(address)
	if err != nil {
		return nil, nil, err
	}
	listener, err := s.Listen()
	return listener, s, err
}

func guard(s *site.Site, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if site.KeepPrivate(w.Header()); !s.AnswersTo(r.Host) {
			http.Error(w, "this page is not served under that name; use its IP address", http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}

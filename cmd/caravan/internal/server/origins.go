package server

import (
	"fmt"
	"net/http"
	"slices"
)

// origins are the sites whose pages may call the server from a visitor's browser. Other programs are not concerned.
type origins struct {
	allowed    []string
	protection *http.CrossOriginProtection
}

const anyOrigin = "*"

func newOrigins(allowed []string) (*origins, error) {
	o := &origins{allowed, http.NewCrossOriginProtection()}
	for _, origin := range allowed {
		if origin == anyOrigin {
			continue
		}
		if err := o.protection.AddTrustedOrigin(origin); err != nil {
			return nil, fmt.Errorf("--allow-origin: %w", err)
		}
	}
	return o, nil
}

// check tells a browser what a page may read. A browser sends a post before it asks, so that is refused here.
func (o *origins) check(e *exchange) error {
	if len(o.allowed) > 0 {
		e.Header().Set("Vary", "Origin")
	}
	switch origin := e.request.Header.Get("Origin"); {
	case slices.Contains(o.allowed, anyOrigin):
		share(e.Header(), anyOrigin)
	case slices.Contains(o.allowed, origin):
		share(e.Header(), origin)
	case o.protection.Check(e.request) != nil:
		return refuse(http.StatusForbidden, "the pages of other sites may not call this server; see --allow-origin")
	}
	return nil
}

func share(header http.Header, origin string) {
	header.Set("Access-Control-Allow-Origin", origin)
	header.Set("Access-Control-Allow-Headers",
		"Origin, X-Requested-With, Content-Type, Accept, Authorization, Content-Encoding, Idempotency-Key")
	header.Set("Access-Control-Expose-Headers", "Location, Retry-After, Content-Disposition, "+warningHeader)
}

package server

import (
	"net"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/time/rate"
)

// rates limit the posts of each address. They remember those that were heard last.
type rates struct {
	perSecond float64
	limiters  *lru.Cache[string, *rate.Limiter]
}

func newRates(perSecond float64) *rates {
	limiters, _ := lru.New[string, *rate.Limiter](4096) // only a size below 1 fails
	return &rates{perSecond, limiters}
}

// allow lets an address spend a second's share at once.
func (r *rates) allow(remote string) bool {
	host, _, _ := net.SplitHostPort(remote) // that of a TCP connection has a port
	limiter, known := r.limiters.Get(host)
	if !known {
		limiter = rate.NewLimiter(rate.Limit(r.perSecond), int(min(max(1, r.perSecond), 1e9)))
		if first, raced, _ := r.limiters.PeekOrAdd(host, limiter); raced {
			limiter = first
		}
	}
	return limiter.Allow()
}

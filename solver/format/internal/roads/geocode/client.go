package geocode

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/caravan/caravan/solver/format/internal/roads/router"
)

const (
	// publicHost allows one request a second: https://operations.osmfoundation.org/policies/nominatim/.
	publicHost = "nominatim.openstreetmap.org"
	userAgent  = "Caravan (vehicle routing; +https://github.com/caravan/caravan)"

	attempts     = 4
	firstPause   = 2 * time.Second // after a failure; it doubles with each
	longestPause = 5 * time.Minute
	maxReply     = 1 << 20 // twenty places take about 15 kB
	slowestRate  = 0.01
)

// A Client asks one server, one request at a time, however many searches share it.
type Client struct {
	endpoint *url.URL
	http     *http.Client
	gap      time.Duration // from an answer to the next request
	sleep    func(context.Context, time.Duration) error
	now      func() time.Time

	turn chan struct{} // is full while a search has the turn, and guards next
	next time.Time     // no request is made before then
}

// New takes the URL of a server or of its search, which may have parameters, and the most requests in a second.
func New(address string, rate float64) (*Client, error) {
	endpoint, err := router.ParseURL(address)
	switch {
	case err != nil:
		return nil, errors.New("it must be a URL such as http://localhost:8080")
	case !(rate >= slowestRate):
		return nil, fmt.Errorf("the rate must be at least %g requests a second", slowestRate)
	case rate > 1 && strings.EqualFold(strings.TrimSuffix(endpoint.Hostname(), "."), publicHost):
		return nil, errors.New(publicHost + " allows one request a second; a higher rate is for a server of your own")
	}
	if !strings.HasSuffix(strings.TrimSuffix(endpoint.Path, ".php"), "/search") {
		endpoint.Path += "/search"
	}
	// A redirect would send the addresses to a server that the user has not named.
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Client{
		endpoint: &endpoint, http: &http.Client{Timeout: time.Minute, CheckRedirect: stay},
		gap: time.Duration(float64(time.Second) / rate), sleep: sleep, now: time.Now, turn: make(chan struct{}, 1),
	}, nil
}

// Host names the server without any password or key that its URL holds.
func (c *Client) Host() string { return c.endpoint.Host }

// identity is as much of the URL as bears on the answers.
func (c *Client) identity() string {
	parameters := c.endpoint.Query()
	for _, name := range []string{"key", "api_key", "email"} {
		parameters.Del(name)
	}
	return c.endpoint.Host + c.endpoint.Path + "?" + parameters.Encode()
}

func sleep(ctx context.Context, length time.Duration) error {
	select {
	case <-time.After(length):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (c *Client) inTurn(ctx context.Context, work func() error) error {
	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
		return work()
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// A passingError may be gone at the next attempt.
type passingError struct {
	error
	pause time.Duration // what the server asked for
}

// search needs the turn. It tells of each request before it waits to make it.
func (c *Client) search(ctx context.Context, address string, tell func(pause time.Duration)) (answer, error) {
	for attempt := 0; ; attempt++ {
		if err := c.wait(ctx, tell); err != nil {
			return answer{}, err
		}
		found, err := c.ask(ctx, address)
		c.next = c.now().Add(c.gap)
		passing, passes := errors.AsType[*passingError](err)
		if ctx.Err() != nil && err != nil {
			return answer{}, context.Cause(ctx)
		} else if !passes {
			return found, err
		}
		c.next = c.now().Add(max(c.gap, passing.pause, firstPause<<attempt))
		if attempt == attempts-1 {
			return answer{}, fmt.Errorf("%w, after %d attempts", err, attempts)
		}
	}
}

func (c *Client) wait(ctx context.Context, tell func(pause time.Duration)) error {
	switch left := c.next.Sub(c.now()); {
	case left > longestPause:
		return fmt.Errorf("the server wants no more requests for %v; try again then", left.Round(time.Minute))
	case left > c.gap:
		tell(left)
	default:
		tell(0)
	}
	return c.sleep(ctx, c.next.Sub(c.now()))
}

func (c *Client) ask(ctx context.Context, address string) (answer, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.url(address), nil)
	if err != nil {
		return answer{}, router.WithoutURL(err)
	}
	request.Header.Set("User-Agent", userAgent)
	response, err := c.http.Do(request)
	if err != nil {
		return answer{}, &passingError{error: router.WithoutURL(err)}
	}
	defer response.Body.Close()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxReply))
	status := response.StatusCode
	refusal := fmt.Errorf("the server answers with HTTP %d", status)
	switch {
	case err != nil:
		return answer{}, &passingError{error: err}
	case status == http.StatusTooManyRequests, status >= http.StatusInternalServerError:
		return answer{}, &passingError{refusal, c.retryAfter(response.Header.Get("Retry-After"))}
	case status == http.StatusUnauthorized, status == http.StatusForbidden:
		return answer{}, fmt.Errorf("%w; it may want a key, or have blocked this machine", refusal)
	case status/100 == 3:
		return answer{}, fmt.Errorf("%w; no redirect is followed, so give the URL that it leads to", refusal)
	case status != http.StatusOK:
		return answer{}, fmt.Errorf("%w; is this the URL of a Nominatim server?", refusal)
	}
	return decode(body)
}

// retryAfter reads seconds, or a date.
func (c *Client) retryAfter(header string) time.Duration {
	if date, err := http.ParseTime(header); err == nil {
		return min(date.Sub(c.now()), 24*time.Hour)
	}
	seconds, _ := strconv.Atoi(header) // without one, the usual pause will do
	return time.Duration(max(0, min(seconds, 24*60*60))) * time.Second
}

// url asks for duplicates too: the server would take two far houses of the same name for one.
func (c *Client) url(address string) string {
	parameters := c.endpoint.Query()
	for name, value := range map[string]string{
		"q": address, "format": "json", "addressdetails": "1", "dedupe": "0", "limit": "20",
	} {
		parameters.Set(name, value)
	}
	u := *c.endpoint
	u.RawQuery = parameters.Encode()
	return u.String()
}

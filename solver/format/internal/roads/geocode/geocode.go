// Package geocode turns addresses into positions, by the search of a Nominatim server. It takes a match only if that
// fits the address and has no rival.
package geocode

import (
	"context"
	"fmt"
	"slices"
	"time"
	"unicode/utf8"
)

// longestAddress is in characters.
const longestAddress = 300

// A Point is in degrees.
type Point struct {
	Lat float64 `json:"lat"`
	Lon float64 `json:"lon"`
}

// A Search is for the addresses of one day.
type Search struct {
	Addresses []string
	// Areas says that the addresses are meant to be no more than towns or postcodes.
	Areas bool
	// Others are the day's positions that are known.
	Others []Point
	// Cache, if set, is the folder that keeps the server's answers.
	Cache string
	// Progress, if set, is called before each request, with how many of the addresses that the cache lacks are done. The
	// pause is how long the server has to be left alone, if it has failed or said so.
	Progress func(done, total int, pause time.Duration)
}

// A Result has a verdict for each address of a search.
type Result struct {
	Verdicts []Verdict
	// Credit is what the server says of its data's licence.
	Credit string
	// CacheErr says why an answer could not be kept.
	CacheErr error
}

// Find asks about each address once, unless the cache has it.
func (c *Client) Find(ctx context.Context, s Search) (*Result, error) {
	defer c.http.CloseIdleConnections()
	result := &Result{Verdicts: make([]Verdict, len(s.Addresses))}
	answers, err := c.answers(ctx, s, result)
	if err != nil {
		return nil, fmt.Errorf("the geocoder at %s: %w", c.Host(), err)
	}
	for i, address := range s.Addresses {
		if tooLong(address) {
			result.Verdicts[i].Doubt = fmt.Sprintf("it is longer than the limit of %d characters", longestAddress)
			continue
		}
		found := answers[Key(address)]
		if result.Verdicts[i] = judge(address, s.Areas, found.Places); found.Credit != "" {
			result.Credit = found.Credit
		}
	}
	doubtStrays(result.Verdicts, s.Others)
	return result, nil
}

func tooLong(address string) bool { return utf8.RuneCountInString(address) > longestAddress }

// answers returns what the server says of each address, by its key.
func (c *Client) answers(ctx context.Context, s Search, result *Result) (map[string]answer, error) {
	kept := cache{folder: s.Cache, server: c.identity(), now: time.Now}
	answers := map[string]answer{}
	var open []string
	for _, address := range slices.DeleteFunc(slices.Clone(s.Addresses), tooLong) {
		key := Key(address)
		if _, seen := answers[key]; seen {
			continue
		}
		var known bool
		if answers[key], known = kept.load(key); !known {
			open = append(open, address)
		}
	}
	for done, address := range open {
		tell := func(pause time.Duration) {
			if s.Progress != nil {
				s.Progress(done, len(open), pause)
			}
		}
		err := c.inTurn(ctx, func() (err error) {
			key := Key(address)
			found, known := kept.load(key) // another search may have asked meanwhile
			if !known {
				if found, err = c.search(ctx, address, tell); err == nil && result.CacheErr == nil {
					result.CacheErr = kept.store(key, found)
				}
			}
			answers[key] = found
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return answers, nil
}

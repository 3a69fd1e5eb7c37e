// Package testgeocoder stands in for a Nominatim server, with a map of one town.
package testgeocoder

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"sync"
	"testing"
)

// A Server knows the houses 1 to 99 of Mill Lane in Aton, NN1 2AB. House 7 is at latitude 52.007 and longitude -0.9.
// For a higher number it gives the street, and for any other address nothing.
type Server struct {
	URL string

	mu    sync.Mutex
	asked []string
}

var millLane = regexp.MustCompile(`(?i)^(\d*) ?Mill Lane ?(\d*)`)

// Start returns a server that lasts as long as the test. It calls before, unless that is nil, ahead of each answer.
func Start(t testing.TB, before func(address string)) *Server {
	s := &Server{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		address := r.FormValue("q")
		s.mu.Lock()
		s.asked = append(s.asked, address)
		s.mu.Unlock()
		if before != nil {
			before(address)
		}
		fmt.Fprint(w, answer(address))
	}))
	t.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

func answer(address string) string {
	match := millLane.FindStringSubmatch(address)
	if match == nil {
		return "[]"
	}
	if house := match[1] + match[2]; house != "" && len(house) <= 2 {
		return fmt.Sprintf(`[{"licence":"A made-up map","lat":"52.%03s0000","lon":"-0.9000000","class":"place",
			"place_rank":30,"name":"","display_name":"%[1]s, Mill Lane, Aton, NN1 2AB",
			"address":{"house_number":%[1]q,"road":"Mill Lane","town":"Aton","postcode":"NN1 2AB"}}]`, house)
	}
	return `[{"licence":"A made-up map","lat":"52.0500000","lon":"-0.9000000","class":"highway","place_rank":26,
		"name":"Mill Lane","display_name":"Mill Lane, Aton","address":{"road":"Mill Lane","town":"Aton"}}]`
}

// Asked returns the addresses that have been asked about since the last call.
func (s *Server) Asked() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	asked := slices.Clone(s.asked)
	s.asked = nil
	return asked
}

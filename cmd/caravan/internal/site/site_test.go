package site

import (
	"strings"
	"testing"
)

func TestAPortAloneMeansLoopback(t *testing.T) {
	for _, address := range []string{"0", ":0", "127.0.0.1:0"} {
		s, err := At(address)
		if err != nil {
			t.Fatal(err)
		}
		listener, err := s.Listen()
		if err != nil {
			t.Fatal(err)
		}
		listener.Close()
		if bound := listener.Addr().String(); !strings.HasPrefix(bound, "127.0.0.1:") || s.URL("http") != "http://"+bound {
			t.Errorf("%q binds %s, and is announced as %s", address, bound, s.URL("http"))
		}
	}
}

func TestAServerOpenToOthersAnswersToAddressesAndItsGivenNames(t *testing.T) {
	s, err := At("192.0.2.1:80", "Planner.example")
	if err != nil || s.Loopback() {
		t.Fatal(s, err)
	}
	for host, want := range map[string]bool{"planner.example:80": true, "192.0.2.7": true, "rebound.example": false} {
		if s.AnswersTo(host) != want {
			t.Errorf("%s: want %v", host, want)
		}
	}
}

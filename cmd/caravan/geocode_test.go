package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/internal/testgeocoder"
	"github.com/caravan/caravan/solver/format"
)

const addressDay = "id,address\nDepot,1 Mill Lane\nBakery,7 Mill Lane\nFarm,700 Mill Lane\n"

func TestADispatcherCorrectsAnAddressOnce(t *testing.T) {
	t.Parallel()
	folder, server := t.TempDir(), testgeocoder.Start(t, nil)
	stops, copied := filepath.Join(folder, "stops.csv"), filepath.Join(folder, "stops.located.csv")
	writeFile(t, stops, addressDay)
	flags := " --geocode-rate 1000 --cache cache --geocode " + server.URL
	solve := "solve stops.csv --iterations 10 -o routes.csv" + flags

	caravan(t, folder, "solve stops.csv").exits(exitBadInput).says(`stops.csv:1: .* no positions.*--geocode URL`)
	for range 2 {
		caravan(t, folder, solve).exits(exitBadInput).says(`(?s)stops.csv:4: "700 Mill Lane".*lines of stops.located.csv`)
	}
	if asked := server.Asked(); len(asked) != 3 {
		t.Errorf("two runs asked for %q", asked)
	}
	corrected := strings.Replace(readFile(t, copied), "Lane,,,", "Lane,52.06,-0.9,", 1)
	writeFile(t, copied, corrected)
	caravan(t, folder, solve).exits(exitOK).says("3 positions from stops.located.csv")
	caravan(t, folder, "check stops.csv routes.csv"+flags).exits(exitOK)
	caravan(t, folder, "check stops.located.csv routes.csv").exits(exitOK)
	caravan(t, folder, solve+" -o stops.located.csv").exits(exitBadInput).says("keeps the positions there")

	writeFile(t, stops, addressDay+"Inn,9 Mill Lane\n")
	caravan(t, folder, solve).exits(exitOK).says("The positions are in stops.located-2.csv")
	if asked := server.Asked(); !slices.Equal(asked, []string{"9 Mill Lane"}) || readFile(t, copied) != corrected ||
		readFile(t, stops) != addressDay+"Inn,9 Mill Lane\n" ||
		!strings.Contains(readFile(t, folder, "routes.csv"), "52.06") {
		t.Errorf("the next day asked for %q, or changed a file, or lost the correction", asked)
	}
}

func TestCopiesAreNumberedAndTheLastChangedIsFirst(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	path := func(name string) string { return filepath.Join(folder, name) }
	for i, name := range []string{"a.csv", "a.located-3.csv", "a.located.csv", "a.located-9.xlsx", "b.located-7.csv"} {
		writeFile(t, path(name), "")
		if err := os.Chtimes(path(name), time.Time{}, time.Unix(int64(1e9+10*i), 0)); err != nil {
			t.Fatal(err)
		}
	}
	for name, later := range map[string][]string{
		"a.csv":           {path("a.located.csv"), path("a.located-3.csv")},
		"a.located.csv":   {path("a.located-3.csv")},
		"a.located-3.csv": nil,
	} {
		if got, err := findCopies(path(name), nil); !slices.Equal(got.later, later) || got.next != path("a.located-4.csv") {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestTheClockStandsStillWhileAddressesAreLookedUp(t *testing.T) {
	t.Parallel()
	times := make(chan time.Time, 3)
	geocoder, err := format.NewGeocoder(testgeocoder.Start(t, func(string) { times <- time.Now() }).URL, 100)
	if err != nil {
		t.Fatal(err)
	}
	stops, began := filepath.Join(t.TempDir(), "stops.csv"), time.Now()
	writeFile(t, stops, addressDay)
	a := &app{began: began, quiet: true, log: &console{w: new(transcript)}}
	if err := a.locate(t.Context(), stops, format.Options{Geocoder: geocoder}, nil); err != nil {
		t.Fatal(err)
	}
	first, _, last := <-times, <-times, <-times
	if a.began.Sub(began) < last.Sub(first) {
		t.Errorf("the clock stood for %v, but the requests took %v", a.began.Sub(began), last.Sub(first))
	}
}

func TestABadGeocoderIsRefusedWithoutItsKey(t *testing.T) {
	t.Parallel()
	said := caravan(t, t.TempDir(), "solve stops.csv --geocode localhost/?key=hush").exits(exitBadInput).output()
	if !strings.Contains(said, "must be a URL") || strings.Contains(said, "hush") {
		t.Error(said)
	}
}

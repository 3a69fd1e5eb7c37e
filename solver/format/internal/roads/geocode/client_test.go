package geocode

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"
)

const oneHouse = `[{"licence":"Made up","lat":"52.0000000","lon":"5.0000000","class":"place","place_rank":30,"name":"",
	"display_name":"12, High Street, Aton","address":{"house_number":"12","road":"High Street","town":"Aton"}}]`

// A rig is a client and its server, on a clock that moves only when the client sleeps.
type rig struct {
	*Client
	mu       sync.Mutex
	clock    time.Time
	requests []*http.Request
	times    []time.Duration
}

var dawn = time.Date(2030, time.May, 17, 6, 0, 0, 0, time.UTC)

// newRig answers with a house, unless the handler, which gets the request's number, has answered.
func newRig(t *testing.T, suffix string, handle func(n int, w http.ResponseWriter) bool) *rig {
	r := &rig{clock: dawn}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.requests, r.times = append(r.requests, request), append(r.times, r.clock.Sub(dawn))
		if handle == nil || !handle(len(r.requests), w) {
			fmt.Fprint(w, oneHouse)
		}
	}))
	t.Cleanup(server.Close)
	var err error
	if r.Client, err = New(server.URL+suffix, 1); err != nil {
		t.Fatal(err)
	}
	r.now = func() time.Time { return r.clock }
	r.sleep = func(ctx context.Context, length time.Duration) error {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.clock = r.clock.Add(max(0, length))
		return ctx.Err()
	}
	return r
}

func (r *rig) find(t *testing.T, cache string, addresses ...string) *Result {
	t.Helper()
	result, err := r.Find(t.Context(), Search{Addresses: addresses, Cache: cache})
	if err != nil {
		t.Error(err)
	}
	return result
}

func refuse(status int, retryAfter string, w http.ResponseWriter) bool {
	w.Header().Set("Retry-After", retryAfter)
	w.WriteHeader(status)
	return true
}

func TestARequestNamesTheProgramAndKeepsTheURLsParameters(t *testing.T) {
	for _, path := range []string{"", "/", "/search", "/v1/search.php"} {
		r := newRig(t, path+"?countrycodes=gb&format=xml", nil)
		r.find(t, "", "12 High Street & Co", "12  HIGH street, co", strings.Repeat("x", 301))
		got := r.requests[0]
		want := "addressdetails=1&countrycodes=gb&dedupe=0&format=json&limit=20&q=12+High+Street+%26+Co"
		if len(r.requests) != 1 || got.URL.RawQuery != want || strings.Count(got.URL.Path, "/search") != 1 ||
			!strings.HasPrefix(got.UserAgent(), "Caravan") {
			t.Errorf("%d requests; the first is %v by %s", len(r.requests), got.URL, got.UserAgent())
		}
	}
}

func TestSearchesShareOneRateAndOneCache(t *testing.T) {
	r, cache := newRig(t, "", nil), t.TempDir()
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() { r.find(t, cache, "12 High Street", fmt.Sprint(i, " Mill Lane")) })
	}
	group.Wait()
	if len(r.times) != 9 {
		t.Errorf("%d requests for 9 addresses", len(r.times))
	}
	for i, at := range r.times {
		if at != time.Duration(i)*time.Second {
			t.Fatalf("requests were made at %v", r.times)
		}
	}
}

func TestTheServersPausesAreKept(t *testing.T) {
	r := newRig(t, "", func(n int, w http.ResponseWriter) bool {
		date := dawn.Add(100 * time.Second).Format(http.TimeFormat)
		return n == 1 && refuse(429, "30", w) || n == 2 && refuse(503, date, w) ||
			n == 3 && refuse(502, "", w) || n == 5 && refuse(429, "3600", w)
	})
	if v := r.find(t, "", "12 High Street").Verdicts[0]; v.Doubt != "" {
		t.Error(v.Doubt)
	}
	for range 2 {
		_, err := r.Find(t.Context(), Search{Addresses: []string{"1 Mill Lane"}})
		if !strings.Contains(fmt.Sprint(err), "1h0m") {
			t.Errorf("got %v", err)
		}
	}
	const s = time.Second
	if want := []time.Duration{0, 30 * s, 100 * s, 108 * s, 109 * s}; !reflect.DeepEqual(r.times, want) {
		t.Errorf("requests were made at %v, want %v", r.times, want)
	}
}

func TestAFailureIsNoMissingAddressAndTellsNoSecret(t *testing.T) {
	for want, handle := range map[string]func(http.ResponseWriter){
		"after 4 attempts":   func(w http.ResponseWriter) { refuse(500, "", w) },
		"blocked":            func(w http.ResponseWriter) { refuse(403, "", w) },
		"no redirect":        func(w http.ResponseWriter) { w.Header().Set("Location", "/other"); refuse(302, "", w) },
		"not from Nominatim": func(w http.ResponseWriter) { fmt.Fprint(w, `{"error":"x"}`) },
		"Nominatim's search": func(w http.ResponseWriter) { fmt.Fprint(w, strings.Replace(oneHouse, "52.0", "152.0", 1)) },
		"EOF":                func(http.ResponseWriter) { panic(http.ErrAbortHandler) },
	} {
		r, cache := newRig(t, "?key=hush", func(_ int, w http.ResponseWriter) bool { handle(w); return true }), t.TempDir()
		_, err := r.Find(t.Context(), Search{Addresses: []string{"12 High Street"}, Cache: cache})
		kept, _ := os.ReadDir(cache)
		if said := fmt.Sprint(err); !strings.Contains(said, want) || strings.Contains(said, "hush") || len(kept) > 0 {
			t.Errorf("got %v and %d files, want %q", err, len(kept), want)
		}
	}
}

func TestASearchThatIsCutOffLosesNoAnswer(t *testing.T) {
	r, cache := newRig(t, "", nil), t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	addresses := []string{"1 Mill Lane", "2 Mill Lane", "3 Mill Lane"}
	_, err := r.Find(ctx, Search{Addresses: addresses, Cache: cache, Progress: func(done, _ int, _ time.Duration) {
		if done == 2 {
			cancel()
		}
	}})
	if r.find(t, cache, addresses...); !errors.Is(err, context.Canceled) || len(r.requests) != 3 {
		t.Errorf("got %v, and %d requests in all", err, len(r.requests))
	}
}

func TestACacheThatCannotBeWrittenIsReported(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	result := newRig(t, "", nil).find(t, file, "12 High Street")
	if result.CacheErr == nil || result.Verdicts[0].Doubt != "" {
		t.Errorf("got %+v", result)
	}
}

func TestNewRefusesWhatItCannotKeep(t *testing.T) {
	for address, rate := range map[string]float64{"localhost:8080": 1, "http://localhost": 0, "https://" + publicHost: 2} {
		if _, err := New(address, rate); err == nil {
			t.Errorf("%s is taken at the rate %g", address, rate)
		}
	}
}

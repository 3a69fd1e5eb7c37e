package osrm

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

// island is the longitude to which no road leads.
const island = 7

// tableService answers as OSRM's documentation of its table service says. A leg takes 1000 seconds for each degree of
// its start's longitude and one for each of its end's, and is ten times as many metres.
func tableService(maxSide int) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		places := strings.Split(strings.TrimPrefix(r.URL.Path, "/table/v1/driving/"), ";")
		from, to := longitudes(r, "sources", places), longitudes(r, "destinations", places)
		if len(from)*len(to) > maxSide*maxSide {
			http.Error(w, `{"code": "TooBig", "message": "Too many table coordinates"}`, http.StatusBadRequest)
			return
		}
		durations, distances := make([][]*float64, len(from)), make([][]*float64, len(from))
		for i, a := range from {
			durations[i], distances[i] = make([]*float64, len(to)), make([]*float64, len(to))
			for j, b := range to {
				if b != island {
					durations[i][j], distances[i][j] = new(1000*a+b), new(10*(1000*a+b))
				}
			}
		}
		answer := map[string]any{"code": "Ok", "durations": durations}
		if strings.Contains(r.URL.RawQuery, "annotations=duration,distance") {
			answer["distances"] = distances
		}
		_ = json.NewEncoder(w).Encode(answer)
	}
}

// longitudes reads a list of indexes by hand, since net/url drops a parameter that holds semicolons.
func longitudes(r *http.Request, key string, places []string) (values []float64) {
	_, list, _ := strings.Cut(r.URL.RawQuery, key+"=")
	list, _, _ = strings.Cut(list, "&")
	for word := range strings.SplitSeq(list, ";") {
		index, _ := strconv.Atoi(word)
		lon, _, _ := strings.Cut(places[index], ",")
		value, _ := strconv.ParseFloat(lon, 64)
		values = append(values, value)
	}
	return values
}

func table(t *testing.T, handler http.HandlerFunc, n int) (*Roads, error) {
	t.Helper()
	server := httptest.NewServer(handler)
	defer server.Close()
	client, err := New(strings.Replace(server.URL, "//", "//user:secret@", 1) + "/?key=secret")
	if err != nil {
		t.Fatal(err)
	}
	client.pause = time.Millisecond
	stops := make([]vrp.Stop, n)
	for i := range stops {
		stops[i] = vrp.Stop{X: float64(i), Y: 50}
	}
	return client.Table(t.Context(), stops)
}

func TestBlocksMakeUpTheWholeTableOnAServerOfAnySize(t *testing.T) {
	for _, maxSide := range []int{100, 25} {
		roads, err := table(t, tableService(maxSide), 130)
		if err != nil {
			t.Fatal(err)
		}
		for from, row := range roads.Seconds {
			for to, seconds := range row {
				want := float64(1000*from + to)
				if to == island {
					want = math.Inf(1)
				}
				if seconds != want || roads.Metres[from][to] != 10*want {
					t.Fatalf("from %d to %d is %v s and %v m, want %v s", from, to, seconds, roads.Metres[from][to], want)
				}
			}
		}
	}
}

func TestPassingFailuresAreRetried(t *testing.T) {
	var calls atomic.Int32
	roads, err := table(t, func(w http.ResponseWriter, r *http.Request) {
		switch calls.Add(1) {
		case 1:
			panic(http.ErrAbortHandler)
		case 2:
			w.WriteHeader(http.StatusTooManyRequests)
		case 3:
			w.WriteHeader(http.StatusBadGateway)
		default:
			tableService(100)(w, r)
		}
	}, 2)
	if err != nil || roads.Seconds[1][0] != 1000 {
		t.Fatalf("got %v, %v", roads, err)
	}
}

func TestLastingFailuresAreNamedWithoutSecrets(t *testing.T) {
	for _, c := range []struct {
		status     int
		body, want string
		calls      int32
	}{
		{http.StatusServiceUnavailable, "", "HTTP 503 (tried 4 times)", 4},
		{http.StatusBadRequest, `{"code": "NoSegment", "message": "Could not find a segment"}`, "NoSegment", 1},
		{http.StatusBadRequest, `{"code": "TooBig"}`, "too big", 3},
		{http.StatusOK, `<html>`, "not from OSRM", 1},
		{http.StatusOK, `{"code": "Ok", "durations": [[0, 1]]}`, "lacks durations", 1},
		{http.StatusOK, `{"code": "Ok", "durations": [[0, 1], [1, 0]]}`, "lacks distances", 1},
		{http.StatusFound, "", "HTTP 302", 1},
	} {
		var calls atomic.Int32
		_, err := table(t, func(w http.ResponseWriter, _ *http.Request) {
			calls.Add(1)
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(c.status)
			fmt.Fprint(w, c.body)
		}, 2)
		if message := fmt.Sprint(err); !strings.Contains(message, c.want) || strings.Contains(message, "secret") {
			t.Errorf("got %v, want %q", err, c.want)
		}
		if calls.Load() != c.calls {
			t.Errorf("%q took %d requests, want %d", c.want, calls.Load(), c.calls)
		}
	}
}

func FuzzReply(f *testing.F) {
	f.Add([]byte(`{"code":"Ok", "durations": [[0, -0.1], [null, 0]], "distances": [[0, 1], [2, 0]], "sources": [{}, {}]}`))
	f.Fuzz(func(t *testing.T, body []byte) {
		fetch := fetch{roads: &Roads{vrp.NewMatrix(2), vrp.NewMatrix(2), make([]float64, 2)}}
		if fetch.take(block{span{0, 2}, span{0, 2}}, http.StatusOK, body) != nil {
			return
		}
		in := vrp.Instance{Stops: make([]vrp.Stop, 2), Durations: fetch.roads.Seconds, Distances: fetch.roads.Metres}
		if err := in.Validate(); err != nil {
			t.Error(err)
		}
	})
}

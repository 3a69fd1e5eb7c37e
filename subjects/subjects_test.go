package subjects_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

var update = flag.Bool("update", false, "write the wire vectors")

// A vector is a message, whose committed bytes actors in every language are tested against.
type vector struct {
	name   string
	value  any
	data   []byte
	decode func([]byte) (any, error)
}

func message[M subjects.Message](name string, m M) vector {
	return vector{name, m, subjects.Marshal(m), func(data []byte) (any, error) { return subjects.Unmarshal[M](data) }}
}

func instance(name string, in *vrp.Instance) vector {
	return vector{name, in, subjects.PackInstance(in), func(data []byte) (any, error) {
		return subjects.UnpackInstance(data)
	}}
}

// vectors names each by its folder, which is its version.
func vectors() (all []vector) {
	for version, list := range [][]vector{plainVectors(), richVectors()} {
		for _, v := range list {
			v.name = filepath.Join(fmt.Sprint("v", version+1), v.name)
			all = append(all, v)
		}
	}
	return all
}

func plainVectors() []vector {
	routes, arcs := subjects.Routes{{1, 300, 70000}, {2}}, subjects.Arcs{{From: 0, To: 1}, {From: 1, To: 300}}
	return []vector{
		message("announcement", subjects.Announcement{
			Run: "R1", Config: "version: 1\n", Seed: math.MaxUint64, Span: 30 * time.Second, Clock: time.Second,
			End: 30 * time.Second, Size: 3, Digest: "ab12", Bucket: "caravan-instance-R1",
		}),
		message("fetch", subjects.Fetch{Offset: 1 << 20}),
		message("chunk", subjects.Chunk{Data: []byte{0, 1, 255}}),
		message("request", subjects.Request{
			Actor: "mine/1", Method: "mine", Seq: 7, Start: subjects.Draw, Duration: 50 * time.Millisecond, Obey: true,
		}),
		message("reply", subjects.Reply{
			Turn: 9, Clock: time.Second, End: 4 * time.Second, Progress: 0.25, Duration: 50 * time.Millisecond,
			Routes: routes, Mate: subjects.Routes{{2, 1}}, Phase: 2, Prohibited: arcs,
			Cooling: subjects.Cooling{To: 1, Effort: 0.001},
		}),
		message("reply-part", subjects.Reply{
			Turn: 10, Clock: 3 * time.Second, End: 4 * time.Second, Progress: 0.75, Duration: 50 * time.Millisecond,
			Routes: routes, Lease: &subjects.Lease{Unserved: []int{5}, Vehicles: 3}, Phase: 4, Fixed: arcs,
			Cooling: subjects.Cooling{From: 0.5, To: 0.625, Effort: 0.25},
		}),
		message("reply-done", subjects.Reply{Done: true, Clock: time.Second, End: time.Second, Progress: 1}),
		message("offer", subjects.Offer{
			Actor: "mine/1", Method: "mine", Turn: 9, Routes: routes, Vehicles: 2, Distance: 12.5,
		}),
		message("report", subjects.Report{Actor: "mine/1", Turn: 10, GivenUp: arcs[:1], Current: routes}),
		message("event-improvement", subjects.Event{Improvement: &subjects.Improvement{
			At: time.Second, Actor: "mine/1", Unserved: 1, Vehicles: 2, Distance: 12.5, Routes: routes,
		}}),
		message("event-guidance", subjects.Event{Guidance: &subjects.Guidance{
			At: time.Second, Actor: "mine/1", Phase: 3, Fixed: arcs,
		}}),
		message("event-status", subjects.Event{Status: &subjects.Status{
			At: time.Second, Length: time.Second, Progress: 1, Done: true, Phase: 1, Entropy: 0.5, Adults: 3, Training: 1,
			Actors:  []subjects.Contribution{{Actor: "mine/1", Method: "mine", Turns: 4, Sent: 3, Kept: 2, Bests: 1}},
			Phases:  []subjects.PhaseTotals{{Patterns: 2, Empty: 1, Arcs: 5, Shortest: 2, Longest: 3, GivenUp: 1}},
			Dropped: subjects.Dropped{Garbage: 1, Late: 2},
		}}),
		instance("instance", &vrp.Instance{Capacity: 10, Vehicles: 2, Speed: 0.5, Rounding: vrp.DIMACS, Stops: []vrp.Stop{
			{ID: "depot"}, {ID: "Café", X: -1.5, Y: 3, Demand: 2, Service: 5, Window: &vrp.Window{Open: 1, Close: 90}},
		}}),
		instance("instance-matrix", &vrp.Instance{
			Objective: vrp.Distance, Geometry: vrp.NoCoordinates, Stops: []vrp.Stop{{ID: "0"}, {ID: "1"}},
			Distances: vrp.Matrix{{0, 700}, {math.Inf(1), 0}}, Durations: vrp.Matrix{{0, 1.25}, {2, 0}},
		}),
	}
}

// readable returns msgpack as JSON, with bytes in base64 and infinity as "inf".
func readable(t *testing.T, data []byte) []byte {
	var spell func(any) any
	spell = func(value any) any {
		switch v := value.(type) {
		case map[string]any:
			for key := range v {
				v[key] = spell(v[key])
			}
		case []any:
			for i := range v {
				v[i] = spell(v[i])
			}
		case float64:
			if math.IsInf(v, 1) {
				return "inf"
			}
		}
		return value
	}
	var value any
	if err := msgpack.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(spell(value))
	if err != nil {
		t.Fatal(err)
	}
	return append(text, '\n')
}

func TestMessagesMatchTheCommittedVectors(t *testing.T) {
	for _, v := range vectors() {
		for extension, want := range map[string][]byte{".msgpack": v.data, ".json": readable(t, v.data)} {
			path := filepath.Join("testdata", v.name+extension)
			if *update {
				if err := os.WriteFile(path, want, 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if committed, err := os.ReadFile(path); err != nil || !bytes.Equal(committed, want) {
				t.Errorf("%s is not what is sent now (%v)", path, err)
			}
		}
		if got, err := v.decode(v.data); err != nil || !reflect.DeepEqual(got, v.value) {
			t.Errorf("%s came back as %+v, %v", v.name, got, err)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for _, v := range vectors() {
		for n := range len(v.data) {
			if _, err := v.decode(v.data[:n]); err == nil {
				t.Fatalf("%d bytes of %s were taken", n, v.name)
			}
		}
	}
}

func TestLengthsAndNestingAreBoundedBeforeDecoding(t *testing.T) {
	const routes = "\x81\xa6routes"
	for want, data := range map[string]string{
		"cut short":          routes + "\xdd\xff\xff\xff\xff",
		"too many values":    routes + "\xdd\x00\x20\x00\x00" + strings.Repeat("\x90", 0x200000),
		"longer than":        routes + "\xdd\x00\x02\x00\x00" + strings.Repeat("\x90", 0x20000),
		"nested too deeply":  "\x81\xa1x" + strings.Repeat("\x91", 100_000) + "\x01",
		"not a msgpack map":  "\x93\x01\x02\x03",
		"follow the message": "\x80\x00",
		"not used":           "\x81\xa1x\xd4\x01\x01",
		"larger than":        strings.Repeat("\x80", subjects.MaxSize+1),
	} {
		if _, err := subjects.Unmarshal[subjects.Offer]([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestUnknownKeysAreSkippedAndAnyNumberIsAFloat(t *testing.T) {
	data, _ := msgpack.Marshal(map[string]any{"later": []any{map[string]int{"a": 1}}, "distance": 12, "routes": nil})
	if got, err := subjects.Unmarshal[subjects.Offer](data); err != nil || got.Distance != 12 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAnUnpackedInstanceIsValid(t *testing.T) {
	packed := subjects.PackInstance(&vrp.Instance{Stops: []vrp.Stop{{Demand: 1}}})
	if _, err := subjects.UnpackInstance(packed); err == nil {
		t.Error("a depot with demand was taken")
	}
}

func TestNamesCannotReachIntoSubjectsOrTerminals(t *testing.T) {
	for _, name := range []string{"", "a b", "a*", ">", "\x1b[2J", "é", strings.Repeat("a", 65)} {
		if subjects.ValidName(name) || subjects.Run(name).Valid() {
			t.Errorf("%q is valid", name)
		}
	}
	if !subjects.ValidName("tabu/2@host.a") || subjects.Run("a.b").Valid() || !subjects.Run("a_B-1").Valid() {
		t.Error("a dot is for an actor, and not for a run")
	}
}

func FuzzDecoders(f *testing.F) {
	all := vectors()
	for _, v := range all {
		f.Add(v.data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, v := range all {
			_, _ = v.decode(data)
		}
		if offer, err := subjects.Unmarshal[subjects.Offer](data); err == nil {
			once := subjects.Marshal(offer)
			again, err := subjects.Unmarshal[subjects.Offer](once)
			if err != nil || !bytes.Equal(subjects.Marshal(again), once) {
				t.Errorf("%+v came back as %+v, %v", offer, again, err)
			}
		}
	})
}

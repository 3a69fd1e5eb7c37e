package geocode

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"time"
)

const sampleKey = "12 high street aton"

func sampleCache(age time.Duration) cache {
	return cache{"testdata/cache-v1", "localhost:8080/search?", func() time.Time { return dawn.Add(age) }}
}

func TestTheFirstVersionOfTheCacheIsStillRead(t *testing.T) {
	c := sampleCache(shelfLife)
	found, known := c.load(Key("12 High Street, Aton"))
	if !known || judge("12 High Street, Aton", false, found.Places).Doubt != "" ||
		found.Places[0].Point != (Point{52, 5}) {
		t.Fatalf("got %+v", found)
	}
	if _, known := sampleCache(shelfLife + time.Second).load(sampleKey); known {
		t.Error("a stale answer is used")
	}
	if c.server += "countrycodes=nl"; c.path(sampleKey) == sampleCache(0).path(sampleKey) {
		t.Error("another search shares the answer")
	}
}

func sampleEntry(t testing.TB) []byte {
	data, err := os.ReadFile(filepath.FromSlash(sampleCache(0).path(sampleKey)))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestADamagedOrLaterEntryIsPassedOver(t *testing.T) {
	data := sampleEntry(t)
	for _, other := range [][]byte{
		nil, data[:len(data)/2], bytes.Replace(data, []byte(`"version":1`), []byte(`"version":2`), 1),
		bytes.Replace(data, []byte(`"lat":52`), []byte(`"lat":520`), 1),
	} {
		if _, known := sampleCache(0).decode(sampleKey, other); known {
			t.Errorf("took %s", other)
		}
	}
}

func FuzzCache(f *testing.F) {
	f.Add(sampleEntry(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		found, _ := sampleCache(0).decode(sampleKey, data)
		if v := judge(sampleKey, false, found.Places); v.Doubt == "" && !v.Places[0].sound() {
			t.Errorf("took %+v", v)
		}
	})
}

package bench

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

// finished returns a benchmark of three instances, two configurations and two seeds, with made-up results.
func finished() *benchmark {
	b := &benchmark{
		Options: Options{Seeds: []uint64{1, 2}, Time: time.Second, Threads: 2},
		configs: []*config{{name: "a", digest: "a"}, {name: "=b", digest: "b"}},
		ledger:  &ledger{results: map[trial]result{}},
	}
	add := func(name string, best vrp.Score, runs ...vrp.Score) {
		in := newInstance(name+".txt", &vrp.Instance{Stops: make([]vrp.Stop, 101)})
		in.digest, in.best = name, &best
		b.instances = append(b.instances, in)
		for i, run := range runs {
			b.ledger.results[b.trial(in, b.configs[i/2], b.Seeds[i%2])] = result{
				Vehicles: run.Vehicles, Distance: run.Distance, Seconds: 1,
			}
		}
	}
	s := func(vehicles int, distance float64) vrp.Score {
		return vrp.Score{Vehicles: vehicles, Distance: distance}
	}
	add("r101", s(10, 100), s(10, 102), s(10, 104), s(10, 101), s(11, 90))
	add("c201", s(3, 50.001), s(3, 50), s(3, 50), s(3, 50), s(3, 50))
	add("r102", s(20, 200), s(20, 202), s(21, 180), s(20, 200), s(20, 204))
	return b
}

func TestTablesGiveClassMeansTotalsAndGapsAtEqualFleets(t *testing.T) {
	var got strings.Builder
	if err := writers["text"](finished(), &got); err != nil {
		t.Fatal(err)
	}
	want, err := os.ReadFile("testdata/tables.txt")
	if err != nil {
		t.Fatal(err)
	}
	if got.String() != string(want) {
		t.Errorf("got\n%s\nwant\n%s", &got, want)
	}
}

func TestCSVIsOneTableWithNoFormula(t *testing.T) {
	var got strings.Builder
	if err := writers["csv"](finished(), &got); err != nil {
		t.Fatal(err)
	}
	const want = "\ninstance,r101,'=b,1,2,10.50,10.00,11.00,95.50,90.00,101.00," +
		"1.000,1.000,1.000,1,0.00,0.50,10.00,100.00,1.00\n"
	if rows := strings.Count(got.String(), "\n"); rows != 1+2*6 || !strings.Contains(got.String(), want) {
		t.Errorf("got\n%s\nwant 13 rows, and%s", &got, want)
	}
}

func TestEachSizeOfSetHasItsOwnClassesAndTotal(t *testing.T) {
	b := &benchmark{}
	for path, customers := range map[string]int{"RC1_10_4.vrp": 1000, "rc105.txt": 100, "X-n101-k25.vrp": 100} {
		b.instances = append(b.instances, newInstance(path, &vrp.Instance{Stops: make([]vrp.Stop, customers+1)}))
	}
	var names []string
	for _, g := range b.classGroups() {
		names = append(names, g.name)
	}
	if got, want := strings.Join(names, ", "), "X, RC1 100, Total 100, RC1 1000, Total 1000, Total"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

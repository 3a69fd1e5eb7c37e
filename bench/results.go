package bench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

const resultsVersion = 1

// A trial is everything that a result depends on, so that no run ever stands in for another.
type trial struct {
	InstanceDigest string        `json:"instance_digest"` // covers the objective and the rounding
	ConfigDigest   string        `json:"config_digest"`
	Seed           uint64        `json:"seed"`
	Time           time.Duration `json:"time_ns"`
	Iterations     int64         `json:"iterations"`
	Threads        int           `json:"threads"`
}

// A result is one line of a results file. The names are there for people.
type result struct {
	Version  int     `json:"version"`
	Instance string  `json:"instance"`
	Config   string  `json:"config"`
	Unserved int     `json:"unserved"`
	Vehicles int     `json:"vehicles"`
	Distance float64 `json:"distance"`
	Cost     float64 `json:"cost,omitempty"`
	Seconds  float64 `json:"seconds"`
	trial
}

func (r result) score() vrp.Score {
	return vrp.Score{Unserved: r.Unserved, Vehicles: r.Vehicles, Distance: r.Distance, Cost: r.Cost}
}

// A ledger holds the finished runs, and appends each new one to its file, if it has one.
type ledger struct {
	results map[trial]result
	file    *os.File
}

func openLedger(path string) (*ledger, error) {
	if path == "" {
		return &ledger{results: map[trial]result{}}, nil
	}
	data, err := readFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, invalid(err)
	}
	results, whole, err := parseResults(path, data)
	if err != nil {
		return nil, invalid(err)
	}
	if whole < len(data) {
		if err := os.Truncate(path, int64(whole)); err != nil {
			return nil, err
		}
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, invalid(err)
	}
	return &ledger{results: results, file: file}, nil
}

// parseResults also returns the length of the whole lines: a crash may have cut the last one off.
func parseResults(name string, data []byte) (results map[trial]result, whole int, err error) {
	results = map[trial]result{}
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if isCutOff(line) {
			break
		}
		var r result
		switch err := json.Unmarshal(line, &r); {
		case r.Version > resultsVersion:
			return nil, 0, fmt.Errorf("%s:%d: this result has version %d, and this program reads up to %d; upgrade it",
				name, number, r.Version, resultsVersion)
		case err != nil || r.Version < 1 || r.InstanceDigest == "":
			return nil, 0, fmt.Errorf("%s:%d: this line is not the result of a benchmark run", name, number)
		}
		results[r.trial] = r
		whole += len(line)
	}
	return results, whole, nil
}

// isCutOff reports whether the line is the start of one of ours. Any other text is the user's, and must not be erased.
func isCutOff(line []byte) bool {
	start := fmt.Appendf(nil, `{"version":%d,"instance":`, resultsVersion)
	return !bytes.HasSuffix(line, []byte("\n")) && (bytes.HasPrefix(line, start) || bytes.HasPrefix(start, line))
}

func (l *ledger) add(r result) error {
	r.Version = resultsVersion
	l.results[r.trial] = r
	if l.file == nil {
		return nil
	}
	return json.NewEncoder(l.file).Encode(r)
}

func (l *ledger) close() error {
	if l.file == nil {
		return nil
	}
	return l.file.Close()
}

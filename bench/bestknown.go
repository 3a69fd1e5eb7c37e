package bench

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

// loadBestKnown returns the scores of a CSV file by the instance's name in lower case. No path gives none.
func loadBestKnown(path string) (map[string]vrp.Score, error) {
	if path == "" {
		return nil, nil
	}
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return parseBestKnown(path, bytes.NewReader(data))
}

func parseBestKnown(name string, r io.Reader) (map[string]vrp.Score, error) {
	table := csv.NewReader(r)
	header, _ := table.Read() // an unreadable header lacks the columns
	column := func(title string) int {
		return slices.IndexFunc(header, func(cell string) bool {
			return strings.EqualFold(strings.Trim(cell, " \ufeff"), title)
		})
	}
	columns := [4]int{3: column("cost")}
	for i, title := range []string{"instance", "vehicles", "distance"} {
		if columns[i] = column(title); columns[i] < 0 {
			return nil, fmt.Errorf("%s:1: no column is called %q; it needs instance, vehicles and distance", name, title)
		}
	}
	scores := map[string]vrp.Score{}
	for {
		row, err := table.Read()
		if errors.Is(err, io.EOF) {
			return scores, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		line, _ := table.FieldPos(0)
		instance := strings.ToLower(strings.TrimSpace(row[columns[0]]))
		if _, twice := scores[instance]; twice {
			return nil, fmt.Errorf("%s:%d: %q is listed twice", name, line, instance)
		}
		score, err := parseScore(row[columns[1]], row[columns[2]])
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, line, err)
		}
		if columns[3] >= 0 { // a cell that holds no cost leaves the instance without one
			score.Cost, _ = parseAmount(row[columns[3]])
		}
		scores[instance] = score
	}
}

func parseScore(vehicles, distance string) (score vrp.Score, err error) {
	if score.Vehicles, err = strconv.Atoi(strings.TrimSpace(vehicles)); err != nil || score.Vehicles < 0 {
		return score, fmt.Errorf("%q is not a number of vehicles", vehicles)
	}
	var ok bool
	if score.Distance, ok = parseAmount(distance); !ok {
		return score, fmt.Errorf("%q is not a distance", distance)
	}
	return score, nil
}

func parseAmount(text string) (float64, bool) {
	amount, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(amount >= 0) || math.IsInf(amount, 0) {
		return 0, false
	}
	return amount, true
}

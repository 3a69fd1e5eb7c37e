package bench

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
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
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return parseBestKnown(path, file)
}

func parseBestKnown(name string, r io.Reader) (map[string]vrp.Score, error) {
	table := csv.NewReader(r)
	header, _ := table.Read() // an unreadable header lacks the columns
	var columns [3]int
	for i, title := range []string{"instance", "vehicles", "distance"} {
		columns[i] = slices.IndexFunc(header, func(cell string) bool {
			return strings.EqualFold(strings.Trim(cell, " \ufeff"), title)
		})
		if columns[i] < 0 {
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
		if scores[instance], err = parseScore(row[columns[1]], row[columns[2]]); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, line, err)
		}
	}
}

func parseScore(vehicles, distance string) (score vrp.Score, err error) {
	if score.Vehicles, err = strconv.Atoi(strings.TrimSpace(vehicles)); err != nil || score.Vehicles < 0 {
		return score, fmt.Errorf("%q is not a number of vehicles", vehicles)
	}
	score.Distance, err = strconv.ParseFloat(strings.TrimSpace(distance), 64)
	if err != nil || !(score.Distance >= 0) || math.IsInf(score.Distance, 0) {
		return score, fmt.Errorf("%q is not a distance", distance)
	}
	return score, nil
}

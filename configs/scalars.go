package configs

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"
)

const (
	perThread    = "per-thread"
	maxCount     = 1000
	shortestTurn = 100 * time.Microsecond
	longestTurn  = 24 * time.Hour
)

// MarshalYAML returns the number, or "per-thread".
func (c Count) MarshalYAML() (any, error) {
	if c == PerThread {
		return perThread, nil
	}
	return int(c), nil
}

// UnmarshalYAML reads what MarshalYAML writes.
func (c *Count) UnmarshalYAML(node *yaml.Node) error {
	if node.Value == perThread {
		*c = PerThread
		return nil
	}
	n, err := strconv.Atoi(node.Value)
	if err != nil || n < 1 || n > maxCount {
		return fmt.Errorf("it must be a whole number from 1 to %d, or %s", maxCount, perThread)
	}
	*c = Count(n)
	return nil
}

// MarshalYAML returns a duration such as "50ms", or a share such as "2%".
func (t Turn) MarshalYAML() (any, error) {
	if t.Duration != 0 {
		return t.Duration.String(), nil
	}
	return strconv.FormatFloat(t.Share*100, 'g', 12, 64) + "%", nil
}

// UnmarshalYAML reads what MarshalYAML writes.
func (t *Turn) UnmarshalYAML(node *yaml.Node) error {
	if number, isShare := strings.CutSuffix(node.Value, "%"); isShare {
		percent, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if err == nil && percent >= 0.0001 && percent <= 100 {
			*t = Turn{Share: percent / 100}
			return nil
		}
	} else if d, err := time.ParseDuration(node.Value); err == nil && d >= shortestTurn && d <= longestTurn {
		*t = Turn{Duration: d}
		return nil
	}
	return fmt.Errorf("it must be a duration from %v to 24h, as in 50ms, or a share of the run, as in 2%%", shortestTurn)
}

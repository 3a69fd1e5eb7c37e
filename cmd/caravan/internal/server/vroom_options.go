package server

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
)

// vroomOptions are the "options" of a request, which stand for the flags of VROOM's command.
type vroomOptions struct {
	geometry, planMode, limited bool
	threads, level              int
	limit                       time.Duration
	warnings                    []string
}

// readVROOMOptions passes over what VROOM's server does, and says so.
func readVROOMOptions(body []byte, longest time.Duration) (vroomOptions, error) {
	o := vroomOptions{threads: math.MaxInt32, level: day.TopLevel}
	given, isObject := findOptions(body)
	if !isObject {
		o.warnings = append(o.warnings, `"options" is no object, and is not used`)
	}
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if err := o.set(key, given[key], longest); err != nil {
			return o, err
		}
	}
	return o, nil
}

// findOptions finds none in a body that is no JSON, whose reader says on which line.
func findOptions(body []byte) (options map[string]any, isObject bool) {
	const largest = 64 << 10
	if !bytes.Contains(body, []byte(`"options"`)) {
		return nil, true
	}
	var request struct {
		Options json.RawMessage `json:"options"`
	}
	if json.Unmarshal(bytes.TrimPrefix(body, []byte("\uFEFF")), &request) != nil || request.Options == nil {
		return nil, true
	}
	isObject = len(request.Options) <= largest && json.Unmarshal(request.Options, &options) == nil
	return options, isObject
}

func (o *vroomOptions) set(key string, value any, longest time.Duration) error {
	number, isNumber := value.(float64)
	switch {
	case value == nil:
	case key == "g":
		o.geometry = isTruthy(value)
	case key == "c":
		o.planMode = isTruthy(value)
	case key != "t" && key != "x" && key != "l":
		o.warnings = append(o.warnings, fmt.Sprintf("the option %.60q is not used", key))
	case !isNumber:
		o.warnings = append(o.warnings, fmt.Sprintf("the option %q is no number, and is not used", key))
	case key == "l" && (number < 0 || number > longest.Seconds()):
		return day.Faultf(`the option "l" is %g; it must be from 0 to the limit of %g seconds`, number, longest.Seconds())
	case key == "l":
		o.limit, o.limited = time.Duration(number*float64(time.Second)), true
	case number != math.Trunc(number) || number < 0 || key == "t" && number < 1:
		return day.Faultf(`the option %q is %g; "t" must be a whole number from 1, and "x" one from 0`, key, number)
	case key == "t":
		o.threads = int(min(number, math.MaxInt32))
	default:
		o.level = int(min(number, day.TopLevel))
	}
	return nil
}

// isTruthy is JavaScript's notion, for a value of JSON that is not null.
func isTruthy(value any) bool { return value != false && value != 0.0 && value != "" }

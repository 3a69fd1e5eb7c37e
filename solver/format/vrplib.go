package format

import (
	"regexp"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

var (
	vrplibSign = regexp.MustCompile(
		`(?im)^\s*(DIMENSION[ \t:=]+\d+|(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION)[ \t:;]*$`)
	vrplibEntry = regexp.MustCompile(`^(\w+)\s*[:=]?\s*(.*)$`)
)

// vrplibKeys are the keys and sections that are understood. Any other may change the problem, and is refused.
var vrplibKeys = setOf("NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "SERVICE_TIME", "SCALE",
	"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
	"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "DEMAND_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION",
	"DEPOT_SECTION", "EDGE_WEIGHT_SECTION")

// vrplibRules says what the better known of the other keys ask for.
var vrplibRules = map[string]string{
	"DISTANCE":                         "a limit on a route's length",
	"VEHICLES_MAX_DISTANCE":            "a limit on a route's length",
	"VEHICLES_MAX_DURATION":            "a limit on a shift's length",
	"CAPACITY_SECTION":                 "vehicles that differ",
	"RELEASE_TIME_SECTION":             "release times",
	"PRIZE_SECTION":                    "optional stops with prizes",
	"BACKHAUL_SECTION":                 "pickups",
	"PICKUP_AND_DELIVERY_SECTION":      "pickups",
	"MUTUALLY_EXCLUSIVE_GROUP_SECTION": "a choice among stops",
	"FIXED_EDGES_SECTION":              "fixed legs",
}

// A vrplibFile is a VRPLIB or TSPLIB file, taken apart but not yet understood: its entries come in any order.
type vrplibFile struct {
	src       *source
	entries   map[string]*vrplibPart
	section   *vrplibPart // the one that rows of numbers now belong to
	dimension int
	weights   weightList
}

// A vrplibPart is a key with its value, or a section with its rows.
type vrplibPart struct {
	key, value string
	line       int
	rows       []vrplibRow
}

type vrplibRow struct {
	line   int
	values []float64
}

func readVRPLIB(src *source) *Problem {
	f := &vrplibFile{src: src, entries: map[string]*vrplibPart{}}
	for line, content := range src.lines() {
		switch {
		case strings.EqualFold(content, "EOF"):
			f.expectEnd()
		case startsWithNumber(content) && len(f.entries) > 0:
			f.readRow(line, content)
		default:
			f.readEntry(line, content)
		}
	}
	if src.ended {
		return nil
	}
	return f.problem()
}

func (f *vrplibFile) expectEnd() {
	for line, content := range f.src.lines() {
		f.src.stop(line, "%s comes after EOF", quote(content))
	}
}

func (f *vrplibFile) readEntry(line int, content string) {
	part := parseVRPLIBEntry(line, content)
	switch first := f.entries[part.key]; {
	case content[0] == '#', part.key == "COMMENT":
		return
	case vrplibRules[part.key] != "":
		f.src.refuse(line, part.key, vrplibRules[part.key])
	case !vrplibKeys[part.key] && part.key != "" && (strings.Contains(part.key, "_") || len(f.entries) > 0):
		f.src.fail(line, "%s is not a key that Caravan supports, and may change the problem", quote(part.key))
	case !vrplibKeys[part.key] && len(f.entries) == 0:
		f.src.warn(line, "%s is taken as a title", quote(content))
	case !vrplibKeys[part.key]:
		f.src.fail(line, "%s is neither a key nor a row of numbers", quote(content))
	case first != nil:
		f.src.fail(line, "%s is also on line %d", part.key, first.line)
	default:
		f.entries[part.key] = part
		f.enter(part)
	}
	f.section = part
}

func parseVRPLIBEntry(line int, content string) *vrplibPart {
	match := vrplibEntry.FindStringSubmatch(strings.ReplaceAll(content, "\u00a0", " "))
	if match == nil {
		return &vrplibPart{line: line}
	}
	key := strings.ToUpper(match[1])
	if key == "SALESMEN" {
		key = "VEHICLES"
	}
	return &vrplibPart{key: key, value: match[2], line: line}
}

// enter acts on the entries that cannot wait for the end of the file.
func (f *vrplibFile) enter(part *vrplibPart) {
	switch {
	case strings.HasSuffix(part.key, "_SECTION") && part.value != "":
		f.src.fail(part.line, "the numbers of %s must start on the next line", part.key)
	case part.key == "EDGE_WEIGHT_SECTION":
		f.readWeights(part.line)
	case part.key == "DIMENSION":
		if value, ok := f.src.number(part.line, part.value); ok {
			f.dimension = f.src.whole(part.line, part.key, value)
		}
		if f.dimension-1 > vrp.MaxStops {
			f.src.stop(part.line, "DIMENSION is %s, more than the limit of %d stops and a depot", part.value, vrp.MaxStops)
		}
	}
}

func (f *vrplibFile) readRow(line int, content string) {
	const widest = 4 // a node and three coordinates
	switch section := f.section; {
	case f.entries[section.key] != section: // already reported
	case !strings.HasSuffix(section.key, "_SECTION"):
		f.src.fail(line, "these numbers belong to no section")
	case !f.src.tooManyStops(line, len(section.rows)):
		values := f.src.numbers(line, content)
		if len(values) > widest {
			f.src.fail(line, "the row has %d numbers, too many for %s", len(values), section.key)
			values = nil
		}
		section.rows = append(section.rows, vrplibRow{line, values})
	}
}

// word returns the first word of a key's value in capitals, and its line. Both are zero if the key is absent.
func (f *vrplibFile) word(key string) (string, int) {
	part := f.entries[key]
	if part == nil || strings.TrimSpace(part.value) == "" {
		return "", 0
	}
	return strings.ToUpper(strings.Fields(part.value)[0]), part.line
}

// number returns a key's value and its line, which is 0 if the key is absent or malformed.
func (f *vrplibFile) number(key string) (float64, int) {
	if part := f.entries[key]; part != nil {
		if value, ok := f.src.number(part.line, part.value); ok {
			return value, part.line
		}
	}
	return 0, 0
}

func setOf(words ...string) map[string]bool {
	set := make(map[string]bool, len(words))
	for _, word := range words {
		set[word] = true
	}
	return set
}

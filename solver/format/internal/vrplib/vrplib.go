// Package vrplib reads the benchmarks' instances, in VRPLIB, Solomon's or Li and Lim's text, and writes and reads back
// .sol files.
package vrplib

import (
	"regexp"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

var (
	// Sign matches the head of a VRPLIB file.
	Sign = regexp.MustCompile(
		`(?im)^\s*(DIMENSION[ \t:=]+\d+|(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION)[ \t:;]*$`)
	entryLine = regexp.MustCompile(`^(\w+)\s*[:=]?\s*(.*)$`)
)

// keys are the keys and sections that are understood, with the [traits]. Any other may change the problem, and is
// refused.
var keys = phrase.SetOf("NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "DISTANCE", "SERVICE_TIME", "SCALE",
	"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
	"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "DEMAND_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION",
	"DEPOT_SECTION", "EDGE_WEIGHT_SECTION", "PRIZE_SECTION", "RELEASE_TIME_SECTION",
	allowedSection, backhaulSection, groupSection, reloadSection)

// rules says what the better known of the other keys ask for.
var rules = map[string]string{
	"PICKUP_AND_DELIVERY_SECTION": "LKH's table of pickups and deliveries",
	"FIXED_EDGES_SECTION":         "fixed legs",
}

// A file is a VRPLIB or TSPLIB file, taken apart but not yet understood: its entries come in any order.
type file struct {
	src       *source.Source
	entries   map[string]*part
	section   *part // the one that rows of numbers now belong to
	dimension int
	weights   weightList
	allowed   allowedRows
	listed    int // the numbers in the sections of groups and reloads

	family      family
	lengthLimit float64     // DISTANCE
	depots      map[int]int // by node, its rank among the depots
}

// A part is a key with its value, or a section with its rows.
type part struct {
	key, value string
	line       int
	rows       []numberRow
}

type numberRow struct {
	line   int
	values []float64
}

// Read reads a VRPLIB or TSPLIB file. What it returns means nothing if the source has failed.
func Read(src *source.Source) *problem.Problem {
	f := &file{src: src, entries: map[string]*part{}}
	for line, content := range src.Lines() {
		switch {
		case strings.EqualFold(content, "EOF"):
			f.expectEnd()
		case startsWithNumber(content) && len(f.entries) > 0:
			f.readRow(line, content)
		default:
			f.readEntry(line, content)
		}
	}
	if src.Ended {
		return nil
	}
	return f.problem()
}

func (f *file) expectEnd() {
	for line, content := range f.src.Lines() {
		f.src.Stopf(line, "%s comes after EOF", phrase.Quote(content))
	}
}

func (f *file) readEntry(line int, content string) {
	part := parseEntry(line, content)
	switch first, known := f.entries[part.key], keys[part.key] || isTrait(part.key); {
	case content[0] == '#', part.key == "COMMENT":
		return
	case rules[part.key] != "":
		f.src.Refuse(line, part.key, rules[part.key])
	case !known && part.key != "" && (strings.Contains(part.key, "_") || len(f.entries) > 0):
		f.src.Failf(line, "%s is not a key that Caravan supports, and may change the problem", phrase.Quote(part.key))
	case !known && len(f.entries) == 0:
		f.src.Warnf(line, "%s is taken as a title", phrase.Quote(content))
	case !known:
		f.src.Failf(line, "%s is neither a key nor a row of numbers", phrase.Quote(content))
	case first != nil:
		f.src.Failf(line, "%s is also on line %d", part.key, first.line)
	default:
		f.entries[part.key] = part
		f.enter(part)
	}
	f.section = part
}

func parseEntry(line int, content string) *part {
	match := entryLine.FindStringSubmatch(strings.ReplaceAll(content, "\u00a0", " "))
	if match == nil {
		return &part{line: line}
	}
	key := strings.ToUpper(match[1])
	if key == "SALESMEN" {
		key = "VEHICLES"
	}
	return &part{key: key, value: match[2], line: line}
}

// enter acts on the entries that cannot wait for the end of the file.
func (f *file) enter(part *part) {
	switch {
	case strings.HasSuffix(part.key, "_SECTION") && part.value != "":
		f.src.Failf(part.line, "the numbers of %s must start on the next line", part.key)
	case part.key == "EDGE_WEIGHT_SECTION":
		f.readWeights(part.line)
	case part.key == "DIMENSION":
		if value, ok := f.src.Number(part.line, part.value); ok {
			f.dimension = f.src.Whole(part.line, part.key, value)
		}
		if f.dimension-1 > vrp.MaxStops {
			f.src.StopAtLimit(part.line, "DIMENSION is %s, more than the limit of %d stops and a depot",
				part.value, vrp.MaxStops)
		}
	}
}

func (f *file) readRow(line int, content string) {
	switch section := f.section; {
	case f.entries[section.key] != section: // already reported
	case !strings.HasSuffix(section.key, "_SECTION"):
		f.src.Failf(line, "these numbers belong to no section")
	case isVehicleSection(section.key) && len(section.rows) == maxVehicles:
		f.src.Stopf(line, "%s has more vehicles than the limit of %d", section.key, maxVehicles)
	case section.key == allowedSection:
		section.rows = append(section.rows, numberRow{line: line})
		f.keepAllowed(line, content)
	case section.key == groupSection, section.key == reloadSection:
		section.rows = append(section.rows, numberRow{line, f.listValues(line, content)})
	case !f.src.TooManyStops(line, len(section.rows)):
		section.rows = append(section.rows, numberRow{line, f.rowValues(line, content)})
	}
}

// rowValues returns the numbers of a row of the present section, or nil if they are at fault.
func (f *file) rowValues(line int, content string) []float64 {
	const widest = 4 // a node and three coordinates
	values := f.src.Numbers(line, content)
	if len(values) > widest {
		f.src.Failf(line, "the row has %d numbers, too many for %s", len(values), f.section.key)
		return nil
	}
	return values
}

// listValues is [file.rowValues] for a section whose rows are lists.
func (f *file) listValues(line int, content string) []float64 {
	const most = 1_000_000
	values := f.src.Numbers(line, content)
	if f.listed += max(1, len(values)); f.listed > most {
		f.src.Stopf(line, "the groups and the reloads have more numbers than the limit of %d", most)
	}
	return values
}

// word returns the first word of a key's value in capitals, and its line. Both are zero if the key is absent.
func (f *file) word(key string) (string, int) {
	part := f.entries[key]
	if part == nil || strings.TrimSpace(part.value) == "" {
		return "", 0
	}
	return strings.ToUpper(strings.Fields(part.value)[0]), part.line
}

// number returns a key's value and its line, which is 0 if the key is absent or malformed.
func (f *file) number(key string) (float64, int) {
	if part := f.entries[key]; part != nil {
		if value, ok := f.src.Number(part.line, part.value); ok {
			return value, part.line
		}
	}
	return 0, 0
}

func startsWithNumber(line string) bool { return strings.ContainsAny(line[:1], "0123456789+-.") }
